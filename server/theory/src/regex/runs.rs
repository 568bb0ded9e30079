//! Exact questions about the runs of an automaton: whether a word has two, and whether a word can
//! have exponentially many (Weber and Seidl, 1991).

use indexmap::{IndexMap, IndexSet};
use rustc_hash::FxBuildHasher;

use crate::finite::{Dfa, Nfa};
use crate::graph::Components;
use crate::{Budget, Exhausted, PerState, StateId, Terminal};

/// An automaton without its ε-moves, which remembers where two of their paths became one.
pub struct Positions {
    /// Sorted for each state.
    moves: PerState<Vec<Move>>,
    /// In how many ways each state accepts, up to 2.
    accepts: PerState<u8>,
}

#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
struct Move {
    terminal: Terminal,
    to: StateId,
    /// Whether two paths of ε-moves lead to it.
    is_doubled: bool,
}

/// A backtracking matcher takes exponential time on the prefix, the pump many times, and the suffix.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Attack {
    pub prefix: Vec<Terminal>,
    pub pump: Vec<Terminal>,
    pub suffix: Vec<Terminal>,
}

/// Each prefix with the pump that follows it.
pub type Pumps = Vec<Pump>;
type Pump = (Vec<Terminal>, Vec<Terminal>);

/// The states of two runs on one word, and whether they have differed.
type Pair = (StateId, StateId, bool);

const START: Pair = (StateId::FIRST, StateId::FIRST, false);

/// Counts the paths of ε-moves from a state, up to 2 for each state that they reach.
pub(super) struct EpsilonPaths<'a> {
    nfa: &'a Nfa,
    may_loop: bool,
    reached: Vec<StateId>,
    count: PerState<u8>,
    is_on_path: PerState<bool>,
}

impl<'a> EpsilonPaths<'a> {
    pub fn new(nfa: &'a Nfa, may_loop: bool) -> Self {
        EpsilonPaths {
            nfa,
            may_loop,
            reached: Vec::new(),
            count: PerState::filled(0, nfa.edges.len()),
            is_on_path: PerState::filled(false, nfa.edges.len()),
        }
    }

    /// The states of the last search, each with the number of paths to it.
    pub fn found(&self) -> impl Iterator<Item = (StateId, u8)> + '_ {
        self.reached.iter().map(|&state| (state, self.count[state]))
    }

    /// A depth-first search that enters each state at most twice. A label that `passes` reads nothing.
    pub fn search(
        &mut self,
        from: StateId,
        passes: impl Fn(Terminal) -> bool,
        budget: &mut Budget,
    ) -> Result<(), Exhausted> {
        for state in self.reached.drain(..) {
            self.count[state] = 0;
        }
        let mut todo = vec![(from, true)];
        while let Some((state, entering)) = todo.pop() {
            budget.spend(2 + self.nfa.edges[state].len())?;
            if !entering {
                self.is_on_path[state] = false;
            } else if self.count[state] < 2 && (self.may_loop || !self.is_on_path[state]) {
                if self.count[state] == 0 {
                    self.reached.push(state);
                }
                self.count[state] += 1;
                self.is_on_path[state] = true;
                todo.push((state, false));
                for &(label, to) in self.nfa.edges[state].iter().rev() {
                    if label.is_none_or(&passes) {
                        todo.push((to, true));
                    }
                }
            }
        }
        Ok(())
    }
}

impl Positions {
    /// With `may_loop`, a path may go round a loop that reads nothing; matchers do not.
    pub fn new(nfa: &Nfa, may_loop: bool, budget: &mut Budget) -> Result<Positions, Exhausted> {
        // The states that are kept: the start, and those that a terminal leads to.
        let mut kept: IndexSet<StateId, FxBuildHasher> =
            nfa.starts.iter().copied().take(1).collect();
        let mut positions = Positions { moves: PerState::default(), accepts: PerState::default() };
        let mut paths = EpsilonPaths::new(nfa, may_loop);
        let [_, alive] = nfa.useful();
        while let Some(&from) = kept.get_index(positions.moves.len()) {
            paths.search(from, |_| false, budget)?;
            let mut moves = Vec::new();
            let mut accepts = 0;
            for &state in &paths.reached {
                for &(label, to) in &nfa.edges[state] {
                    if let Some(terminal) = label
                        && alive[to]
                    {
                        let to = StateId::new(kept.insert_full(to).0);
                        moves.push(Move { terminal, to, is_doubled: paths.count[state] > 1 });
                    }
                }
                if nfa.accepting[state] {
                    accepts = u8::min(accepts + paths.count[state], 2);
                }
            }
            moves.sort_unstable();
            positions.moves.push(moves);
            positions.accepts.push(accepts);
        }
        Ok(positions)
    }

    pub fn nfa(&self) -> Nfa {
        let edge = |step: &Move| (Some(step.terminal), step.to);
        Nfa {
            starts: vec![StateId::FIRST],
            accepting: self.accepts.iter().map(|&ways| ways > 0).collect(),
            edges: self.moves.iter().map(|moves| moves.iter().map(edge).collect()).collect(),
        }
    }

