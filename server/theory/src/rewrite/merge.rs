//! Merging of nonterminals whose rules are the same up to the merging itself.

use rustc_hash::FxHashMap;

use super::draft::Draft;
use crate::{Budget, Nonterminal, Symbol};

impl Draft {
    /// Refines one class of all nonterminals until it is stable, as in minimising a DFA. Merging
    /// only makes a result smaller, so it is left undone if the budget does not reach.
    pub fn merge_equivalent(&mut self, budget: &mut Budget) {
        let size = self.size();
        let live: Vec<Nonterminal> =
            self.nonterminals().filter(|&n| !self.rules[n].is_empty()).collect();
        // A class is known by its first member, so that the user's own names are the ones kept.
        let mut class: Vec<Nonterminal> = self.nonterminals().collect();
        live.iter().for_each(|n| class[n.index()] = live[0]);
        let mut alone = vec![false; class.len()];
        let rounds = budget.left() / 4 / (size as u64 + 1);
        for _ in 0..rounds {
            if budget.spend(size).is_err() {
                return;
            }
            let in_classes = |&symbol: &Symbol| {
                symbol.nonterminal().map_or(symbol, |n| Symbol::N(class[n.index()]))
            };
            let mut leaders = FxHashMap::default();
            let mut refined = class.clone();
            for &n in live.iter().filter(|n| !alone[n.index()]) {
                let mut signature: Vec<Vec<Symbol>> = self.rules[n]
                    .iter()
                    .map(|body| body.iter().map(in_classes).collect())
                    .collect();
                signature.sort_unstable();
                signature.dedup();
                let (leader, members) =
                    leaders.entry((class[n.index()], signature)).or_insert((n, 0));
                *members += 1;
                refined[n.index()] = *leader;
            }
            leaders.values().for_each(|&(leader, members)| alone[leader.index()] = members == 1);
            if refined == class {
                // The start symbol keeps its name.
                let (start, its_class) = (self.start, class[self.start.index()]);
                self.rename(
                    |n| if class[n.index()] == its_class { start } else { class[n.index()] },
                );
                self.keep_reachable(&[start]);
                return;
            }
            class = refined;
        }
    }
}
