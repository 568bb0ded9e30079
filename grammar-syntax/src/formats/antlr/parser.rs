//! A place among the tokens of one file. The files beside this one add the methods that read.

use super::scanner::{Extent, Kind, Token, scan};
use crate::ast::{File, Name, Recogniser};
use crate::problem::Parsed;
use crate::{Problem, Span};

pub(super) struct Parser<'a> {
    /// All texts up to the end of this file's.
    pub text: &'a str,
    tokens: Vec<Token>,
    at: usize,
    pub file: &'a mut File,
    pub recogniser: &'a mut Recogniser,
    /// Actions, predicates and arguments.
    pub code: Vec<Span>,
}

impl<'a> Parser<'a> {
    pub fn new(
        whole: &'a str,
        part: Span,
        extent: Extent,
        file: &'a mut File,
        recogniser: &'a mut Recogniser,
    ) -> Self {
        let text = &whole[..part.end];
        let tokens = scan(text, part.start, extent, file);
        Parser { text, tokens, at: 0, file, recogniser, code: Vec::new() }
    }

    pub fn peek(&self, ahead: usize) -> Token {
        self.tokens[(self.at + ahead).min(self.tokens.len() - 1)]
    }

    /// Every name in the file, whatever it stands for.
    pub fn names(&self) -> impl Iterator<Item = Span> {
        self.tokens.iter().filter(|token| token.kind == Kind::Name).map(|token| token.span)
    }

    pub fn kind(&self) -> Kind {
        self.peek(0).kind
    }

    pub fn written(&self, ahead: usize) -> &'a str {
        self.peek(ahead).span.of(self.text)
    }

    /// The span of the token that was taken last.
    pub fn last(&self) -> Span {
        self.tokens[self.at.saturating_sub(1)].span
    }

    pub fn take(&mut self) -> Span {
        let Token { kind, span } = self.peek(0);
        if matches!(kind, Kind::Action | Kind::Predicate | Kind::Arguments) {
            self.code.push(span);
        }
        self.at += usize::from(kind != Kind::End);
        span
    }

    pub fn eat(&mut self, written: &str) -> Option<Span> {
        if self.written(0) == written { Some(self.take()) } else { None }
    }

    pub fn eat_kind(&mut self, kind: Kind) -> Option<Span> {
        if self.kind() == kind { Some(self.take()) } else { None }
    }

    pub fn expect(&mut self, written: &str) -> Parsed<Span> {
        self.eat(written).ok_or_else(|| self.expected(&format!("`{written}`")))
    }

    pub fn expect_kind(&mut self, kind: Kind, what: &str) -> Parsed<Span> {
        self.eat_kind(kind).ok_or_else(|| self.expected(what))
    }

    pub fn name(&mut self) -> Parsed<Span> {
        self.expect_kind(Kind::Name, "a name")
    }

    /// `a.b.c`.
    pub fn dotted_name(&mut self) -> Parsed<Span> {
        let first = self.name()?;
        while self.eat(".").is_some() {
            self.name()?;
        }
        Ok(first.to(self.last()))
    }

    pub fn intern(&mut self, span: Span) -> Name {
        self.file.names.intern(span.of(self.text))
    }

    pub fn expected(&self, what: &str) -> Box<Problem> {
        let Token { kind, span } = self.peek(0);
        let found = span.of(self.text);
        let problem = match kind {
            Kind::End => Problem::syntax(
                self.last(),
                format!("expected {what} after this, not the end of the file"),
            ),
            Kind::Action | Kind::Predicate => {
                Problem::syntax(span, format!("expected {what}, not code"))
            }
            _ if found == "\"" => Problem::syntax(span, format!("expected {what}, not `\"`"))
                .help("a literal stands in single quotes"),
            _ => Problem::syntax(span, format!("expected {what}, not `{found}`")),
        };
        problem.into()
    }

    /// Records an error, unless it is about something unclosed, which the scanner has reported.
    pub fn report(&mut self, problem: Problem) {
        if self.kind() != Kind::Unclosed {
            self.file.problems.push(problem);
        }
    }

    pub fn refuse(&mut self, span: Span, what: &str, help: &str) {
        self.file.problems.push(refusal(span, what, help));
    }

    /// Whether a rule's head comes next.
    pub fn opens_rule(&self) -> bool {
        let ahead = usize::from(self.written(0) == "fragment");
        let is_head = |after| {
            matches!(self.written(after), ":" | "returns" | "locals" | "throws" | "@")
                || (self.written(after), self.written(after + 1)) == ("options", "{")
        };
        let has_parameters = self.peek(ahead + 1).kind == Kind::Arguments;
        self.peek(ahead).kind == Kind::Name && is_head(ahead + 1 + usize::from(has_parameters))
    }

    /// After an error, goes on past the next `;` or up to the next rule. The names on the way are unread.
    pub fn recover(&mut self) {
        while self.kind() != Kind::End && !self.opens_rule() && self.eat(";").is_none() {
            let Token { kind, span } = self.peek(0);
            self.take();
            if matches!(kind, Kind::Name | Kind::Unclosed) {
                let words = span.of(self.text).split(|c: char| !c.is_alphanumeric() && c != '_');
                for word in words.filter(|word| !word.is_empty()) {
                    self.file.unread.push((self.file.names.intern(word), true));
                }
            }
        }
    }
}

pub(super) fn refusal(span: Span, what: &str, help: &str) -> Problem {
    Problem::rejected(span, format!("ANTLR refuses {what}")).help(help)
}
