//! A grammar as a book or a slide prints it: with a heading, as a tuple of sets, with commas between
//! its rules, or in LaTeX.
//!
//! These passes give the tokens the kinds that they would have in the plain notation, and note the
//! edits that would write it. Each takes only what has no sense as a part of a rule.

mod commas;
mod heading;
mod latex;
mod names;
mod tuple;

use std::ops::Range;

use super::outline::{Settled, family, is_weak};
use crate::ast::directive::Directive;
use crate::span::line_end_of;
use crate::{Edit, Problem, Span, Token, TokenKind};

pub(in crate::formats) use latex::sign_of;

/// No exercise is longer, and a large grammar should not pay for these passes.
const MAX_TOKENS: usize = 20_000;

/// What the passes find beside the tokens.
#[derive(Default)]
pub(super) struct Findings {
    pub plain_edits: Vec<Edit>,
    /// What a tuple says of the start and the terminals.
    pub directives: Vec<Directive>,
}

/// What becomes of a token in the plain notation.
#[derive(Clone, PartialEq)]
enum Fate {
    Kept,
    /// It is a part of a comment.
    Remark,
    Replaced(String),
}

struct Printed<'a> {
    text: &'a str,
    tokens: Vec<Token>,
    /// One for each token.
    fates: Vec<Fate>,
    directives: Vec<Directive>,
    problems: Vec<Problem>,
    /// Whether the rules are the members of a set, so that commas must part them.
    is_listed: bool,
}

pub(super) fn read(text: &str, settled: &mut Settled) -> Findings {
    if settled.tokens.len() > MAX_TOKENS {
        return Findings::default();
    }
    let mut printed = Printed {
        text,
        fates: vec![Fate::Kept; settled.tokens.len()],
        tokens: std::mem::take(&mut settled.tokens),
        directives: Vec::new(),
        problems: Vec::new(),
        is_listed: false,
    };
    if !settled.has_quotes {
        printed.read_latex();
    }
    if (0..printed.tokens.len()).any(|at| printed.is_arrow(at)) {
        printed.join_bracketed_names();
        printed.join_subscripts();
        if !settled.has_quotes {
            printed.read_definitions();
            printed.part_at_commas();
        }
        printed.read_heading();
    }
    let plain_edits = printed.plain_edits();
    settled.tokens = printed.tokens;
    settled.problems.extend(printed.problems);
    Findings { plain_edits, directives: printed.directives }
}

impl<'a> Printed<'a> {
    /// Empty past the end.
    fn written(&self, at: usize) -> &'a str {
        self.tokens.get(at).map_or("", |token| token.span.of(self.text))
    }

    fn kind(&self, at: usize) -> TokenKind {
        self.tokens.get(at).map_or(TokenKind::Newline, |token| token.kind)
    }

    /// Whether it is an arrow that is hardly anything else, as `=` and `:` are.
    fn is_arrow(&self, at: usize) -> bool {
        self.kind(at) == TokenKind::Arrow && !is_weak(family(self.written(at)))
    }

    fn span(&self, range: Range<usize>) -> Span {
        self.tokens[range.start].span.to(self.tokens[range.end - 1].span)
    }

    /// The indexes of the tokens of each line that has any, without its comments and directives.
    fn lines(&self) -> Vec<Vec<usize>> {
        let mut lines = vec![Vec::new()];
        for (at, token) in self.tokens.iter().enumerate() {
            match token.kind {
                TokenKind::Newline => lines.push(Vec::new()),
                TokenKind::Comment => {}
                _ => lines.last_mut().expect("there is one").push(at),
            }
        }
        lines.retain(|line| line.first().is_some_and(|&at| !self.written(at).starts_with('%')));
        lines
    }

    fn set(&mut self, at: usize, kind: TokenKind, plain: &str) {
        self.tokens[at].kind = kind;
        self.fates[at] = Fate::Replaced(plain.to_owned());
    }

    fn drop(&mut self, at: usize) {
        self.set(at, TokenKind::Comment, "");
    }

    fn remark(&mut self, range: Range<usize>) {
        for at in range {
            if !matches!(self.kind(at), TokenKind::Newline | TokenKind::Comment) {
                self.tokens[at].kind = TokenKind::Comment;
                self.fates[at] = Fate::Remark;
            }
        }
    }

    fn plain_edits(&self) -> Vec<Edit> {
        let line_end = line_end_of(self.text);
        let mut edits = Vec::new();
        for Directive { kind, arguments, .. } in &self.directives {
            let words: Vec<&str> =
                arguments.iter().map(|argument| argument.text.as_str()).collect();
            edits.push(Edit::new(
                Span::at(0),
                format!("%{} {}{line_end}", kind.name(), words.join(" ")),
            ));
        }
        let mut at = 0;
        while at < self.tokens.len() {
            let from = at;
            at += 1;
            match &self.fates[from] {
                Fate::Kept => {}
                Fate::Replaced(plain) => {
                    edits.push(Edit::new(self.with_spaces(from, plain), plain))
                }
                Fate::Remark => {
                    while self.kind(at) == TokenKind::Comment && self.fates[at] != Fate::Kept {
                        at += 1;
                    }
                    edits.push(self.as_comment(from..at));
                }
            }
        }
        edits
    }

    /// A comma that becomes a line end takes the spaces after it along.
    fn with_spaces(&self, at: usize, plain: &str) -> Span {
        let span = self.tokens[at].span;
        match self.tokens.get(at + 1) {
            Some(next) if plain.ends_with(['\r', '\n']) => Span::new(span.start, next.span.start),
            _ => span,
        }
    }

    /// A remark gets a line of its own. Mere brackets go.
    fn as_comment(&self, range: Range<usize>) -> Edit {
        let (span, line_end) = (self.span(range.clone()), line_end_of(self.text));
        let words = span.of(self.text);
        if !words.contains(char::is_alphanumeric) {
            return Edit::new(span, "");
        }
        let opens_line = self.text[span.lines(self.text).start..span.start].trim().is_empty();
        let before = if opens_line { "" } else { line_end };
        if self.kind(range.end) == TokenKind::Newline {
            return Edit::new(span, format!("{before}# {words}"));
        }
        let with_spaces = Span::new(span.start, self.tokens[range.end].span.start);
        Edit::new(with_spaces, format!("{before}# {words}{line_end}"))
    }
}
