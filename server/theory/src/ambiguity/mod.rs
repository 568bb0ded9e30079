//! Ambiguity is undecidable, so the answer is a checked witness, a named proof, or "unknown".

mod earley;
mod overlap;
mod pairs;
mod portfolio;
mod proof;
mod sampling;
mod witness;

pub use portfolio::{MAX_WITNESSES, decide, decide_with, distinct};
pub use proof::{Proof, Prover};
pub use witness::Witness;

use crate::context::{Contexts, Measure};
use crate::first::First;
use crate::recursion::Recursion;
use crate::shortest::Shortest;
use crate::tree::{Node, Tree};
use crate::{Budget, Grammar, Nonterminal, ProductionId, Terminal};

#[derive(Clone, Debug)]
pub enum Verdict {
    /// One witness for each distinct ambiguity that was found, the shortest first. Never empty.
    Ambiguous(Vec<Witness>),
    Unambiguous(Proof),
    /// No sentence of at most `checked_length` terminals has two trees.
    Unknown {
        checked_length: Option<usize>,
        samples: u64,
    },
}

/// A reduced grammar, with what every search needs to know of it.
pub struct Subject<'a> {
    grammar: &'a Grammar,
    first: &'a First,
    shortest: Shortest,
    contexts: Contexts,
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

    /// A witness from parsing these terminals as a `root`, if any part of them has two trees.
    pub fn witness_in(
        &self,
        root: Nonterminal,
        input: &[Terminal],
        budget: &mut Budget,
    ) -> Option<Witness> {
        if self.grammar.alternatives(root).is_empty() {
            return None;
        }
        let of_root = |pair: &[Tree; 2]| {
            input.is_empty() && pair[0].0[0].symbol(self.grammar).nonterminal() == Some(root)
        };
        let pair = self.two_empty_trees().into_iter().find(of_root);
        Witness::new(
            self,
            pair.or_else(|| earley::Chart::default().two_trees(self, root, input, budget).ok()?)?,
        )
    }

    /// A witness for a sentence that is known to have two trees.
    pub fn witness_of_sentence(
        &self,
        sentence: &[Terminal],
        budget: &mut Budget,
    ) -> Option<Witness> {
        let forest = crate::parse::Parser::new(self.grammar).parse(sentence, budget).ok()?.ok()?;
        match <[Tree; 2]>::try_from(forest.trees(2, crate::tree::MAX_NODES as usize).1) {
            Ok(pair) => Witness::new(self, pair),
            // The other trees go round a loop.
            Err(_) => self
                .two_empty_trees()
                .into_iter()
                .find_map(|pair| Witness::new(self, pair))
                .or_else(|| self.witness_in(self.grammar.start(), sentence, budget)),
        }
    }

    /// Witnesses from samples that use these productions, until the budget ends.
    pub fn witnesses_near(
        &'a self,
        focus: Vec<ProductionId>,
        budget: &'a mut Budget,
    ) -> impl Iterator<Item = Witness> + 'a {
        let mut sampler = sampling::Sampler::new(self);
        sampler.focus_on(focus);
        std::iter::from_fn(move || sampler.next(budget))
    }

    /// Whether each sentence has finitely many trees, and each nonterminal at most one for ε.
    /// A grammar for which this fails is ambiguous, and most methods need it to hold.
    fn is_tame(&self) -> bool {
        self.two_empty_trees().is_empty()
            && Recursion::cycles(self.grammar, &self.first.nullable).groups().is_empty()
    }

    fn two_empty_trees(&self) -> Vec<[Tree; 2]> {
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
