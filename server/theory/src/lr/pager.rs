//! A small LR(1) automaton, after Pager, "A Practical General Method for Constructing LR(k)
//! Parsers" (1977): states with one core are merged only when they are weakly compatible, which
//! cannot make a conflict that the canonical automaton lacks.

use std::collections::BTreeSet;

use super::Automaton;
use super::lr1::Lr1State;
use crate::first::First;
use crate::{Budget, Exhausted, PerState, StateId, TerminalSet};

impl Automaton {
    /// Splits this LR(0) automaton so that its LALR(1) lookaheads have a conflict only if the
    /// grammar is not LR(1).
    pub fn split(&self, budget: &mut Budget) -> Result<Automaton, Exhausted> {
        let first = First::new(&self.grammar);
        let mut states = PerState(vec![Lr1State::start()]);
        let mut by_core: PerState<Vec<StateId>> = PerState::filled(Vec::new(), self.states.len());
        let mut todo = BTreeSet::from([StateId::FIRST]);
        while let Some(index) = todo.pop_first() {
            let transitions = &self.states[states[index].core].transitions;
            let successors = self.successors(&first, &states[index], budget)?;
            states[index].targets.clear();
            for (&(_, core), lookaheads) in transitions.iter().zip(successors) {
                let candidates = &mut by_core[core];
                budget.spend(candidates.len() * lookaheads.len().pow(2) * self.set_cost())?;
                let find = |fits: fn(&[TerminalSet], &[TerminalSet]) -> bool| {
                    candidates.iter().copied().find(|&i| fits(&lookaheads, &states[i].lookaheads))
                };
                let target = if let Some(wider) = find(is_within) {
                    wider
                } else if let Some(merged) = find(are_weakly_compatible) {
                    for (set, more) in states[merged].lookaheads.iter_mut().zip(&lookaheads) {
                        set.add_all(more);
                    }
                    todo.insert(merged);
                    merged
                } else {
                    let new = states.add(Lr1State::new(core, lookaheads));
                    candidates.push(new);
                    todo.insert(new);
                    new
                };
                states[index].targets.push(target);
            }
        }
        // A state that was visited again may have new targets. The old ones are dropped here.
        Ok(self.of_lr1_states(&states))
    }
}

fn is_within(a: &[TerminalSet], b: &[TerminalSet]) -> bool {
    a.iter().zip(b).all(|(a, b)| a.is_subset(b))
}

/// Merging can make a conflict only where it lets two items share a lookahead. That does no harm if
/// they share one in either state already: any conflict between them is then there without merging.
fn are_weakly_compatible(a: &[TerminalSet], b: &[TerminalSet]) -> bool {
    for i in 0..a.len() {
        for j in 0..i {
            let meet_by_merging = a[i].intersects(&b[j]) || a[j].intersects(&b[i]);
            if meet_by_merging && !a[i].intersects(&a[j]) && !b[i].intersects(&b[j]) {
                return false;
            }
        }
    }
    true
}
