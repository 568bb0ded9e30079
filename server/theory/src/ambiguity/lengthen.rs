//! An empty sentence shows a reader nothing, so its two trees are put into a longer one.

use super::{Subject, Witness};
use crate::Symbol;
use crate::generate::Generator;
use crate::tree::Tree;

/// How many productions get a few small trees, in which a place for the fork is looked for.
const MAX_PRODUCTIONS: usize = 30;
const MAX_NODES: usize = 200;

impl Subject<'_> {
    /// A witness of the same ambiguity that is not empty, if a short look finds one.
    pub(super) fn lengthened(&self, witness: Witness) -> Witness {
        if !witness.sentence.is_empty() {
            return witness;
        }
        let grammar = self.grammar;
        let cores = witness.trees.each_ref().map(|tree| {
            let ends = tree.ends(grammar);
            let at = witness.fork_index(&ends);
            &tree.0[at..ends[at]]
        });
        let mut generator = Generator::new(grammar, 0);
        let mut best: Option<Witness> = None;
        for (id, _) in grammar.productions().take(MAX_PRODUCTIONS) {
            for choices in [0, 1, 1, 2, 2, 3, 4, 6] {
                let around = generator.around(id, choices);
                let Some(frame) = around.filter(|tree| tree.0.len() <= MAX_NODES) else { continue };
                for (at, end) in frame.ends(grammar).into_iter().enumerate() {
                    if frame.0[at].symbol(grammar) != Symbol::N(witness.fork) {
                        continue;
                    }
                    let trees =
                        cores.map(|core| Tree([&frame.0[..at], core, &frame.0[end..]].concat()));
                    let rank = (trees[0].sentence().len(), trees[0].0.len() + trees[1].0.len());
                    if rank.0 > 0 && best.as_ref().is_none_or(|best| rank < best.rank()) {
                        best = Witness::of_trees(grammar, trees).or(best);
                    }
                }
            }
        }
        best.unwrap_or(witness)
    }
}
