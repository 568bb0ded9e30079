//! From an automaton to an expression by Kleene's recursion, as in Hopcroft and Ullman (1979),
//! theorem 2.4. In round k, the entry (i, j) has the paths from i to j that pass only through the
//! first k states.

use super::{Expressions, Id, Node};
use crate::finite::Nfa;
use crate::{Budget, Exhausted, PerState};

/// The most nodes in an entry.
const MAX_SIZE: u64 = 50_000;

pub type Paths = PerState<PerState<Id>>;

impl Expressions {
    /// The automaton's expression, and the table of each round from 0 on.
    pub fn by_kleene(
        &mut self,
        nfa: &Nfa,
        budget: &mut Budget,
    ) -> Result<(Id, Vec<Paths>), Exhausted> {
        let count = nfa.edges.len();
        budget.spend(count.saturating_pow(3).saturating_mul(40))?;
        let mut paths = PerState::filled(PerState::filled(self.nothing(), count), count);
        for (from, out) in nfa.edges.entries() {
            paths[from][from] = self.epsilon();
            for &(label, to) in out {
                let step = self.add(label.map_or(Node::Concat(Vec::new()), |t| Node::Set(vec![t])));
                paths[from][to] = self.union(&[paths[from][to], step]);
            }
        }
        let mut rounds = Vec::new();
        for k in nfa.edges.ids() {
            let before = paths.clone();
            let loops = self.repeat(before[k][k], 0, None);
            for i in nfa.edges.ids() {
                for j in nfa.edges.ids() {
                    // Where an end is k itself, the paths through k include the others.
                    paths[i][j] = match (i == k, j == k) {
                        (true, true) => loops,
                        (true, false) => self.concat(&[loops, before[k][j]]),
                        (false, true) => self.concat(&[before[i][k], loops]),
                        (false, false) => {
                            let through = self.concat(&[before[i][k], loops, before[k][j]]);
                            self.union(&[before[i][j], through])
                        }
                    };
                    let size = self.size(paths[i][j]);
                    if size > MAX_SIZE {
                        return Err(budget.give_up());
                    }
                    budget.spend(4 * size as usize)?;
                }
            }
            rounds.push(before);
        }
        let mut accepted = Vec::new();
        for &start in &nfa.starts {
            let finals = nfa.edges.ids().filter(|&state| nfa.accepting[state]);
            accepted.extend(finals.map(|state| paths[start][state]));
        }
        rounds.push(paths);
        Ok((self.union(&accepted), rounds))
    }
}
