//! The left-corner transform, after Rosenkrantz and Lewis (1970).

use indexmap::IndexMap;
use rustc_hash::FxBuildHasher;

use super::Origin;
use super::draft::{Body, Draft, concat};
use crate::{Budget, Exhausted, Nonterminal, PerNonterminal, Symbol};

impl Draft {
    /// Gives `goal` alternatives that begin with none of the symbols that `descend` picks.
    ///
    /// It finds the left corner first, and then climbs: for each `B -> X β` below the goal,
    /// `Rest(goal, X) -> β Rest(goal, B)` if `X` is picked, and `goal -> X β Rest(goal, B)` if not.
    /// `source` holds the rules as they were. No picked symbol in it may be nullable.
    pub fn climb_from_corners(
        &mut self,
        source: &PerNonterminal<Vec<Body>>,
        goal: Nonterminal,
        descend: impl Fn(Symbol) -> bool,
        budget: &mut Budget,
    ) -> Result<(), Exhausted> {
        let mut rests: IndexMap<Symbol, Nonterminal, FxBuildHasher> = IndexMap::default();
        let top = self.add(Origin::Rest(goal, Symbol::N(goal)), Vec::new());
        rests.insert(Symbol::N(goal), top);
        let mut bodies = Vec::new();
        let mut next = 0;
        while let Some((&corner, &above)) = rests.get_index(next) {
            next += 1;
            let Symbol::N(head) = corner else {
                bodies.push(crate::body![corner, Symbol::N(above)]);
                continue;
            };
            for body in &source[head] {
                budget.spend(8 + body.len())?;
                match body.split_first() {
                    Some((&first, after)) if descend(first) => {
                        let rest = *rests
                            .entry(first)
                            .or_insert_with(|| self.add(Origin::Rest(goal, first), Vec::new()));
                        self.rules[rest].push(concat(after, &[Symbol::N(above)]));
                    }
                    _ => bodies.push(concat(body, &[Symbol::N(above)])),
                }
            }
        }
        self.rules[top].push(Body::new());
        self.rules[goal] = bodies;
        Ok(())
    }
}
