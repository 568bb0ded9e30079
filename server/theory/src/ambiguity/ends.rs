//! A quick test of whether two phrases can share a word.

use crate::first::First;
use crate::{Symbol, TerminalSet};

/// How the words of a body begin and end.
pub(super) struct Ends {
    first: TerminalSet,
    last: TerminalSet,
    nullable: bool,
}

impl Ends {
    /// `last` is FIRST of the mirrored grammar.
    pub fn of(body: &[Symbol], first: &First, last: &First) -> Ends {
        let backwards: Vec<Symbol> = body.iter().rev().copied().collect();
        Ends {
            first: first.of_phrase(body),
            last: last.of_phrase(&backwards),
            nullable: first.nullable.has_all(body),
        }
    }

    /// A shared word is empty, or has a first and a last terminal that both bodies allow.
    pub fn allow_overlap(&self, other: &Ends) -> bool {
        (self.nullable && other.nullable)
            || (self.first.intersects(&other.first) && self.last.intersects(&other.last))
    }
}
