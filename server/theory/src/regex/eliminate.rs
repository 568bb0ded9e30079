//! From an automaton to an expression, by the state elimination of Brzozowski and McCluskey (1963).
//!
//! The edges get expressions as labels. A state is taken out by joining each edge into it with each
//! edge out of it, with its loop starred between them. That keeps the language, and at last only
//! the edge from a new start to a new end is left.

use std::collections::{BTreeMap, BTreeSet};

use super::{Expressions, Id, Node};
use crate::finite::Nfa;
use crate::{Budget, Exhausted, PerState, StateId};

/// The most nodes in the result.
const MAX_SIZE: u64 = 50_000;

/// For each state, the label of its edge to each other state.
pub type Labels = PerState<BTreeMap<StateId, Id>>;

impl Expressions {
    /// Takes out first the state that adds least, as Delgado and Morais advise. `visit` sees each
    /// state as it goes, and the edges that are left; two new states after the others start and end.
    pub fn of_automaton(
        &mut self,
        nfa: &Nfa,
        budget: &mut Budget,
        mut visit: impl FnMut(&Self, StateId, &Labels),
    ) -> Result<Id, Exhausted> {
        let count = nfa.edges.len();
        let start = StateId::new(count);
        let end = StateId::new(count + 1);
        let [reached, alive] = nfa.useful();
        let mut left: BTreeSet<StateId> =
            nfa.edges.ids().filter(|&state| reached[state] && alive[state]).collect();
        // Each round looks at all states that are left, so this much is known to be needed.
        if 5 * (left.len() as u64).pow(2) > budget.left() {
            return Err(budget.give_up());
        }
        let mut edges = Vec::new();
        for &state in nfa.starts.iter().filter(|state| left.contains(state)) {
            edges.push((start, None, state));
        }
        for &from in &left {
            for &(label, to) in nfa.edges[from].iter().filter(|(_, to)| left.contains(to)) {
                edges.push((from, label, to));
            }
            if nfa.accepting[from] {
                edges.push((from, None, end));
            }
        }
        let mut graph = Graph {
            expressions: self,
            out: PerState::filled(BTreeMap::new(), count + 2),
            into: PerState::filled(BTreeSet::new(), count + 2),
        };
        for (from, label, to) in edges {
            budget.spend(20)?;
            let node = label.map_or(Node::Concat(Vec::new()), |t| Node::Set(vec![t]));
            let label = graph.expressions.add(node);
            graph.add_edge(from, label, to);
        }
        let mut weights: PerState<u64> = graph.out.ids().map(|state| graph.weight(state)).collect();
        loop {
            budget.spend(10 * left.len())?;
            let lightest = left.iter().copied().rev().min_by_key(|&state| weights[state]);
            let Some(state) = lightest else { break };
            left.remove(&state);
            let neighbours: BTreeSet<StateId> =
                graph.into[state].iter().chain(graph.out[state].keys()).copied().collect();
            graph.eliminate(state, budget)?;
            for &neighbour in neighbours.iter().filter(|neighbour| left.contains(neighbour)) {
                weights[neighbour] = graph.weight(neighbour);
            }
            visit(graph.expressions, state, &graph.out);
        }
        match graph.out[start].get(&end) {
            Some(&whole) => Ok(whole),
            None => Ok(self.nothing()),
        }
    }
}

/// An automaton with at most one edge between two states, and an expression on it.
struct Graph<'a> {
    expressions: &'a mut Expressions,
    out: Labels,
    into: PerState<BTreeSet<StateId>>,
}

impl Graph<'_> {
    /// Gives the edge's label, which is a union if there was an edge already.
    fn add_edge(&mut self, from: StateId, mut label: Id, to: StateId) -> Id {
        if let Some(&known) = self.out[from].get(&to) {
            label = self.expressions.union(&[known, label]);
        }
        self.out[from].insert(to, label);
        self.into[to].insert(from);
        label
    }

    /// By how much the labels grow in all, if the state is taken out.
    fn weight(&self, state: StateId) -> u64 {
        let size = |from: StateId, to: StateId| self.expressions.size(self.out[from][&to]);
        let sources = self.into[state].iter().filter(|&&from| from != state);
        let targets = self.out[state].keys().filter(|&&to| to != state);
        let source_count = sources.clone().count() as u64;
        let target_count = targets.clone().count() as u64;
        let size_in: u64 = sources.map(|&from| size(from, state)).sum();
        let size_out: u64 = targets.map(|&to| size(state, to)).sum();
        let size_of_loop =
            if self.out[state].contains_key(&state) { size(state, state) } else { 0 };
        size_in * target_count.saturating_sub(1)
            + size_out * source_count.saturating_sub(1)
            + size_of_loop * (source_count * target_count).saturating_sub(1)
    }

    fn eliminate(&mut self, state: StateId, budget: &mut Budget) -> Result<(), Exhausted> {
        let mut leaving = std::mem::take(&mut self.out[state]);
        let starred = leaving.remove(&state).map(|label| self.expressions.repeat(label, 0, None));
        for &to in leaving.keys() {
            self.into[to].remove(&state);
        }
        for from in std::mem::take(&mut self.into[state]) {
            let Some(arriving) = self.out[from].remove(&state) else { continue };
            for (&to, &label) in &leaving {
                let path = match starred {
                    Some(starred) => self.expressions.concat(&[arriving, starred, label]),
                    None => self.expressions.concat(&[arriving, label]),
                };
                let joined = self.add_edge(from, path, to);
                let size = self.expressions.size(joined);
                if size > MAX_SIZE {
                    return Err(budget.give_up());
                }
                budget.spend(20 + 4 * size as usize)?;
            }
        }
        Ok(())
    }
}
