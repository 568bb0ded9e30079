//! Merging of nonterminals whose rules are the same up to the merging itself.

use std::hash::BuildHasher;

use rustc_hash::{FxBuildHasher, FxHashMap};

use super::draft::{Body, Draft};
use super::{Plan, Stage};
use crate::{Budget, Exhausted, Grammar, Nonterminal, PerNonterminal, Symbol};

/// For each nonterminal, the first one with the same rules up to renaming.
pub fn equivalent_nonterminals(
    grammar: &Grammar,
    budget: &mut Budget,
) -> Result<PerNonterminal<Nonterminal>, Exhausted> {
    Draft::new(grammar, Plan::default()).classes(budget)
}

impl Draft {
    /// Refines one class of all nonterminals until it is stable, as in minimising a DFA. A class is
    /// known by its first member, so that the user's own names are the ones kept.
    fn classes(&self, budget: &mut Budget) -> Result<PerNonterminal<Nonterminal>, Exhausted> {
        let mut open: Vec<Nonterminal> =
            self.nonterminals().filter(|&n| !self.rules[n].is_empty()).collect();
        let mut class = PerNonterminal(self.nonterminals().collect::<Vec<_>>());
        for &n in open.iter() {
            class[n] = open[0];
        }
        let in_classes = |class: &PerNonterminal<Nonterminal>, symbol: Symbol| {
            symbol.nonterminal().map_or(symbol, |n| Symbol::N(class[n]))
        };
        // The rounds compare hashes of the bodies; the last one compares the bodies themselves.
        let mut exact = false;
        let mut numbers = FxHashMap::<Body, u64>::default();
        loop {
            let mut leaders = FxHashMap::default();
            let mut refined = Vec::with_capacity(open.len());
            let mut renamed = Vec::new();
            for &n in &open {
                budget.spend(4 + 2 * self.rules[n].len())?;
                let mut signature = Vec::with_capacity(self.rules[n].len());
                for body in &self.rules[n] {
                    renamed.clear();
                    renamed.extend(body.iter().map(|&symbol| in_classes(&class, symbol)));
                    if exact {
                        let new = numbers.len() as u64;
                        signature.push(*numbers.entry(Body::from_slice(&renamed)).or_insert(new));
                    } else {
                        signature.push(FxBuildHasher.hash_one(&renamed));
                    }
                }
                signature.sort_unstable();
                signature.dedup();
                refined.push(*leaders.entry((class[n], signature)).or_insert(n));
            }
            let is_stable = open.iter().zip(&refined).all(|(&n, &leader)| class[n] == leader);
            if is_stable && exact {
                return Ok(class);
            }
            exact |= is_stable;
            // A nonterminal that is alone in its class is settled.
            let mut shared = vec![false; class.0.len()];
            for (&n, leader) in open.iter().zip(refined) {
                class[n] = leader;
                shared[leader.index()] |= leader != n;
            }
            open.retain(|&n| shared[class[n].index()]);
        }
    }

    /// Merging only makes a result smaller, so it is left undone if the budget does not reach.
    pub fn merge_equivalent(&mut self, budget: &mut Budget) {
        let share = if self.plan.textbook { 0 } else { budget.left() / 4 };
        if let Ok(class) = budget.lend(share, |budget| self.classes(budget)) {
            // The start symbol keeps its name.
            let start = self.start;
            self.rename(|n| if class[n] == class[start] { start } else { class[n] });
            self.keep_reachable(&[start]);
            self.note(Stage::Merge);
        }
    }
}
