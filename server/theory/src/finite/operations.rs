//! Closure operations on automata over one alphabet, as in Sipser's section 1.2. The operands'
//! states keep their order, and a new start state comes after them.

use indexmap::IndexSet;
use rustc_hash::FxBuildHasher;

use super::Nfa;
use crate::{Budget, Exhausted, PerState, StateId};

impl Nfa {
    fn finals(&self) -> Vec<StateId> {
        self.edges.ids().filter(|&state| self.accepting[state]).collect()
    }

    /// Adds a copy of the other's states, and gives its starts.
    fn append(&mut self, other: &Nfa) -> Vec<StateId> {
        let offset = self.edges.len();
        let moved = |state: StateId| StateId::new(state.index() + offset);
        self.accepting.extend(other.accepting.iter());
        for out in other.edges.iter() {
            self.edges.push(out.iter().map(|&(label, to)| (label, moved(to))).collect());
        }
        other.starts.iter().map(|&start| moved(start)).collect()
    }

    fn link(&mut self, sources: &[StateId], targets: &[StateId]) {
        for &from in sources {
            for &to in targets {
                if from != to && !self.edges[from].contains(&(None, to)) {
                    self.edges[from].push((None, to));
                }
            }
        }
    }

    fn with_new_start(mut self, accepts: bool) -> Nfa {
        let start = self.add_state();
        self.accepting[start] = accepts;
        let old = std::mem::replace(&mut self.starts, vec![start]);
        self.link(&[start], &old);
        self
    }

    pub fn union(operands: &[Nfa]) -> Nfa {
        let mut result = Nfa::default();
        for operand in operands {
            let starts = result.append(operand);
            result.starts.extend(starts);
        }
        result.with_new_start(false)
    }

    pub fn concatenation(operands: &[Nfa]) -> Nfa {
        let mut result = operands[0].clone();
        for operand in &operands[1..] {
            let finals = result.finals();
            result.accepting.fill(false);
            let starts = result.append(operand);
            result.link(&finals, &starts);
        }
        result
    }

    pub fn plus(&self) -> Nfa {
        let mut result = self.clone();
        result.link(&self.finals(), &self.starts);
        result
    }

    pub fn star(&self) -> Nfa {
        self.plus().with_new_start(true)
    }

    pub fn reversed(&self) -> Nfa {
        let mut result = Nfa {
            starts: self.finals(),
            accepting: self.edges.ids().map(|state| self.starts.contains(&state)).collect(),
            edges: PerState::filled(Vec::new(), self.edges.len()),
        };
        for (from, out) in self.edges.entries() {
            for &(label, to) in out {
                result.edges[to].push((label, from));
            }
        }
        if result.starts.len() == 1 { result } else { result.with_new_start(false) }
    }

    /// The pairs that can be reached when both run at once. Each makes its ε-moves alone.
    pub fn product(
        &self,
        other: &Nfa,
        budget: &mut Budget,
    ) -> Result<(Nfa, Vec<(StateId, StateId)>), Exhausted> {
        let mut pairs: IndexSet<_, FxBuildHasher> = IndexSet::default();
        for &p in &self.starts {
            budget.spend(40 * other.starts.len())?;
            pairs.extend(other.starts.iter().map(|&q| (p, q)));
        }
        let mut result = Nfa { starts: StateId::all(pairs.len()).collect(), ..Nfa::default() };
        while let Some(&(p, q)) = pairs.get_index(result.edges.len()) {
            budget.spend(200 + 10 * (1 + self.edges[p].len()) * (1 + other.edges[q].len()))?;
            let mut moves = Vec::new();
            for &(label, to) in &self.edges[p] {
                if label.is_none() {
                    moves.push((None, (to, q)));
                    continue;
                }
                let alike = other.edges[q].iter().filter(|edge| edge.0 == label);
                moves.extend(alike.map(|edge| (label, (to, edge.1))));
            }
            let silent = other.edges[q].iter().filter(|edge| edge.0.is_none());
            moves.extend(silent.map(|edge| (None, (p, edge.1))));
            let state = result.add_state();
            result.accepting[state] = self.accepting[p] && other.accepting[q];
            for (label, pair) in moves {
                result.edges[state].push((label, StateId::new(pairs.insert_full(pair).0)));
            }
        }
        Ok((result, Vec::from_iter(pairs)))
    }
}
