//! Inputs on which a backtracking matcher takes polynomial time, after Weber and Seidl (1991).
//!
//! A *link* is two states `p` and `q`, and a word that leads from `p` to `p`, from `p` to `q`, and from `q`
//! to `q`. On `n` copies of the word, a run can pass from `p` to `q` at any copy. With `d` links one
//! after the other there are about `n^d` runs, each about `n` long, and a matcher that fails tries all.

use indexmap::IndexMap;
use rustc_hash::FxBuildHasher;

use super::runs::Positions;
use super::runs::Pumps;
use crate::finite::Nfa;
use crate::graph::{self, Components};
use crate::{Budget, Exhausted, StateId, Terminal};

/// The input is each part's prefix, then its pump many times; and last the suffix.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct PolynomialAttack {
    pub parts: Pumps,
    pub suffix: Vec<Terminal>,
}

impl PolynomialAttack {
    /// The power of the input's length that the time grows with.
    pub fn degree(&self) -> usize {
        self.parts.len() + 1
    }
}

#[derive(Clone)]
struct Link {
    from: StateId,
    to: StateId,
    pump: Vec<Terminal>,
}

impl Positions {
    /// The attack of the highest degree, or else the longest start of it on which every run can fail.
    pub fn polynomial_attack(
        &self,
        width: usize,
        budget: &mut Budget,
    ) -> Result<Option<PolynomialAttack>, Exhausted> {
        let nfa = &self.nfa();
        let mut parts = self.longest_pumps(budget)?;
        while !parts.is_empty() {
            let mut pumped = nfa.clone();
            for (prefix, pump) in &parts {
                pumped = pumped.after_pumping(prefix, pump, budget)?;
            }
            if let Some(suffix) = pumped.shortest_rejected(width, budget)? {
                return Ok(Some(PolynomialAttack { parts, suffix }));
            }
            parts.pop();
        }
        Ok(None)
    }

    /// Those of the longest chain of links, whether or not the input can then fail.
    pub fn longest_pumps(&self, budget: &mut Budget) -> Result<Pumps, Exhausted> {
        let nfa = &self.nfa();
        let mut parts = Vec::new();
        let mut at = StateId::FIRST;
        for Link { from, to, pump } in longest_chain(nfa, budget)? {
            let prefix = word_between(nfa, [at], [from], budget)?;
            parts.push((prefix.expect("a link is reached from the last"), pump));
            at = to;
        }
        Ok(parts)
    }
}

fn longest_chain(nfa: &Nfa, budget: &mut Budget) -> Result<Vec<Link>, Exhausted> {
    let edges: Vec<Vec<usize>> =
        nfa.edges.iter().map(|out| out.iter().map(|(_, to)| to.index()).collect()).collect();
    let components = Components::new(&edges);
    // A loop comes after those that it leads to.
    let loops: Vec<&[usize]> = components
        .iter()
        .filter(|states| states.len() > 1 || edges[states[0]].contains(&states[0]))
        .collect();
    let mut chains: Vec<Vec<Link>> = Vec::new();
    for states in &loops {
        budget.spend(edges.len() + loops.len())?;
        let is_reached = graph::reach(&edges, [states[0]]);
        let mut later: Vec<usize> =
            (0..chains.len()).filter(|&other| is_reached[loops[other][0]]).collect();
        later.sort_by_key(|&other| std::cmp::Reverse(chains[other].len()));
        let mut best = later.first().map_or(Vec::new(), |&other| chains[other].clone());
        for &other in
            later.iter().take_while(|&&other| chains[other].len() == chains[later[0]].len())
        {
            if let Some(link) = link_between(nfa, states, loops[other], budget)? {
                best = [&[link], &chains[other][..]].concat();
                break;
            }
        }
        chains.push(best);
    }
    Ok(chains.into_iter().max_by_key(Vec::len).unwrap_or_default())
}

fn link_between(
    nfa: &Nfa,
    first: &[usize],
    second: &[usize],
    budget: &mut Budget,
) -> Result<Option<Link>, Exhausted> {
    for from in first.iter().map(|&state| StateId::new(state)) {
        for to in second.iter().map(|&state| StateId::new(state)) {
            if let Some(pump) = word_between(nfa, [from, from, to], [from, to, to], budget)? {
                return Ok(Some(Link { from, to, pump }));
            }
        }
    }
    Ok(None)
}

/// A shortest word that leads from each state of `start` to that of `goal`. The automaton has no ε-moves.
fn word_between<const N: usize>(
    nfa: &Nfa,
    start: [StateId; N],
    goal: [StateId; N],
    budget: &mut Budget,
) -> Result<Option<Vec<Terminal>>, Exhausted> {
    let mut seen: IndexMap<[StateId; N], Option<(usize, Terminal)>, FxBuildHasher> =
        IndexMap::from_iter([(start, None)]);
    let mut next = 0;
    while let Some((&states, _)) = seen.get_index(next) {
        if states == goal {
            let mut word = Vec::new();
            while let Some((parent, t)) = seen[next] {
                word.push(t);
                next = parent;
            }
            word.reverse();
            return Ok(Some(word));
        }
        for on_one in nfa.edges[states[0]].chunk_by(|a, b| a.0 == b.0) {
            let Some(t) = on_one[0].0 else { continue };
            let mut tuples = vec![states];
            for run in 0..N {
                let out = &nfa.edges[states[run]];
                let targets = out[out.partition_point(|edge| edge.0 < Some(t))..]
                    .iter()
                    .take_while(|edge| edge.0 == Some(t));
                budget.spend(4 + 12 * tuples.len() * targets.clone().count())?;
                for mut tuple in std::mem::take(&mut tuples) {
                    for &(_, to) in targets.clone() {
                        tuple[run] = to;
                        tuples.push(tuple);
                    }
                }
            }
            for tuple in tuples {
                seen.entry(tuple).or_insert(Some((next, t)));
            }
        }
        next += 1;
    }
    Ok(None)
}
