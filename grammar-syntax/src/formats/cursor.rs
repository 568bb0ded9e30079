//! A place in a text, for the readers of formats with a fixed syntax. It keeps the tokens that it
//! passes, which formatting, colours and edits need.

use crate::ast::directive::{Directive, DirectiveKind};
use crate::ast::file::File;
use crate::problem::Parsed;
use crate::{Problem, Span, Token, TokenKind, directives};

pub(super) struct Cursor<'a> {
    pub text: &'a str,
    pub at: usize,
    pub file: File,
}

impl<'a> Cursor<'a> {
    pub fn new(text: &'a str, file: File) -> Self {
        Cursor { text, at: 0, file }
    }

    pub fn rest(&self) -> &'a str {
        &self.text[self.at..]
    }

    pub fn peek(&self) -> Option<char> {
        self.rest().chars().next()
    }

    pub fn at_line_end(&self) -> bool {
        matches!(self.peek(), None | Some('\r' | '\n'))
    }

    /// The length of the run of such characters that comes next.
    pub fn run(&self, fits: impl Fn(char) -> bool) -> usize {
        self.rest().len() - self.rest().trim_start_matches(fits).len()
    }

    pub fn line_length(&self) -> usize {
        self.run(|c| c != '\r' && c != '\n')
    }

    pub fn take(&mut self, kind: TokenKind, length: usize) -> Span {
        let token = Token::new(kind, self.at, self.at + length);
        self.file.tokens.push(token);
        self.at += length;
        token.span
    }

    pub fn eat(&mut self, kind: TokenKind, literal: &str) -> Option<Span> {
        if self.rest().starts_with(literal) { Some(self.take(kind, literal.len())) } else { None }
    }

    pub fn skip_blanks(&mut self) {
        self.at += self.run(is_blank);
    }

    pub fn line_end(&mut self) -> bool {
        ["\r\n", "\n", "\r"].iter().any(|end| self.eat(TokenKind::Newline, end).is_some())
    }

    /// Takes the rest of the line as a comment, which may be a directive.
    pub fn comment(&mut self) -> Span {
        let span = self.take(TokenKind::Comment, self.line_length());
        if let Some(found) = directives::from_comment(self.text, span) {
            self.add_directive(found, span);
        }
        span
    }

    pub fn add_directive(&mut self, found: Result<Directive, Problem>, span: Span) {
        let settled = [
            DirectiveKind::Notation,
            DirectiveKind::Terminals,
            DirectiveKind::Token,
            DirectiveKind::Lexical,
            DirectiveKind::Ignore,
        ];
        match found {
            Ok(directive) if settled.contains(&directive.kind) => {
                let name = directive.kind.name();
                let message =
                    format!("`{name}` has no meaning here: the format says how it is read");
                self.file.problems.push(Problem::syntax(span, message).fix("Remove it", span, ""));
            }
            Ok(directive) => self.file.directives.push(directive),
            Err(problem) => self.file.problems.push(problem),
        }
    }

    /// The next character, or the end of the text.
    pub fn here(&self) -> Span {
        Span::new(self.at, self.at + self.peek().map_or(0, char::len_utf8))
    }

    pub fn expected<T>(&self, what: &str) -> Parsed<T> {
        let problem = if self.at_line_end() {
            Problem::syntax(Span::at(self.at), format!("expected {what}, not the end of the line"))
        } else {
            let found = self.here().of(self.text);
            Problem::syntax(self.here(), format!("expected {what}, not `{found}`"))
        };
        Err(problem.into())
    }

    /// After an error, goes on to the next line that opens a rule. Gives the words that it passes,
    /// each with whether it may be a head.
    pub fn skip_to_rule(&mut self, opens_rule: fn(&str) -> bool) -> Vec<(&'a str, bool)> {
        let mut words = Vec::new();
        loop {
            let (before, line) = (&self.text[..self.at], &self.rest()[..self.line_length()]);
            let before = before.trim_end_matches(is_blank);
            let opens_line = before.is_empty() || before.ends_with(['\r', '\n']);
            let all = line.split(|c: char| !is_name_character(c)).filter(|word| !word.is_empty());
            words.extend(all.enumerate().map(|(index, word)| (word, opens_line && index == 0)));
            self.at += line.len();
            if !self.line_end() || opens_rule(self.rest().trim_start_matches(is_blank)) {
                return words;
            }
        }
    }
}

/// White space within a line.
pub(super) fn is_blank(c: char) -> bool {
    (c.is_whitespace() || c == '\u{feff}') && c != '\r' && c != '\n'
}

/// Wider than any format allows, so that a reader can say what is wrong with a name.
pub(super) fn is_name_character(c: char) -> bool {
    c.is_alphanumeric() || c == '-' || c == '_'
}

/// The text after its white space, and after the comments that begin with this mark.
pub(super) fn after_space(mut text: &str, comment: char) -> &str {
    loop {
        text = text.trim_start();
        if !text.starts_with(comment) {
            return text;
        }
        text = text.trim_start_matches(|c| c != '\r' && c != '\n');
    }
}
