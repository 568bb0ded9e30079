//! Complete deterministic automata.

use std::hash::Hash;

use indexmap::IndexSet;
use rustc_hash::FxBuildHasher;

use super::Nfa;
use crate::{Budget, Exhausted, Grammar, PerState, StateId, Terminal};

/// The most states in a deterministic automaton.
pub const MAX_STATES: usize = 300_000;

/// State 0 starts, and the states are numbered breadth-first.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Dfa {
    /// The number of terminals.
    pub width: usize,
    /// A row for each state, with the target for each terminal.
    pub(super) table: Vec<StateId>,
    pub accepting: PerState<bool>,
}

impl Dfa {
    /// The automaton of the keys that `start` leads to, and those keys. `step` gives a key's
    /// acceptance, and adds its successors in the order of the terminals.
    pub(super) fn explore<K: Hash + Eq + Clone>(
        width: usize,
        start: K,
        budget: &mut Budget,
        mut step: impl FnMut(&K, &mut Vec<K>, &mut Budget) -> Result<bool, Exhausted>,
    ) -> Result<(Dfa, PerState<K>), Exhausted> {
        let mut keys: IndexSet<K, FxBuildHasher> = IndexSet::from_iter([start]);
        let mut dfa = Dfa { width, table: Vec::new(), accepting: PerState::default() };
        let mut successors = Vec::new();
        while let Some(key) = keys.get_index(dfa.len()) {
            if keys.len() > MAX_STATES {
                return Err(budget.give_up());
            }
            budget.spend(4 + 4 * width)?;
            dfa.accepting.push(step(key, &mut successors, budget)?);
            for successor in successors.drain(..) {
                dfa.table.push(StateId::new(keys.insert_full(successor).0));
            }
        }
        Ok((dfa, keys.into_iter().collect()))
    }

    /// The subset construction of Rabin and Scott. It also gives each state's subset.
    pub fn of_subsets(
        nfa: &Nfa,
        width: usize,
        budget: &mut Budget,
    ) -> Result<(Dfa, PerState<Vec<StateId>>), Exhausted> {
        let mut start = nfa.starts.clone();
        let mut seen = PerState::filled(false, nfa.edges.len());
        nfa.close(&mut start, &mut seen);
        let mut targets = vec![Vec::new(); width];
        Dfa::explore(width, start, budget, |subset: &Vec<StateId>, successors, budget| {
            for &(label, to) in subset.iter().flat_map(|&state| &nfa.edges[state]) {
                if let Some(t) = label {
                    targets[t.index()].push(to);
                }
            }
            for target in &mut targets {
                let before = target.len();
                nfa.close(target, &mut seen);
                budget.spend(before + 2 * target.len())?;
                successors.push(target.clone());
                target.clear();
            }
            Ok(subset.iter().any(|&state| nfa.accepting[state]))
        })
    }

    /// The minimal automaton of a reduced grammar, if that has no self-embedding.
    pub fn of_grammar(grammar: &Grammar, budget: &mut Budget) -> Result<Option<Dfa>, Exhausted> {
        let Some(nfa) = Nfa::of_grammar(grammar, budget)? else { return Ok(None) };
        Dfa::of_subsets(&nfa, grammar.terminal_count(), budget)?.0.minimal(budget).map(Some)
    }

    #[expect(clippy::len_without_is_empty, reason = "there is always a start state")]
    pub fn len(&self) -> usize {
        self.accepting.len()
    }

    pub fn states(&self) -> impl Iterator<Item = StateId> + Clone + use<> {
        self.accepting.ids()
    }

    pub fn next(&self, state: StateId, t: Terminal) -> StateId {
        self.table[state.index() * self.width + t.index()]
    }

    pub fn moves(&self, state: StateId) -> impl Iterator<Item = (Terminal, StateId)> + '_ {
        let row = &self.table[state.index() * self.width..][..self.width];
        row.iter().enumerate().map(|(t, &to)| (Terminal::new(t), to))
    }

    pub fn accepts(&self, input: &[Terminal]) -> bool {
        self.accepting[input.iter().fold(StateId::FIRST, |state, &t| self.next(state, t))]
    }

    pub fn complement(mut self) -> Dfa {
        for accepts in self.accepting.iter_mut() {
            *accepts = !*accepts;
        }
        self
    }

    /// Runs both automata at once. `accepts` makes one answer of their two.
    pub fn product(
        &self,
        other: &Dfa,
        accepts: fn(bool, bool) -> bool,
        budget: &mut Budget,
    ) -> Result<Dfa, Exhausted> {
        let step = |&(p, q): &(StateId, StateId), successors: &mut Vec<_>, _: &mut Budget| {
            successors.extend(self.moves(p).map(|(t, to)| (to, other.next(q, t))));
            Ok(accepts(self.accepting[p], other.accepting[q]))
        };
        Ok(Dfa::explore(self.width, (StateId::FIRST, StateId::FIRST), budget, step)?.0)
    }

    /// A shortest input that leads to the state. The numbering is breadth-first, so the first move
    /// into a state is on a shortest path.
    pub fn path_to(&self, mut state: StateId) -> Vec<Terminal> {
        let mut parents = PerState::filled(None, self.len());
        for from in StateId::all(state.index()) {
            for (t, to) in self.moves(from) {
                parents[to].get_or_insert((from, t));
            }
        }
        let mut path = Vec::new();
        while state != StateId::FIRST
            && let Some((from, t)) = parents[state]
        {
            path.push(t);
            state = from;
        }
        path.reverse();
        path
    }

    /// A shortest input that is accepted, or that is not.
    pub fn shortest(&self, accepted: bool) -> Option<Vec<Terminal>> {
        let state = self.states().find(|&state| self.accepting[state] == accepted)?;
        Some(self.path_to(state))
    }

    /// A shortest input that only one of the two accepts.
    pub fn difference(
        &self,
        other: &Dfa,
        budget: &mut Budget,
    ) -> Result<Option<Vec<Terminal>>, Exhausted> {
        Ok(self.product(other, |a, b| a != b, budget)?.shortest(true))
    }

    /// Whether nothing but this state comes after it, and it does not accept.
    pub fn is_trap(&self, state: StateId) -> bool {
        !self.accepting[state] && self.moves(state).all(|(_, to)| to == state)
    }

    /// The states of a minimal automaton, without the dead one.
    pub fn live_states(&self) -> usize {
        self.states().filter(|&state| !self.is_trap(state)).count()
    }

    /// The same automaton without the moves into a trap.
    pub fn to_nfa(&self) -> Nfa {
        let traps: PerState<bool> = self.states().map(|state| self.is_trap(state)).collect();
        let edges = self.states().map(|state| {
            self.moves(state).filter(|&(_, to)| !traps[to]).map(|(t, to)| (Some(t), to)).collect()
        });
        Nfa {
            starts: vec![StateId::FIRST],
            accepting: self.accepting.clone(),
            edges: edges.collect(),
        }
    }
}
