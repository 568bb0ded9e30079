//! What a format settles, so that the reader need not guess it.

use crate::ast::file::Notation;
use crate::literal::{self, Escapes};

#[derive(Debug)]
pub(crate) struct Conventions {
    /// The file may well be another program's configuration.
    pub may_be_no_grammar: bool,
    /// Any sign of an operator makes it EBNF.
    pub prefers_ebnf: bool,
    /// The notation, unless `%notation` names another.
    pub notation: Option<Notation>,
    /// `[…]` is never an option, and a backslash is always an escape.
    pub brackets_are_classes: bool,
    pub dot_is_any_character: bool,
    /// What a backslash in quotes means.
    pub escapes: Escapes,
    /// See [`File::start_name`](crate::ast::File::start_name).
    pub start_name: Option<&'static str>,
    /// Quoted terminals stand for their characters, even in a file without a class.
    pub has_characters: bool,
    pub bar_may_open_line: bool,
    /// How the empty string is written, in a file that does not show it.
    pub empty: Option<&'static str>,
    /// Names join their words with hyphens.
    pub hyphens: bool,
}

impl Conventions {
    pub const NONE: Conventions = Conventions {
        may_be_no_grammar: false,
        prefers_ebnf: false,
        notation: None,
        brackets_are_classes: false,
        dot_is_any_character: false,
        escapes: literal::escape,
        start_name: None,
        has_characters: false,
        bar_may_open_line: true,
        empty: None,
        hyphens: false,
    };
}
