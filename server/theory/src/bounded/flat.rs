//! A DFA in which no live state is on two circles, so that the counts of its edges tell a word.

use indexmap::IndexMap;
use rustc_hash::FxBuildHasher;

use super::semilinear::Vector;
use crate::finite::{Approximation, Dfa};
use crate::graph::Components;
use crate::{
    Body, Budget, Exhausted, Grammar, Nonterminal, PerState, StateId, Symbol, Terminal, operations,
    triples,
};

/// The most edges that are counted, and the longest word that is spelled.
const MAX_DIMENSIONS: usize = 60;
const MAX_LENGTH: usize = 100_000;

pub(super) struct Flat {
    dfa: Dfa,
    /// The edges to live states. One that stays on a circle comes first.
    edges: PerState<Vec<(Terminal, StateId)>>,
    /// The edges out of the states that leave a choice, each with its dimension.
    counted: IndexMap<(StateId, Terminal), usize, FxBuildHasher>,
}

impl Flat {
    /// One that accepts every sentence of two reduced grammars, if their approximation is flat.
    pub fn around(pair: [&Grammar; 2], budget: &mut Budget) -> Result<Option<Flat>, Exhausted> {
        let union = operations::union(&pair);
        let nfa =
            Approximation::new(union.clone()).automaton(&[Symbol::N(union.start())], 0, budget)?;
        let dfa = Dfa::of_subsets(&nfa, union.terminal_count(), budget)?.0.minimal(budget)?;
        let live = |state| dfa.moves(state).filter(|&(_, to)| !dfa.is_trap(to)).collect();
        budget.spend(dfa.len() * dfa.width.pow(2))?;
        let mut edges: PerState<Vec<(Terminal, StateId)>> = dfa.states().map(live).collect();
        let targets = |out: &Vec<(Terminal, StateId)>| {
            out.iter().map(|edge| edge.1.index()).collect::<Vec<_>>()
        };
        let circles = Components::new(&edges.iter().map(targets).collect::<Vec<_>>());
        let mut counted = IndexMap::default();
        for state in dfa.states() {
            let leaves = |edge: &(Terminal, StateId)| {
                circles.of[edge.1.index()] != circles.of[state.index()]
            };
            let out = &mut edges[state];
            out.sort_by_key(leaves);
            if out.get(1).is_some_and(|second| !leaves(second)) {
                return Ok(None);
            }
            if out.len() + usize::from(dfa.accepting[state]) > 1 {
                for &(t, _) in out.iter() {
                    counted.insert((state, t), counted.len());
                }
            }
        }
        Ok((counted.len() <= MAX_DIMENSIONS).then_some(Flat { dfa, edges, counted }))
    }

    /// There is at least one, so that a vector has digits.
    pub fn dimensions(&self) -> usize {
        self.counted.len().max(1)
    }

    /// The grammar of the sentences' runs, and for each of its terminals the vector of that edge.
    pub fn runs(
        &self,
        grammar: &Grammar,
        budget: &mut Budget,
    ) -> Result<(Grammar, Vec<Vector>), Exhausted> {
        let (product, triples) = operations::intersection(grammar, &self.dfa, budget)?;
        let of =
            |n: Nonterminal| -> Option<&triples::Triple> { triples.get(n.index().checked_sub(1)?) };
        let count = self.counted.len();
        let runs = product.with_bodies(count, |id, body| {
            let mut state = of(product[id].head).map_or(StateId::FIRST, |triple| triple.0);
            let mut edges = Body::new();
            for &symbol in body {
                match symbol {
                    Symbol::N(n) => {
                        edges.push(symbol);
                        state = of(n).map_or(state, |triple| triple.2);
                    }
                    Symbol::T(t) => {
                        edges.extend(
                            self.counted
                                .get(&(state, t))
                                .map(|&edge| Symbol::T(Terminal::new(edge))),
                        );
                        state = self.dfa.next(state, t);
                    }
                }
            }
            edges
        });
        let unit =
            |edge: usize| (0..self.dimensions()).map(|other| u32::from(other == edge)).collect();
        Ok((runs, (0..count).map(unit).collect()))
    }

    /// The word with these counts, unless it is too long.
    pub fn word(&self, mut counts: Vector) -> Option<Vec<Terminal>> {
        let mut word = Vec::new();
        let mut state = StateId::FIRST;
        while word.len() <= MAX_LENGTH {
            let is_due = |&&(t, _): &&(Terminal, StateId)| {
                self.counted.get(&(state, t)).is_none_or(|&edge| counts[edge] > 0)
            };
            let Some(&(t, to)) = self.edges[state].iter().find(is_due) else { return Some(word) };
            if let Some(&edge) = self.counted.get(&(state, t)) {
                counts[edge] -= 1;
            }
            word.push(t);
            state = to;
        }
        None
    }
}
