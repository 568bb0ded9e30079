//! The spellings of a machine's signs and states.

use crate::Token;
use crate::ast::machine::Direction;
use crate::literal::inside;

pub(super) fn is_empty_word(written: &str) -> bool {
    matches!(written, "ε" | "ϵ" | "λ" | "eps" | "epsilon" | "lambda" | "\"\"" | "''")
        || matches!(written, "\\epsilon" | "\\varepsilon" | "\\lambda")
}

pub(super) fn is_empty_set(written: &str) -> bool {
    matches!(written, "∅" | "Ø" | "-" | "–" | "—" | "−" | "Φ" | "φ" | "ϕ" | "\\emptyset")
}

pub(super) fn direction(written: &str) -> Option<Direction> {
    match written {
        "L" | "←" => Some(Direction::Left),
        "R" | "→" => Some(Direction::Right),
        "S" | "N" => Some(Direction::Stay),
        _ => None,
    }
}

pub(super) fn is_dash(written: &str) -> bool {
    matches!(written, "-" | "–" | "—" | "−" | "─")
}

pub(super) fn is_separator(text: &str, token: &Token) -> bool {
    matches!(token.span.of(text), "|" | "│")
}

/// Whether it marks a row as the start, or as final.
pub(super) fn is_mark(text: &str, token: &Token) -> bool {
    matches!(token.span.of(text), "→" | "->" | ">" | "⟶" | "⇒" | "*" | "∗")
}

pub(super) const BRACKETS: [(&str, &str); 4] = [("{", "}"), ("[", "]"), ("(", ")"), ("⟨", "⟩")];

/// A set is the same in any order, and with any spaces.
pub(super) fn state_name(written: &str) -> String {
    let Some((open, close)) = BRACKETS
        .into_iter()
        .find(|(open, close)| written.starts_with(open) && written.ends_with(close))
    else {
        return written.to_owned();
    };
    let mut members: Vec<&str> = inside(written).split(',').map(str::trim).collect();
    if open == "{" {
        members.sort_unstable();
    }
    format!("{open}{}{close}", members.join(", "))
}
