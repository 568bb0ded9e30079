//! Slow inputs for expressions whose automaton does not show them: those with look-around, which a
//! matcher decides on the spot, and those with large counts. The pumps are taken from a looser
//! expression. An input counts only once the matcher's steps on it have been seen to grow.

use std::collections::VecDeque;

use indexmap::IndexMap;
use rustc_hash::{FxBuildHasher, FxHashSet};

use super::looks::Test;
use super::runs::{EpsilonPaths, Pumps};
use super::{Expressions, Id, Node};
use crate::finite::Nfa;
use crate::{Budget, Exhausted, StateId, Terminal};

/// A count from here on is as slow as no bound at all.
const LARGE_COUNT: u32 = 10;
/// The most suffixes that are tried for one way to pump.
const MAX_SUFFIXES: usize = 100;

/// How the steps must grow with the number of pumps.
#[derive(Clone, Copy)]
pub enum Growth {
    Exponential,
    Degree(usize),
}

impl Growth {
    /// A number of pumps, and the least factor between the steps for that and for twice as many.
    fn test(self) -> (usize, f64) {
        match self {
            Growth::Exponential => (10, 100.0),
            Growth::Degree(degree) => (40, 0.7 * 2f64.powi(degree as i32)),
        }
    }
}

/// Each expression without its look-around.
pub struct Loosened {
    pub expressions: Expressions,
    /// By id: with the bounds of its large counts, and without.
    forms: [Vec<Id>; 2],
}

impl Loosened {
    pub fn new(original: &Expressions) -> Loosened {
        let mut expressions = original.clone();
        let mut forms = [Vec::new(), Vec::new()];
        for (loose, drops_bounds) in forms.iter_mut().zip([false, true]) {
            for old in original.ids() {
                let of = |id: &Id| loose[id.index()];
                let node = match &original[old] {
                    Node::Look { .. } => Node::Concat(Vec::new()),
                    Node::Concat(parts) => Node::Concat(parts.iter().map(of).collect()),
                    Node::Union(parts) => Node::Union(parts.iter().map(of).collect()),
                    Node::Named(rule, inner) => Node::Named(*rule, of(inner)),
                    &Node::Repeat { ref inner, min, max } => {
                        let is_kept = |&max: &u32| !drops_bounds || max - min < LARGE_COUNT;
                        Node::Repeat { inner: of(inner), min, max: max.filter(is_kept) }
                    }
                    other => other.clone(),
                };
                loose.push(expressions.add(node));
            }
        }
        Loosened { expressions, forms }
    }

    pub fn of(&self, id: Id, drops_bounds: bool) -> Id {
        self.forms[usize::from(drops_bounds)][id.index()]
    }
}

/// Counts the steps of a backtracking matcher.
pub struct Matcher {
    /// A move on the terminal `width + i` is test `i`.
    nfa: Nfa,
    tests: Vec<Test>,
    width: usize,
}

/// What a matcher does on one input.
struct Effort {
    steps: f64,
    matches: bool,
    /// Where it is in the end.
    states: Vec<StateId>,
}

impl Matcher {
    pub fn new(expressions: &Expressions, id: Id, budget: &mut Budget) -> Result<Self, Exhausted> {
        let (nfa, tests) = expressions.with_tests(id, budget)?;
        Ok(Matcher { nfa, tests, width: expressions.width })
    }

    /// These pumps, or others of one letter, with a suffix that makes the input fail slowly.
    pub fn confirm(
        &self,
        pumps: &Pumps,
        growth: Growth,
        budget: &mut Budget,
    ) -> Result<Option<(Pumps, Vec<Terminal>)>, Exhausted> {
        let mut variants = vec![pumps.clone()];
        for t in (0..self.width).map(Terminal::new) {
            let like = |word: &[Terminal], pump: &[Terminal]| -> Vec<Terminal> {
                word.iter().map(|&old| if old == pump[0] { t } else { old }).collect()
            };
            variants.push(
                pumps.iter().map(|(prefix, pump)| (like(prefix, pump), like(pump, pump))).collect(),
            );
        }
        for variant in variants {
            if let Some(suffix) = self.slow_suffix(&variant, growth, budget)? {
                return Ok(Some((variant, suffix)));
            }
        }
        Ok(None)
    }

    /// Breadth first. Suffixes that leave the matcher and its tests in the same states count once.
    fn slow_suffix(
        &self,
        pumps: &Pumps,
        growth: Growth,
        budget: &mut Budget,
    ) -> Result<Option<Vec<Terminal>>, Exhausted> {
        let (times, factor) = growth.test();
        let input = |times: usize, suffix: &[Terminal]| -> Vec<Terminal> {
            let pumped =
                pumps.iter().flat_map(|(prefix, pump)| [prefix.clone(), pump.repeat(times)]);
            pumped.flatten().chain(suffix.iter().copied()).collect()
        };
        let mut seen = FxHashSet::default();
        let mut todo = VecDeque::from([Vec::new()]);
        while let Some(suffix) = todo.pop_front().filter(|_| seen.len() < MAX_SUFFIXES) {
            let text = input(times, &suffix);
            let short = self.effort(&text, budget)?;
            let after = |test: &Test| text.iter().fold(StateId::FIRST, |s, &t| test.dfa.next(s, t));
            if !seen.insert((short.states, self.tests.iter().map(after).collect::<Vec<_>>())) {
                continue;
            }
            if !short.matches {
                let long = self.effort(&input(2 * times, &suffix), budget)?;
                if !long.matches && long.steps >= factor * short.steps {
                    return Ok(Some(suffix));
                }
            }
            todo.extend((0..self.width).map(|t| [&suffix[..], &[Terminal::new(t)]].concat()));
        }
        Ok(None)
    }

    /// On an input that fails, a matcher follows every path, so its steps are their number.
    fn effort(&self, input: &[Terminal], budget: &mut Budget) -> Result<Effort, Exhausted> {
        budget.spend(self.nfa.edges.len() / 4)?;
        let mut paths = EpsilonPaths::new(&self.nfa, false);
        let mut runs: IndexMap<StateId, f64, FxBuildHasher> =
            IndexMap::from_iter([(StateId::FIRST, 1.0)]);
        let mut effort = Effort { steps: 0.0, matches: false, states: Vec::new() };
        for position in 0..=input.len() {
            if runs.is_empty() {
                break;
            }
            budget.spend(self.tests.len() * input.len() / 2)?;
            let holds: Vec<bool> =
                self.tests.iter().map(|test| test.holds(input, position)).collect();
            let passes = |t: Terminal| t.index() >= self.width && holds[t.index() - self.width];
            for (from, count) in std::mem::take(&mut runs) {
                effort.steps += count;
                paths.search(from, passes, budget)?;
                for (state, ways) in paths.found() {
                    let Some(&t) = input.get(position) else {
                        effort.matches |= self.nfa.accepting[state];
                        effort.states.push(state);
                        continue;
                    };
                    for &(_, to) in self.nfa.edges[state].iter().filter(|edge| edge.0 == Some(t)) {
                        *runs.entry(to).or_default() += count * f64::from(ways);
                    }
                }
            }
        }
        effort.states.sort_unstable();
        effort.states.dedup();
        Ok(effort)
    }
}
