//! What a file tells a parser generator, beside its rules and its precedence.

use super::names::Name;
use crate::Span;

/// Bison's `lr.type`.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub enum TableType {
    #[default]
    Lalr,
    Ielr,
    Canonical,
}

#[derive(Clone, Debug, Default)]
pub struct Generator {
    pub table: TableType,
    /// Whether only `%prec` gives a production a precedence, and not its last terminal.
    pub has_no_default_precedence: bool,
    /// Whether the conflicts count in the states that precedence has cut off.
    pub keeps_unreachable_states: bool,
    /// Whether a repeated alternative is a production of its own.
    pub counts_repeats: bool,
    /// The terminal that stands for the end of input, if a rule or a precedence names it.
    pub end_token: Option<Name>,
    /// Where the `%%` stands, above which a new declaration belongs.
    pub declarations_end: Option<usize>,
    /// The start symbols after the first.
    pub other_starts: Vec<(Name, Span)>,
}
