//! What every rewrite takes and gives.

use crate::{Grammar, Nonterminal, PerNonterminal, Symbol, Terminal};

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
    Automaton,
    /// The three of the textbook's methods that take one rule at a time.
    SubstituteEarlier(Nonterminal),
    DirectRecursion(Nonterminal),
    SubstituteInto(Nonterminal),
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
    /// The same with the old start symbol as its start. If there is a new one, the two trade places.
    pub fn keeping_start(mut self, old: Nonterminal) -> Self {
        let new = self.grammar.start();
        if new == old {
            return self;
        }
        self.origins[new] = Origin::Part(old);
        self.grammar = self.grammar.with_swapped(old, new);
        for (_, grammar) in &mut self.stages {
            if grammar.start() == new {
                *grammar = grammar.with_swapped(old, new);
            }
        }
        self
    }

    pub fn unchanged(grammar: &Grammar) -> Self {
        Self {
            grammar: grammar.clone(),
            origins: grammar.per_nonterminal(Origin::Original),
            stages: Vec::new(),
        }
    }
}
