//! Nondeterministic automata, with ε-moves.

use indexmap::IndexSet;
use rustc_hash::FxBuildHasher;

use crate::{
    Body, Budget, Exhausted, Grammar, Nonterminal, PerState, Production, StateId, Symbol, Terminal,
    body, graph,
};

#[derive(Clone, Debug, Default)]
pub struct Nfa {
    pub starts: Vec<StateId>,
    pub accepting: PerState<bool>,
    /// For each state, its moves; `None` reads nothing.
    pub edges: PerState<Vec<(Option<Terminal>, StateId)>>,
}

impl Nfa {
    pub fn add_state(&mut self) -> StateId {
        self.accepting.push(false);
        self.edges.add(Vec::new())
    }

    /// The ε-closure: replaces the states by all that they reach without reading, sorted. `seen` is
    /// all false before and after.
    pub(crate) fn close(&self, states: &mut Vec<StateId>, seen: &mut PerState<bool>) {
        let mut distinct = 0;
        for index in 0..states.len() {
            let state = states[index];
            if !seen[state] {
                seen[state] = true;
                states[distinct] = state;
                distinct += 1;
            }
        }
        states.truncate(distinct);
        let mut next = 0;
        while let Some(&state) = states.get(next) {
            for &(label, to) in &self.edges[state] {
                if label.is_none() && !seen[to] {
                    seen[to] = true;
                    states.push(to);
                }
            }
            next += 1;
        }
        for &state in states.iter() {
            seen[state] = false;
        }
        states.sort_unstable();
    }

    /// Calls `visit` with the set of states before each terminal and at the end, or until it is
    /// empty. Tells whether the input is accepted.
    pub fn run(
        &self,
        input: &[Terminal],
        budget: &mut Budget,
        mut visit: impl FnMut(&[StateId]),
    ) -> Result<bool, Exhausted> {
        let mut states = self.starts.clone();
        let mut seen = PerState::filled(false, self.edges.len());
        for position in 0..=input.len() {
            self.close(&mut states, &mut seen);
            budget.spend(4 + 4 * states.len())?;
            visit(&states);
            if position == input.len() || states.is_empty() {
                break;
            }
            let edges = states.iter().flat_map(|&state| &self.edges[state]);
            states =
                edges.filter(|edge| edge.0 == Some(input[position])).map(|edge| edge.1).collect();
        }
        Ok(states.iter().any(|&state| self.accepting[state]))
    }

    /// Which states can be reached, and from which one that accepts can be.
    pub fn useful(&self) -> [PerState<bool>; 2] {
        let mut forward = vec![Vec::new(); self.edges.len()];
        let mut backward = forward.clone();
        for (from, out) in self.edges.entries() {
            for &(_, to) in out {
                forward[from.index()].push(to.index());
                backward[to.index()].push(from.index());
            }
        }
        let accepting = self.edges.ids().filter(|&state| self.accepting[state]);
        [
            PerState(graph::reach(&forward, self.starts.iter().map(|start| start.index()))),
            PerState(graph::reach(&backward, accepting.map(StateId::index))),
        ]
    }

    /// The right-linear grammar with a nonterminal for each state, and one more if several start.
    pub fn grammar(&self, terminal_count: usize) -> Grammar {
        let nonterminal = |state: StateId| Nonterminal::new(state.index());
        let mut productions = IndexSet::<Production, FxBuildHasher>::default();
        for (from, out) in self.edges.entries() {
            let head = nonterminal(from);
            for &(label, to) in out {
                let mut body = Body::from_iter(label.map(Symbol::T));
                body.push(Symbol::N(nonterminal(to)));
                productions.insert(Production { head, body });
            }
            if self.accepting[from] {
                productions.insert(Production { head, body: Body::new() });
            }
        }
        let count = self.edges.len();
        if let [only] = self.starts[..] {
            return Grammar::new(
                count,
                terminal_count,
                nonterminal(only),
                Vec::from_iter(productions),
            );
        }
        let head = Nonterminal::new(count);
        for &start in &self.starts {
            productions.insert(Production { head, body: body![Symbol::N(nonterminal(start))] });
        }
        Grammar::new(count + 1, terminal_count, head, Vec::from_iter(productions))
    }
}
