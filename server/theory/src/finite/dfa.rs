//! Complete deterministic automata.

use std::hash::Hash;

use indexmap::IndexSet;
use rustc_hash::FxBuildHasher;

use super::Nfa;
use crate::{Budget, Exhausted, Grammar, Terminal};

/// The most states in a deterministic automaton.
pub const MAX_STATES: usize = 300_000;

/// State 0 starts, and the states are numbered breadth-first.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Dfa {
    pub width: usize,
    pub(super) table: Vec<u32>,
    pub accepting: Vec<bool>,
}

impl Dfa {
    /// The automaton of the keys that `start` leads to, and those keys. `step` gives a key's
    /// acceptance, and adds its successors in the order of the terminals.
    pub(super) fn explore<K: Hash + Eq + Clone>(
        width: usize,
        start: K,
        budget: &mut Budget,
        mut step: impl FnMut(&K, &mut Vec<K>, &mut Budget) -> Result<bool, Exhausted>,
    ) -> Result<(Dfa, Vec<K>), Exhausted> {
        let mut keys: IndexSet<K, FxBuildHasher> = IndexSet::from_iter([start]);
        let mut dfa = Dfa { width, table: Vec::new(), accepting: Vec::new() };
        let mut successors = Vec::new();
        while let Some(key) = keys.get_index(dfa.len()) {
            budget.spend(if keys.len() > MAX_STATES { usize::MAX } else { 4 + 4 * width })?;
            dfa.accepting.push(step(key, &mut successors, budget)?);
            dfa.table.extend(successors.drain(..).map(|key| keys.insert_full(key).0 as u32));
        }
        Ok((dfa, keys.into_iter().collect()))
    }

    /// The subset construction; also gives each state's subset.
    pub fn of_subsets(
        nfa: &Nfa,
        width: usize,
        budget: &mut Budget,
    ) -> Result<(Dfa, Vec<Vec<u32>>), Exhausted> {
        let mut start = nfa.starts.iter().map(|&state| state as u32).collect();
        let mut seen = vec![false; nfa.edges.len()];
        nfa.close(&mut start, &mut seen);
        let mut targets = vec![Vec::new(); width];
        Dfa::explore(width, start, budget, |subset: &Vec<u32>, successors, budget| {
            for &(label, to) in subset.iter().flat_map(|&state| &nfa.edges[state as usize]) {
                if let Some(t) = label {
                    targets[t.index()].push(to as u32);
                }
            }
            for target in &mut targets {
                let before = target.len();
                nfa.close(target, &mut seen);
                budget.spend(before + 2 * target.len())?;
                successors.push(target.clone());
                target.clear();
            }
            Ok(subset.iter().any(|&state| nfa.accepting[state as usize]))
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

    pub fn next(&self, state: usize, t: Terminal) -> usize {
        self.table[state * self.width + t.index()] as usize
    }

    pub fn moves(&self, state: usize) -> impl Iterator<Item = (Terminal, usize)> + '_ {
        self.table[state * self.width..][..self.width]
            .iter()
            .enumerate()
            .map(|(t, &to)| (Terminal::new(t), to as usize))
    }

    pub fn accepts(&self, input: &[Terminal]) -> bool {
        self.accepting[input.iter().fold(0, |state, &t| self.next(state, t))]
    }

    pub fn complement(mut self) -> Dfa {
        for accepts in self.accepting.iter_mut() {
            *accepts = !*accepts;
        }
        self
    }

    pub fn product(
        &self,
        other: &Dfa,
        accepts: fn(bool, bool) -> bool,
        budget: &mut Budget,
    ) -> Result<Dfa, Exhausted> {
        let step = |&(p, q): &(usize, usize), successors: &mut Vec<_>, _: &mut Budget| {
            successors.extend(self.moves(p).map(|(t, to)| (to, other.next(q, t))));
            Ok(accepts(self.accepting[p], other.accepting[q]))
        };
        Ok(Dfa::explore(self.width, (0, 0), budget, step)?.0)
    }

    /// A shortest input that leads to the state.
    pub fn path_to(&self, mut state: usize) -> Vec<Terminal> {
        let mut parents = vec![None; self.len()];
        for (from, (t, to)) in
            (0..state).flat_map(|from| self.moves(from).map(move |step| (from, step)))
        {
            parents[to].get_or_insert((from, t));
        }
        let mut path = Vec::new();
        while let Some((from, t)) = parents[state].filter(|_| state > 0) {
            path.push(t);
            state = from;
        }
        path.reverse();
        path
    }

    /// A shortest input that is accepted, or that is not.
    pub fn shortest(&self, accepted: bool) -> Option<Vec<Terminal>> {
        self.accepting
            .iter()
            .position(|&accepts| accepts == accepted)
            .map(|state| self.path_to(state))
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
    pub fn is_trap(&self, state: usize) -> bool {
        !self.accepting[state] && self.moves(state).all(|(_, to)| to == state)
    }

    /// The states of a minimal automaton, without the dead one.
    pub fn live_states(&self) -> usize {
        (0..self.len()).filter(|&state| !self.is_trap(state)).count()
    }

    /// The same automaton without the moves into a trap.
    pub fn to_nfa(&self) -> Nfa {
        let traps: Vec<bool> = (0..self.len()).map(|state| self.is_trap(state)).collect();
        let edges = (0..self.len()).map(|state| {
            self.moves(state).filter(|&(_, to)| !traps[to]).map(|(t, to)| (Some(t), to)).collect()
        });
        Nfa { starts: vec![0], accepting: self.accepting.clone(), edges: edges.collect() }
    }
}
