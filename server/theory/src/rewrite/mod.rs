//! Rewrites that keep the language, ε included. But for the textbook's methods, each is polynomial
//! in the grammar's size.

mod cnf;
mod corners;
mod draft;
mod epsilon;
mod expose;
mod factor;
mod gnf;
mod inline;
mod left_recursion;
mod merge;
mod simplify;
mod stratify;
mod subsets;
mod unit;

pub use cnf::{is_cnf, is_cnf_body, to_cnf};
pub use factor::{is_left_factored, left_factor, left_factor_one, toward_ll1};
pub use gnf::{is_gnf, is_gnf_body, to_gnf};
pub use inline::inline;
pub use left_recursion::{is_left_recursive, remove_left_recursion, remove_left_recursion_at};
pub use merge::equivalent_nonterminals;
pub use simplify::{
    is_epsilon_free, is_reduced, is_unit_free, remove_epsilon, remove_units, remove_useless,
    without_cycles,
};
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

/// How a rewrite is to be done.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub struct Plan {
    /// In the order that courses teach, which can be exponential, and with no tidying up.
    pub textbook: bool,
    pub keeps_stages: bool,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Stage {
    Unproductive,
    Unreachable,
    Bystanders,
    Loops,
    Start,
    Factor,
    Binarise,
    Epsilon,
    Units,
    Terminals,
    Merge,
    Expose,
    Cycles,
    LeftRecursion,
    LeftCorners,
    Substitute,
    RestoreEpsilon,
}

/// The terminals and the original nonterminals keep their numbers.
#[derive(Clone, Debug)]
pub struct Rewritten {
    pub grammar: Grammar,
    pub origins: PerNonterminal<Origin>,
    /// The grammar after each stage that changed it, if the plan asked for them.
    pub stages: Vec<(Stage, Grammar)>,
}

impl Rewritten {
    pub fn unchanged(grammar: &Grammar) -> Self {
        Self {
            grammar: grammar.clone(),
            origins: grammar.per_nonterminal(Origin::Original),
            stages: Vec::new(),
        }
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
