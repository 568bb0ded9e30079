//! ABNF, after RFC 5234, with the case-sensitive strings of RFC 7405 and the `#` lists of RFC 9110.
//!
//! Any line end closes a line, and the rules may be indented as they are in an RFC.

mod core_rules;
mod elements;
mod rules;
mod values;

use super::cursor::Cursor;
use super::strict_names;
use crate::ast::file::{File, Notation};
use crate::ast::style::Style;
use crate::span::line_end_of;

pub(super) fn read(text: &str) -> File {
    let style = Style {
        arrow: "=".to_owned(),
        bar: "/".to_owned(),
        line_end: line_end_of(text),
        empty: Some("\"\"".to_owned()),
        hyphens: true,
        bar_lines: true,
        spelling: &values::SPELLING,
        ..Style::default()
    };
    let file = File { notation: Notation::Ebnf, characters: true, style, ..File::default() };
    let mut file = rules::read(Cursor::new(text, file));
    strict_names::check(&mut file, "RFC 5234");
    file
}