    /// The steps of two runs together, and whether each step makes them differ.
    fn steps(&self, p: StateId, q: StateId) -> impl Iterator<Item = (Terminal, Pair)> + '_ {
        let others = &self.moves[q];
        self.moves[p].iter().enumerate().flat_map(move |(i, one)| {
            let first = others.partition_point(|other| other.terminal < one.terminal);
            let on_same_terminal =
                (first..others.len()).take_while(|&j| others[j].terminal == one.terminal);
            on_same_terminal.map(move |j| {
                let differs = p != q || i != j || one.is_doubled;
                (one.terminal, (one.to.min(others[j].to), one.to.max(others[j].to), differs))
            })
        })
    }

    /// A shortest word that leads from one pair to a pair that passes the test.
    fn search(
        &self,
        start: Pair,
        is_goal: impl Fn(Pair) -> bool,
        budget: &mut Budget,
    ) -> Result<Option<Vec<Terminal>>, Exhausted> {
        let mut pairs: IndexMap<Pair, Option<(usize, Terminal)>, FxBuildHasher> =
            IndexMap::from_iter([(start, None)]);
        let mut next = 0;
        while let Some((&pair @ (p, q, differed), _)) = pairs.get_index(next) {
            if is_goal(pair) {
                let mut word = Vec::new();
                while let Some((parent, t)) = pairs[next] {
                    word.push(t);
                    next = parent;
                }
                word.reverse();
                return Ok(Some(word));
            }
            for (t, (one, other, differs)) in self.steps(p, q) {
                budget.spend(12)?;
                pairs.entry((one, other, differed || differs)).or_insert(Some((next, t)));
            }
            next += 1;
        }
        Ok(None)
    }

    /// A shortest word with two accepting runs; with none, the automaton is unambiguous.
    ///
    /// Two such runs read the same terminals, so they are one path through the pairs of states, all
    /// of which are searched. They differ in a move, or in the ε-moves that lead to one, and the pair
    /// remembers that; or else in the ε-moves at the end, and the state then accepts in two ways.
    pub fn ambiguous_word(&self, budget: &mut Budget) -> Result<Option<Vec<Terminal>>, Exhausted> {
        let accepts_twice = |(p, q, differed): Pair| {
            let ways_needed = if differed { 1 } else { 2 };
            self.accepts[p] >= ways_needed && self.accepts[q] >= ways_needed
        };
        self.search(START, accepts_twice, budget)
    }

    /// A state with two different loops on one word, and a suffix on which every run then fails.
    pub fn attack(&self, width: usize, budget: &mut Budget) -> Result<Option<Attack>, Exhausted> {
        for state in self.states_with_two_loops(budget)? {
            let Some((prefix, pump)) = self.pump_at(state, budget)? else { continue };
            let pumped = self.nfa().after_pumping(&prefix, &pump, budget)?;
            if let Some(suffix) = pumped.shortest_rejected(width, budget)? {
                return Ok(Some(Attack { prefix, pump, suffix }));
            }
        }
        Ok(None)
    }

    /// The first few prefixes and pumps that have two runs, whether or not the input can then fail.
    pub fn pumps(&self, budget: &mut Budget) -> Result<Vec<Pumps>, Exhausted> {
        const MOST: usize = 6;
        let mut found = Vec::new();
        for state in self.states_with_two_loops(budget)?.into_iter().take(MOST) {
            found.extend(self.pump_at(state, budget)?.map(|one| vec![one]));
        }
        Ok(found)
    }

    /// A word that leads to the state, and one that leads from it to it in two ways.
    fn pump_at(&self, state: StateId, budget: &mut Budget) -> Result<Option<Pump>, Exhausted> {
        let together = (state, state, false);
        let prefix = self.search(START, |pair| pair == together, budget)?;
        let pump = self.search(together, |pair| pair == (state, state, true), budget)?;
        Ok(prefix.zip(pump))
    }

    /// The states at which two runs can part, and meet there again.
    fn states_with_two_loops(
        &self,
        budget: &mut Budget,
    ) -> Result<IndexSet<StateId, FxBuildHasher>, Exhausted> {
        // Each state's pair with itself has the state's own number.
        let mut pairs: IndexSet<(StateId, StateId), FxBuildHasher> =
            self.moves.ids().map(|state| (state, state)).collect();
        let mut edges = Vec::<Vec<usize>>::new();
        let mut partings = Vec::new();
        while let Some(&(p, q)) = pairs.get_index(edges.len()) {
            let mut out = Vec::new();
            for (_, (one, other, differs)) in self.steps(p, q) {
                budget.spend(12)?;
                let target = pairs.insert_full((one, other)).0;
                out.push(target);
                if p == q && differs {
                    partings.push((p, target));
                }
            }
            edges.push(out);
        }
        let components = Components::new(&edges);
        partings.retain(|&(state, target)| components.of[state.index()] == components.of[target]);
        Ok(partings.into_iter().map(|(state, _)| state).collect())
    }
}

impl Nfa {
    /// The automaton that starts in all the states that the prefix and any number of pumps lead to.
    pub(super) fn after_pumping(
        self,
        prefix: &[Terminal],
        pump: &[Terminal],
        budget: &mut Budget,
    ) -> Result<Nfa, Exhausted> {
        let mut nfa = self;
        let mut reached = IndexSet::<Vec<StateId>, FxBuildHasher>::default();
        let mut word = [prefix, pump].concat();
        loop {
            let mut last = Vec::new();
            nfa.run(&word, budget, |states| last = states.to_vec())?;
            if !reached.insert(last.clone()) {
                break;
            }
            nfa.starts = last;
            word = pump.to_vec();
        }
        nfa.starts = reached.into_iter().flatten().collect();
        Ok(nfa)
    }

    /// Tries the shortest words first, so that it seldom needs the whole subset construction.
    pub fn shortest_rejected(
        &self,
        width: usize,
        budget: &mut Budget,
    ) -> Result<Option<Vec<Terminal>>, Exhausted> {
        for word in [Vec::new()].into_iter().chain((0..width).map(|t| vec![Terminal::new(t)])) {
            if !self.run(&word, budget, |_| {})? {
                return Ok(Some(word));
            }
        }
        Ok(Dfa::of_subsets(self, width, budget)?.0.shortest(false))
    }
}
