//! llama.cpp's GBNF: an EBNF over characters, in which nothing is left to guess.

use super::cfg::conventions::Conventions;
use crate::ast::file::Notation;

pub(super) const CONVENTIONS: Conventions = Conventions {
    notation: Some(Notation::Ebnf),
    brackets_are_classes: true,
    dot_is_any_character: true,
    has_characters: true,
    bar_may_open_line: false,
    empty: Some("\"\""),
    hyphens: true,
    ..Conventions::NONE
};
