//! llama.cpp's GBNF: an EBNF over characters, in which nothing is left to guess.

use super::cfg::conventions::Conventions;
use crate::ast::file::Notation;
use crate::literal;

pub(super) const CONVENTIONS: Conventions = Conventions {
    notation: Some(Notation::Ebnf),
    brackets_are_classes: true,
    dot_is_any_character: true,
    escapes: escape,
    start_name: Some("root"),
    has_characters: true,
    bar_may_open_line: false,
    empty: Some("\"\""),
    hyphens: true,
    ..Conventions::NONE
};

/// Strings and classes share their escapes, so a bracket may be escaped in quotes too.
fn escape(text: &str) -> Option<(char, usize)> {
    match text.chars().next()? {
        bracket @ ('[' | ']') => Some((bracket, 1)),
        _ => literal::escape(text),
    }
}
