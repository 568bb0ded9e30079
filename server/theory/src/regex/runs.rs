//! Exact questions about the runs of an automaton: whether a word has two, and whether a word can
//! have exponentially many (Weber and Seidl, 1991).

use indexmap::{IndexMap, IndexSet};
use rustc_hash::FxBuildHasher;

use crate::finite::{Dfa, Nfa};
use crate::graph::Components;
use crate::{Budget, Exhausted, Terminal};

/// An automaton without its ε-moves, which remembers where two of their paths became one.
pub struct Positions {
    /// For each state, sorted: a terminal, its target, and whether it is reached in two ways.
    moves: Vec<Vec<(Terminal, usize, bool)>>,
    /// In how many ways each state accepts, up to 2.
    accepts: Vec<u8>,
}

/// A backtracking matcher takes exponential time on the prefix, the pump many times, and the suffix.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Attack {
    pub prefix: Vec<Terminal>,
    pub pump: Vec<Terminal>,
    pub suffix: Vec<Terminal>,
}

/// The states of two runs on one word, and whether they have differed.
type Pair = (usize, usize, bool);

impl Positions {
    /// With `loops`, a path may go round a loop that reads nothing; matchers do not.
    pub fn new(nfa: &Nfa, loops: bool, budget: &mut Budget) -> Result<Positions, Exhausted> {
        let mut states: IndexSet<usize, FxBuildHasher> =
            nfa.starts.iter().copied().take(1).collect();
        let mut positions = Positions { moves: Vec::new(), accepts: Vec::new() };
        let mut visits = vec![0u8; nfa.edges.len()];
        let mut open = vec![false; nfa.edges.len()];
        let [_, alive] = nfa.useful();
        while let Some(&from) = states.get_index(positions.moves.len()) {
            let mut todo = vec![(from, true)];
            let mut reached = Vec::new();
            while let Some((state, entering)) = todo.pop() {
                budget.spend(2 + nfa.edges[state].len())?;
                if !entering {
                    open[state] = false;
                } else if visits[state] < 2 && (loops || !open[state]) {
                    if visits[state] == 0 {
                        reached.push(state);
                    }
                    visits[state] += 1;
                    open[state] = true;
                    todo.push((state, false));
                    todo.extend(
                        nfa.edges[state]
                            .iter()
                            .rev()
                            .filter(|edge| edge.0.is_none())
                            .map(|edge| (edge.1, true)),
                    );
                }
            }
            let mut moves = Vec::new();
            for &state in &reached {
                let letters = nfa.edges[state].iter().filter(|edge| alive[edge.1]);
                moves.extend(letters.filter_map(|&(label, to)| {
                    Some((label?, states.insert_full(to).0, visits[state] > 1))
                }));
            }
            moves.sort_unstable();
            positions.moves.push(moves);
            positions.accepts.push(
                reached
                    .iter()
                    .filter(|&&state| nfa.accepting[state])
                    .fold(0, |sum, &state| (sum + visits[state]).min(2)),
            );
            for &state in reached.iter() {
                visits[state] = 0;
            }
        }
        Ok(positions)
    }

    pub fn nfa(&self) -> Nfa {
        let edges =
            self.moves.iter().map(|moves| moves.iter().map(|&(t, to, _)| (Some(t), to)).collect());
        Nfa {
            starts: vec![0],
            accepting: self.accepts.iter().map(|&ways| ways > 0).collect(),
            edges: edges.collect(),
        }
    }

    /// The steps of two runs together, and whether each step makes them differ.
    fn steps(&self, p: usize, q: usize) -> impl Iterator<Item = (Terminal, Pair)> + '_ {
        self.moves[p].iter().enumerate().flat_map(move |(i, &(t, one, twice))| {
            let from = self.moves[q].partition_point(|other| other.0 < t);
            let same = self.moves[q]
                .iter()
                .enumerate()
                .skip(from)
                .take_while(move |(_, other)| other.0 == t);
            same.map(move |(j, &(_, other, _))| {
                (t, (one.min(other), one.max(other), p != q || i != j || twice))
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
                let back = std::iter::successors(pairs[next], |&(parent, _)| pairs[parent]);
                return Ok(Some(
                    back.map(|(_, t)| t).collect::<Vec<_>>().into_iter().rev().collect(),
                ));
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
        self.search(
            (0, 0, false),
            |(p, q, differed)| self.accepts[p].min(self.accepts[q]) > u8::from(!differed),
            budget,
        )
    }

    /// A state with two different loops on one word, and a suffix on which every run then fails.
    pub fn attack(&self, width: usize, budget: &mut Budget) -> Result<Option<Attack>, Exhausted> {
        let mut pairs: IndexSet<(usize, usize), FxBuildHasher> =
            (0..self.moves.len()).map(|state| (state, state)).collect();
        let mut edges = Vec::<Vec<usize>>::new();
        let mut partings = Vec::new();
        while let Some(&(p, q)) = pairs.get_index(edges.len()) {
            let mut out = Vec::new();
            for (_, (one, other, differs)) in self.steps(p, q) {
                budget.spend(12)?;
                out.push(pairs.insert_full((one, other)).0);
                if p == q && differs {
                    partings.push((p, out[out.len() - 1]));
                }
            }
            edges.push(out);
        }
        let components = Components::new(&edges);
        for state in partings
            .into_iter()
            .filter(|&(p, to)| components.of[p] == components.of[to])
            .map(|(p, _)| p)
            .collect::<IndexSet<_, FxBuildHasher>>()
        {
            let prefix =
                self.search((0, 0, false), |pair| pair == (state, state, false), budget)?;
            let Some((prefix, pump)) = prefix.zip(self.search(
                (state, state, false),
                |pair| pair == (state, state, true),
                budget,
            )?) else {
                continue;
            };
            // All the states that any number of pumps can lead to.
            let mut nfa = self.nfa();
            let mut reached = IndexSet::<Vec<u32>, FxBuildHasher>::default();
            let mut word = [&prefix[..], &pump].concat();
            loop {
                let mut last = Vec::new();
                nfa.run(&std::mem::replace(&mut word, pump.clone()), budget, |states| {
                    last = states.to_vec()
                })?;
                nfa.starts = last.iter().map(|&state| state as usize).collect();
                if !reached.insert(last) {
                    break;
                }
            }
            nfa.starts = reached.into_iter().flatten().map(|state| state as usize).collect();
            if let Some(suffix) = nfa.shortest_rejected(width, budget)? {
                return Ok(Some(Attack { prefix, pump, suffix }));
            }
        }
        Ok(None)
    }
}

impl Nfa {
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
