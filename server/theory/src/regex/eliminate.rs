//! From an automaton to an expression, by state elimination.

use std::collections::{BTreeMap, BTreeSet};

use super::{Expressions, Id, Node};
use crate::finite::Nfa;
use crate::{Budget, Exhausted};

/// The most nodes in the result.
const MAX_SIZE: u64 = 50_000;

impl Expressions {
    /// Takes out first the state that adds least, as Delgado and Morais advise. `visit` sees each
    /// state as it goes, and the edges that are left; two new states after the others start and end.
    pub fn of_automaton(
        &mut self,
        nfa: &Nfa,
        budget: &mut Budget,
        mut visit: impl FnMut(&Self, usize, &[BTreeMap<usize, Id>]),
    ) -> Result<Id, Exhausted> {
        let start = nfa.edges.len();
        let end = nfa.edges.len() + 1;
        let [reached, alive] = nfa.useful();
        let mut left: BTreeSet<usize> =
            (0..start).filter(|&state| reached[state] && alive[state]).collect();
        let mut out = vec![BTreeMap::<usize, Id>::new(); end + 1];
        let mut into = vec![BTreeSet::<usize>::new(); end + 1];
        let join = |this: &mut Self,
                    out: &mut [BTreeMap<usize, Id>],
                    into: &mut [BTreeSet<usize>],
                    from: usize,
                    to: usize,
                    label: Id| {
            let label = out[from].get(&to).map_or(label, |&known| this.union(&[known, label]));
            out[from].insert(to, label);
            into[to].insert(from);
            this.size(label)
        };
        let entries = nfa
            .starts
            .iter()
            .filter(|state| left.contains(state))
            .map(|&state| (start, None, state));
        let own = left.iter().flat_map(|&from| {
            nfa.edges[from]
                .iter()
                .filter(|edge| left.contains(&edge.1))
                .map(move |&(label, to)| (from, label, to))
                .chain(nfa.accepting[from].then_some((from, None, end)))
        });
        for (from, label, to) in entries.chain(own) {
            budget.spend(20)?;
            let label = self.add(label.map_or(Node::Concat(Vec::new()), |t| Node::Set(vec![t])));
            join(self, &mut out, &mut into, from, to, label);
        }
        loop {
            budget.spend(10 * left.len())?;
            let weight = |&state: &usize| {
                let ins = into[state].iter().filter(|&&from| from != state);
                let outs = out[state].iter().filter(|(to, _)| **to != state);
                let m = ins.clone().count() as u64;
                let n = outs.clone().count() as u64;
                let own = out[state].get(&state).map_or(0, |&id| self.size(id));
                ins.map(|&from| self.size(out[from][&state])).sum::<u64>() * n.saturating_sub(1)
                    + outs.map(|(_, &id)| self.size(id)).sum::<u64>() * m.saturating_sub(1)
                    + own * (m * n).saturating_sub(1)
            };
            let Some(state) = left.iter().copied().rev().min_by_key(weight) else { break };
            left.remove(&state);
            let mut leaving = std::mem::take(&mut out[state]);
            let around = leaving.remove(&state).map(|own| self.repeat(own, 0, None));
            for &to in leaving.keys() {
                into[to].remove(&state);
            }
            for from in std::mem::take(&mut into[state]) {
                let Some(arriving) = out[from].remove(&state) else { continue };
                for (&to, &label) in &leaving {
                    let path = self.concat(
                        &[arriving].into_iter().chain(around).chain([label]).collect::<Vec<_>>(),
                    );
                    let size = join(self, &mut out, &mut into, from, to, path);
                    budget.spend(if size > MAX_SIZE {
                        usize::MAX
                    } else {
                        20 + 4 * size as usize
                    })?;
                }
            }
            visit(self, state, &out);
        }
        Ok(out[start].get(&end).copied().unwrap_or_else(|| self.nothing()))
    }
}
