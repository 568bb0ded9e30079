//! Undoing the copies that the removal of units makes, where that pays. If `A` has all of `B`'s
//! bodies and is seldom used, it is smaller to write each use of `A` once more, with `B`.

use std::cmp::Reverse;

use rustc_hash::{FxHashMap, FxHashSet};

use super::draft::{Body, Draft, deduplicate};
use crate::{Budget, Exhausted, Nonterminal, PerNonterminal, Symbol};

/// What one more copy of a use is reckoned to cost, in symbols.
const COST_OF_A_COPY: usize = 5;

impl Draft {
    /// For a grammar in Chomsky normal form, without ε.
    pub(super) fn with_shared_subsets(&self, budget: &mut Budget) -> Result<Draft, Exhausted> {
        let mut uses = PerNonterminal(vec![0; self.rules.0.len()]);
        for symbol in self.rules.0.iter().flatten().flatten() {
            if let Symbol::N(n) = *symbol {
                uses[n] += 1;
            }
        }
        let mut largest_first: Vec<Nonterminal> = self.nonterminals().collect();
        largest_first.sort_by_key(|&n| Reverse(self.rules[n].len()));
        let subsets = self.subsets(&largest_first, &uses, budget)?;

        // What a use of each nonterminal turns into: together they have the bodies that it had.
        let mut pieces = PerNonterminal(vec![Vec::new(); self.rules.0.len()]);
        let mut result = self.clone();
        for &whole in largest_first.iter().rev() {
            let mut given_away = FxHashSet::default();
            let mut of_whole = Vec::new();
            for &part in &subsets[whole] {
                let new: Vec<Symbol> = pieces[part]
                    .iter()
                    .copied()
                    .filter(|piece| !of_whole.contains(piece))
                    .collect();
                let spared = self.rules[part].iter().filter(|body| !given_away.contains(body));
                let saved: usize = spared.map(|body| 1 + body.len()).sum();
                if saved > COST_OF_A_COPY * uses[whole] * new.len() {
                    given_away.extend(&self.rules[part]);
                    of_whole.extend(new);
                }
            }
            result.rules[whole].retain(|body| !given_away.contains(body));
            if !result.rules[whole].is_empty() {
                of_whole.insert(0, Symbol::N(whole));
            }
            pieces[whole] = of_whole;
        }
        result.replace_uses(&pieces, budget)?;
        Ok(result)
    }

    /// For each nonterminal, the smaller rules whose bodies it has all of, if they are worth a look.
    fn subsets(
        &self,
        largest_first: &[Nonterminal],
        uses: &PerNonterminal<usize>,
        budget: &mut Budget,
    ) -> Result<PerNonterminal<Vec<Nonterminal>>, Exhausted> {
        let mut owners = FxHashMap::<&Body, Vec<Nonterminal>>::default();
        for n in self.nonterminals() {
            for body in &self.rules[n] {
                owners.entry(body).or_default().push(n);
            }
        }
        let mut subsets = PerNonterminal(vec![Vec::new(); self.rules.0.len()]);
        for &part in largest_first {
            let bodies = &self.rules[part];
            // Only an owner of a rule's rarest body can have all of them.
            let rarest = bodies.iter().map(|body| &owners[body]).min_by_key(|list| list.len());
            let Some(candidates) = rarest else { continue };
            for &whole in candidates {
                budget.spend(1)?;
                let may_pay = uses[whole] < bodies.len() && bodies.len() < self.rules[whole].len();
                if whole == self.start || !may_pay {
                    continue;
                }
                budget.spend(bodies.len())?;
                if bodies.iter().all(|body| owners[body].binary_search(&whole).is_ok()) {
                    subsets[whole].push(part);
                }
            }
        }
        Ok(subsets)
    }

    /// Writes each body of two nonterminals once for each pair of their pieces.
    fn replace_uses(
        &mut self,
        pieces: &PerNonterminal<Vec<Symbol>>,
        budget: &mut Budget,
    ) -> Result<(), Exhausted> {
        for bodies in &mut self.rules.0 {
            for body in std::mem::take(bodies) {
                let [Symbol::N(left), Symbol::N(right)] = body[..] else {
                    bodies.push(body);
                    continue;
                };
                budget.spend(pieces[left].len() * pieces[right].len())?;
                for &first in &pieces[left] {
                    for &second in &pieces[right] {
                        bodies.push(crate::body![first, second]);
                    }
                }
            }
            deduplicate(bodies);
        }
        Ok(())
    }
}
