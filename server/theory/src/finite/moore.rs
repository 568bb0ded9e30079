//! Minimisation round by round, as by Moore (1956).

use rustc_hash::FxHashMap;

use super::{Dfa, Nfa};
use crate::{Budget, Exhausted, PerState, StateId};

/// For each state, its class. The classes are numbered by their first members.
pub type Partition = PerState<StateId>;

impl Dfa {
    /// In round k, two states share a class if no input of at most k terminals tells them apart.
    /// The last round is the first that the next would not change.
    pub fn rounds(&self, budget: &mut Budget) -> Result<Vec<Partition>, Exhausted> {
        let mut rounds = vec![partition(self.states().map(|state| self.accepting[state]))];
        loop {
            budget.spend(self.len() * (20 + 4 * self.width))?;
            let class = &rounds[rounds.len() - 1];
            let signature = |state| {
                (class[state], self.moves(state).map(|(_, to)| class[to]).collect::<Vec<_>>())
            };
            let refined = partition(self.states().map(signature));
            if refined == *class {
                return Ok(rounds);
            }
            rounds.push(refined);
        }
    }

    /// The automaton of the classes, with every move, also those into a trap.
    pub fn quotient(&self, class: &Partition) -> Nfa {
        let mut nfa = Nfa { starts: vec![StateId::FIRST], ..Nfa::default() };
        for state in self.states() {
            if class[state].index() == nfa.edges.len() {
                nfa.accepting.push(self.accepting[state]);
                nfa.edges.push(self.moves(state).map(|(t, to)| (Some(t), class[to])).collect());
            }
        }
        nfa
    }

    /// The same automaton, with the moves into a trap.
    pub fn to_total_nfa(&self) -> Nfa {
        self.quotient(&self.states().collect())
    }
}

fn partition<K: std::hash::Hash + Eq>(keys: impl Iterator<Item = K>) -> Partition {
    let mut classes = FxHashMap::default();
    let mut partition = Partition::default();
    for key in keys {
        let new = StateId::new(classes.len());
        partition.push(*classes.entry(key).or_insert(new));
    }
    partition
}
