//! Rewrites that keep the language, ε included. Each is polynomial in the grammar's size.

mod cnf;
mod corners;
mod draft;
mod epsilon;
mod expose;
mod gnf;
mod left_recursion;
mod merge;
mod stratify;
mod unit;

pub use cnf::{is_cnf, is_cnf_body, to_cnf};
pub use gnf::{is_gnf, is_gnf_body, to_gnf};
pub use left_recursion::{is_left_recursive, remove_left_recursion};
pub use stratify::{Stratum, open_ends, stratify};

use crate::{Grammar, Nonterminal, PerNonterminal, ProductionId, Symbol, Terminal};

/// What a nonterminal of a result stands for, so that it can get a telling name.
/// A nonterminal named here is always an earlier one.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum Origin {
    /// It was in the grammar, under the same number.
    Original,
    /// A start symbol that no body uses, in the place of this one.
    Start(Nonterminal),
    /// This terminal alone.
    Terminal(Terminal),
    /// A piece of this nonterminal's rule.
    Part(Nonterminal),
    /// What this nonterminal derives, but for ε.
    NonEmpty(Nonterminal),
    /// What is left of the nonterminal once the symbol is read as its left corner.
    /// `Rest(E, E)` is the textbook's `E'`.
    Rest(Nonterminal, Symbol),
}

/// The terminals and the original nonterminals keep their numbers.
#[derive(Clone, Debug)]
pub struct Rewritten {
    pub grammar: Grammar,
    pub origins: PerNonterminal<Origin>,
}

impl Rewritten {
    pub fn unchanged(grammar: &Grammar) -> Self {
        Self { grammar: grammar.clone(), origins: grammar.per_nonterminal(Origin::Original) }
    }
}

/// The productions whose bodies do not fit a form. An empty body fits only for a start symbol that
/// no body uses.
pub fn misfits(
    grammar: &Grammar,
    fits: fn(&[Symbol]) -> bool,
) -> impl Iterator<Item = ProductionId> {
    let start = grammar.start();
    let start_is_used = grammar.productions().any(|(_, p)| p.body.contains(&Symbol::N(start)));
    let misfit = grammar.productions().filter(move |(_, p)| match p.body[..] {
        [] => p.head != start || start_is_used,
        _ => !fits(&p.body),
    });
    misfit.map(|(id, _)| id)
}
