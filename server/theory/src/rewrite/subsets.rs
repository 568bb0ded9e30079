//! Undoing the copies that the removal of units makes, where that pays. If `A` has all of `B`'s
//! bodies and is seldom used, it is smaller to write each use of `A` once more, with `B`.

use std::cmp::Reverse;

use rustc_hash::{FxHashMap, FxHashSet};

use super::draft::{Body, Draft, deduplicate};
use crate::{Budget, Exhausted, Nonterminal, PerNonterminal, Symbol};

impl Draft {
    /// For a grammar in Chomsky normal form, without ε.
    pub(super) fn with_shared_subsets(&self, budget: &mut Budget) -> Result<Draft, Exhausted> {
        let count = self.rules.0.len();
        let mut owners = FxHashMap::<&Body, Vec<Nonterminal>>::default();
        let mut uses = PerNonterminal(vec![0; count]);
        for (n, body) in
            self.nonterminals().flat_map(|n| self.rules[n].iter().map(move |body| (n, body)))
        {
            owners.entry(body).or_default().push(n);
            for used in body.iter().filter_map(|symbol| symbol.nonterminal()) {
                uses[used] += 1;
            }
        }
        let mut by_size: Vec<Nonterminal> = self.nonterminals().collect();
        by_size.sort_by_key(|&n| Reverse(self.rules[n].len()));
        // Only an owner of a rule's rarest body can have all of them.
        let mut parts = PerNonterminal(vec![Vec::new(); count]);
        for &part in &by_size {
            for &whole in self.rules[part]
                .iter()
                .map(|body| &owners[body])
                .min_by_key(|list| list.len())
                .into_iter()
                .flatten()
            {
                budget.spend(1)?;
                if whole != self.start
                    && (uses[whole] + 1..self.rules[whole].len()).contains(&self.rules[part].len())
                {
                    budget.spend(self.rules[part].len())?;
                    if self.rules[part]
                        .iter()
                        .all(|body| owners[body].binary_search(&whole).is_ok())
                    {
                        parts[whole].push(part);
                    }
                }
            }
        }
        // What a use of each nonterminal turns into: together they have the bodies that it had.
        let mut result = self.clone();
        let mut pieces = PerNonterminal(vec![Vec::new(); count]);
        for &whole in by_size.iter().rev() {
            let mut given = FxHashSet::default();
            let mut own = Vec::new();
            for &part in &parts[whole] {
                let new: Vec<Symbol> =
                    pieces[part].iter().copied().filter(|piece| !own.contains(piece)).collect();
                let saved: usize = self.rules[part]
                    .iter()
                    .filter(|body| !given.contains(body))
                    .map(|body| 1 + body.len())
                    .sum();
                if saved > 5 * uses[whole] * new.len() {
                    given.extend(&self.rules[part]);
                    own.extend(new);
                }
            }
            result.rules[whole].retain(|body| !given.contains(body));
            own.splice(..0, (!result.rules[whole].is_empty()).then_some(Symbol::N(whole)));
            pieces[whole] = own;
        }
        for bodies in &mut result.rules.0 {
            for body in std::mem::take(bodies) {
                let [Symbol::N(left), Symbol::N(right)] = body[..] else {
                    bodies.push(body);
                    continue;
                };
                budget.spend(pieces[left].len() * pieces[right].len())?;
                bodies.extend(pieces[left].iter().flat_map(|&left| {
                    pieces[right].iter().map(move |&right| crate::body![left, right])
                }));
            }
            deduplicate(bodies);
        }
        Ok(result)
    }
}
