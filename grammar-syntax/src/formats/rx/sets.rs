//! Whether braces are sets, as in `{a, b}*`, or counts and characters.

use crate::ast::file::Notation;
use crate::{Span, Token, TokenKind};

/// Whether some brace in these bodies can hardly be anything but a set. Then all are.
pub(super) fn are_used(text: &str, bodies: &[Vec<Token>], pinned: Option<Notation>) -> bool {
    match pinned {
        Some(Notation::Textbook) => {}
        None if !bodies.iter().flatten().any(is_of_programs) => {}
        _ => return false,
    }
    let is_textbook = pinned.is_some()
        || bodies.iter().flatten().any(|token| matches!(token.span.of(text), "∪" | "∩"));
    let has_letters = has_letters(text, bodies);
    bodies
        .iter()
        .any(|body| (0..body.len()).any(|at| is_set(text, body, at, is_textbook, has_letters)))
}

fn is_of_programs(token: &Token) -> bool {
    matches!(token.kind, TokenKind::Class | TokenKind::Escape | TokenKind::String)
}

fn has_letters(text: &str, bodies: &[Vec<Token>]) -> bool {
    bodies
        .iter()
        .flatten()
        .any(|token| token.span.of(text).starts_with(|c: char| c.is_ascii_alphabetic()))
}

/// The counts such as `{0,1}` that may be sets of digits, since no symbol of the file is a letter.
pub(super) fn of_digits(text: &str, bodies: &[Vec<Token>]) -> Vec<Span> {
    if has_letters(text, bodies) || bodies.iter().flatten().any(is_of_programs) {
        return Vec::new();
    }
    let counts = bodies.iter().flatten().filter(|token| token.kind == TokenKind::Count);
    counts
        .map(|token| token.span)
        .filter(|span| {
            matches!(span.of(text).as_bytes(), [b'{', b'0'..=b'9', b',', b'0'..=b'9', b'}'])
        })
        .collect()
}

fn is_set(text: &str, body: &[Token], at: usize, is_textbook: bool, has_letters: bool) -> bool {
    let written = |at: usize| body.get(at).map_or("", |token| token.span.of(text));
    let is_repeated = |after: usize| matches!(written(after), "*" | "∗" | "^" | "⁺");
    if body[at].kind == TokenKind::Count {
        let has_operand = !matches!(written(at.wrapping_sub(1)), "" | "(" | "|" | "∪" | "∩" | "·");
        return !has_operand || (written(at).contains(',') && is_repeated(at + 1) && !has_letters);
    }
    let Some(close) = closer(text, body, at) else { return false };
    let is_whole = at == 0 && close + 1 == body.len();
    (at..close).any(|at| written(at) == ",") && (is_textbook || is_whole || is_repeated(close + 1))
}

/// The index of the first closing brace after the opening one here.
pub(super) fn closer(text: &str, body: &[Token], open: usize) -> Option<usize> {
    /// Keeps a line of many opening braces from taking quadratic time.
    const MAX_LENGTH: usize = 200;
    if !body[open].is_operator(text, "{") {
        return None;
    }
    (open..body.len()).take(MAX_LENGTH).find(|&at| body[at].is_operator(text, "}"))
}
