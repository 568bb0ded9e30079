//! ε-closures, and their removal as in Hopcroft and Ullman (1979), theorem 2.2.

use std::collections::BTreeMap;

use super::Nfa;
use crate::{Budget, Exhausted, PerState, StateId, Terminal};

impl Nfa {
    /// For each state, those that it reaches without reading, sorted.
    pub fn closures(&self, budget: &mut Budget) -> Result<PerState<Vec<StateId>>, Exhausted> {
        let mut seen = PerState::filled(false, self.edges.len());
        let mut closures = PerState::default();
        for state in self.edges.ids() {
            let mut closure = vec![state];
            self.close(&mut closure, &mut seen);
            budget.spend(closure.iter().map(|&member| 8 + self.edges[member].len()).sum())?;
            closures.push(closure);
        }
        Ok(closures)
    }

    /// The states stay. A move reads its symbol with any ε-moves before and after, so only a start
    /// state can need to become final.
    pub fn without_epsilon(&self, budget: &mut Budget) -> Result<Nfa, Exhausted> {
        let closures = self.closures(budget)?;
        let mut result = Nfa { edges: PerState::default(), ..self.clone() };
        for closure in closures.iter() {
            let mut targets: BTreeMap<Terminal, Vec<StateId>> = BTreeMap::new();
            for &(label, to) in closure.iter().flat_map(|&member| &self.edges[member]) {
                if let Some(t) = label {
                    budget.spend(20 * closures[to].len())?;
                    targets.entry(t).or_default().extend(&closures[to]);
                }
            }
            let mut edges = Vec::new();
            for (t, mut states) in targets {
                states.sort_unstable();
                states.dedup();
                edges.extend(states.into_iter().map(|to| (Some(t), to)));
            }
            result.edges.push(edges);
        }
        for &start in &self.starts {
            result.accepting[start] = closures[start].iter().any(|&state| self.accepting[state]);
        }
        Ok(result)
    }
}
