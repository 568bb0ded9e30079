//! Nondeterministic automata, with ε-moves.

use crate::{Budget, Exhausted, Grammar, Nonterminal, Production, Symbol, Terminal, graph};

#[derive(Clone, Debug, Default)]
pub struct Nfa {
    pub starts: Vec<usize>,
    pub accepting: Vec<bool>,
    /// For each state, its moves; `None` reads nothing.
    pub edges: Vec<Vec<(Option<Terminal>, usize)>>,
}

impl Nfa {
    pub fn add_state(&mut self) -> usize {
        self.accepting.push(false);
        self.edges.push(Vec::new());
        self.edges.len() - 1
    }

    /// Replaces the states by all that they reach without reading, sorted. `seen` is all false
    /// before and after.
    pub(crate) fn close(&self, states: &mut Vec<u32>, seen: &mut [bool]) {
        states.retain(|&state| !std::mem::replace(&mut seen[state as usize], true));
        let mut next = 0;
        while let Some(&state) = states.get(next) {
            let silent = self.edges[state as usize].iter().filter(|edge| edge.0.is_none());
            states.extend(
                silent
                    .filter(|edge| !std::mem::replace(&mut seen[edge.1], true))
                    .map(|edge| edge.1 as u32),
            );
            next += 1;
        }
        for &state in states.iter() {
            seen[state as usize] = false;
        }
        states.sort_unstable();
    }

    /// Calls `visit` with the set of states before each terminal and at the end, or until it is
    /// empty. Tells whether the input is accepted.
    pub fn run(
        &self,
        input: &[Terminal],
        budget: &mut Budget,
        mut visit: impl FnMut(&[u32]),
    ) -> Result<bool, Exhausted> {
        let (mut states, mut seen): (Vec<u32>, _) = (
            self.starts.iter().map(|&state| state as u32).collect(),
            vec![false; self.edges.len()],
        );
        for t in input.iter().map(|&t| Some(t)).chain([None]) {
            self.close(&mut states, &mut seen);
            budget.spend(4 + 4 * states.len())?;
            visit(&states);
            if t.is_none() || states.is_empty() {
                break;
            }
            states = states
                .iter()
                .flat_map(|&state| &self.edges[state as usize])
                .filter(|edge| edge.0 == t)
                .map(|edge| edge.1 as u32)
                .collect();
        }
        Ok(states.iter().any(|&state| self.accepting[state as usize]))
    }

    /// Which states can be reached, and from which one that accepts can be.
    pub fn useful(&self) -> [Vec<bool>; 2] {
        let forward: Vec<Vec<usize>> =
            self.edges.iter().map(|out| out.iter().map(|edge| edge.1).collect()).collect();
        let mut backward = vec![Vec::new(); forward.len()];
        for (from, out) in forward.iter().enumerate() {
            for &to in out.iter() {
                backward[to].push(from);
            }
        }
        [
            graph::reach(&forward, self.starts.iter().copied()),
            graph::reach(&backward, (0..forward.len()).filter(|&state| self.accepting[state])),
        ]
    }

    /// The right-linear grammar with a nonterminal for each state, and one more if several start.
    pub fn grammar(&self, terminal_count: usize) -> Grammar {
        let state = |index: usize| Nonterminal::new(index);
        let mut productions = indexmap::IndexSet::<_, rustc_hash::FxBuildHasher>::default();
        for (from, out) in self.edges.iter().enumerate() {
            let bodies = out.iter().map(|&(label, to)| {
                label.map(Symbol::T).into_iter().chain([Symbol::N(state(to))]).collect()
            });
            productions.extend(
                bodies
                    .chain(self.accepting[from].then(Vec::new))
                    .map(|body| Production { head: state(from), body: body.into() }),
            );
        }
        let (count, start) = if let [only] = self.starts[..] {
            (self.edges.len(), only)
        } else {
            (self.edges.len() + 1, self.edges.len())
        };
        productions.extend(self.starts.iter().filter(|&&own| own != start).map(|&own| {
            Production { head: state(start), body: crate::body![Symbol::N(state(own))] }
        }));
        Grammar::new(count, terminal_count, state(start), productions.into_iter().collect())
    }
}
