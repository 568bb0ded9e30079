//! Witnesses for a given input, or near given productions.

use super::{Subject, Witness, earley, sampling};
use crate::parse::Parser;
use crate::tree::{MAX_NODES, Tree};
use crate::{Budget, Nonterminal, ProductionId, Terminal};

impl<'a> Subject<'a> {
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
        let pair =
            pair.or_else(|| earley::Chart::default().two_trees(self, root, input, budget).ok()?)?;
        Some(self.lengthened(Witness::new(self, pair)?))
    }

    /// A witness for a sentence that is known to have two trees.
    pub fn witness_of_sentence(
        &self,
        sentence: &[Terminal],
        budget: &mut Budget,
    ) -> Option<Witness> {
        let forest = Parser::new(self.grammar).parse(sentence, budget).ok()?.ok()?;
        match <[Tree; 2]>::try_from(forest.trees(2, MAX_NODES as usize).1) {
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
}
