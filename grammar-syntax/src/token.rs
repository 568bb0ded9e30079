//! The leaves of a syntax tree.

use crate::Span;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum TokenKind {
    Word,
    String,
    AngleName,
    Class,
    Escape,
    /// `{2,3}`.
    Count,
    Operator,
    Arrow,
    Bar,
    Keyword,
    Comment,
    /// A rule's probability, as in `[0.25]`.
    Weight,
    Newline,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Token {
    pub kind: TokenKind,
    pub span: Span,
}

impl Token {
    pub fn new(kind: TokenKind, start: usize, end: usize) -> Token {
        Token { kind, span: Span::new(start, end) }
    }

    pub(crate) fn is_operator(&self, text: &str, written: &str) -> bool {
        self.kind == TokenKind::Operator && self.span.of(text) == written
    }
}
