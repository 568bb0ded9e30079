//! llama.cpp's GBNF, as `llama-grammar.cpp` reads it. What that refuses, but has one plain meaning,
//! is read all the same, with a problem that says so.

mod body;
mod literals;
mod rules;

use super::cursor::Cursor;
use super::strict_names;
use crate::ast::file::{File, Notation};
use crate::ast::style::Style;
use crate::span::line_end_of;

pub(super) const OWNER: &str = "llama.cpp";

pub(super) fn read(text: &str) -> File {
    let style = Style {
        arrow: "::=".to_owned(),
        line_end: line_end_of(text),
        empty: Some("\"\"".to_owned()),
        hyphens: true,
        spelling: &literals::SPELLING,
        ..Style::default()
    };
    let file = File {
        notation: Notation::Ebnf,
        characters: true,
        start_name: Some(rules::ROOT),
        style,
        ..File::default()
    };
    let mut file = rules::read(Cursor::new(text, file));
    strict_names::check(&mut file, OWNER);
    file
}
