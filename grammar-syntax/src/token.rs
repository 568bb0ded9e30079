//! The leaves of a syntax tree.

use std::ops::Range;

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
    /// Words in the place of a rule's symbols, as in `? any letter ?`.
    Prose,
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

/// The indexes of the tokens from the start of the span's first line to the end of its last.
pub(crate) fn lines_of(tokens: &[Token], span: Span) -> Range<usize> {
    let is_newline = |token: &Token| token.kind == TokenKind::Newline;
    let before = &tokens[..tokens.partition_point(|token| token.span.end <= span.start)];
    let after = tokens.partition_point(|token| token.span.start < span.end);
    let end = tokens[after..].iter().position(is_newline).map_or(tokens.len(), |i| after + i);
    before.iter().rposition(is_newline).map_or(0, |i| i + 1)..end
}
