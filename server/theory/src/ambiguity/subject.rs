//! What every search and prover starts from.

use crate::context::{Contexts, Measure};
use crate::first::First;
use crate::recursion::Recursion;
use crate::shortest::Shortest;
use crate::tree::{Node, Tree};
use crate::{Grammar, ProductionId};

/// The most ambiguities of one grammar that are reported.
pub const MAX_WITNESSES: usize = 8;

/// A reduced grammar, with what every search needs to know of it.
pub struct Subject<'a> {
    pub(super) grammar: &'a Grammar,
    pub(super) first: &'a First,
    pub(super) shortest: Shortest,
    pub(super) contexts: Contexts,
}

impl<'a> Subject<'a> {
    pub fn new(grammar: &'a Grammar, first: &'a First) -> Self {
        let shortest = Shortest::new(grammar);
        Subject {
            grammar,
            first,
            contexts: Contexts::new(grammar, &shortest, Measure::BothSides),
            shortest,
        }
    }

    /// Whether each sentence has finitely many trees, and each nonterminal at most one for ε.
    /// A grammar for which this fails is ambiguous, and most methods need it to hold.
    pub(super) fn is_well_founded(&self) -> bool {
        self.two_empty_trees().is_empty()
            && Recursion::cycles(self.grammar, &self.first.nullable).groups().is_empty()
    }

    pub(super) fn two_empty_trees(&self) -> Vec<[Tree; 2]> {
        let grammar = self.grammar;
        // The shortest sentence of each of these leaves is ε.
        let tree = |id: ProductionId| {
            Tree(
                [Node::Branch(id)]
                    .into_iter()
                    .chain(grammar[id].body.iter().map(|&s| Node::Leaf(s)))
                    .collect(),
            )
        };
        let pair_of = |n| {
            let mut empty = grammar
                .alternatives(n)
                .iter()
                .filter(|&&id| self.first.nullable.has_all(&grammar[id].body));
            Some([tree(*empty.next()?), tree(*empty.next()?)])
        };
        grammar.nonterminals().filter_map(pair_of).take(2 * MAX_WITNESSES).collect()
    }
}
