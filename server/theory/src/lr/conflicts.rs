//! The cells of an LR table that hold two actions.

use super::Automaton;
use crate::{PerState, ProductionId, StateId, TerminalSet};

/// For each state, the lookaheads of each of its reductions.
pub type Lookaheads = PerState<Vec<TerminalSet>>;

/// Two actions that one state allows on the same lookaheads.
#[derive(Clone, Debug)]
pub struct Conflict {
    pub state: StateId,
    pub reduce: ProductionId,
    /// The other reduction, or `None` for a shift.
    pub rival: Option<ProductionId>,
    pub lookaheads: TerminalSet,
}

impl Automaton {
    /// The conflicts of the table with these lookaheads, state by state.
    pub fn conflicts<'a>(
        &'a self,
        lookaheads: &'a Lookaheads,
    ) -> impl Iterator<Item = Conflict> + 'a {
        lookaheads.entries().flat_map(|(state, sets)| self.conflicts_in(state, sets))
    }

    /// The states that have a conflict.
    pub(crate) fn contested_states<'a>(
        &'a self,
        lookaheads: &'a Lookaheads,
    ) -> impl Iterator<Item = StateId> + 'a {
        let first =
            |(state, sets): (StateId, &'a Vec<TerminalSet>)| self.conflicts_in(state, sets).next();
        lookaheads.entries().filter_map(first).map(|conflict| conflict.state)
    }

    /// A state can have a conflict for each pair of its reductions, so they are made one by one.
    pub(crate) fn conflicts_in<'a>(
        &'a self,
        state: StateId,
        sets: &'a [TerminalSet],
    ) -> impl Iterator<Item = Conflict> + 'a {
        let reductions = &self.states[state].reductions;
        let shifts =
            if sets.is_empty() { TerminalSet::default() } else { self.states[state].shifts() };
        let meets_earlier = meeting_earlier_sets(sets);
        sets.iter().enumerate().flat_map(move |(i, set)| {
            let conflict = move |rival, other: &TerminalSet| {
                if !set.intersects(other) {
                    return None;
                }
                let lookaheads = set.intersection(other);
                Some(Conflict { state, reduce: reductions[i], rival, lookaheads })
            };
            let rivals = if meets_earlier[i] { 0..i } else { 0..0 };
            let with_reductions =
                rivals.filter_map(move |j| conflict(Some(reductions[j]), &sets[j]));
            conflict(None, &shifts).into_iter().chain(with_reductions)
        })
    }
}

/// For each set, whether it shares a member with one before it. Only those need trying pair by pair.
fn meeting_earlier_sets(sets: &[TerminalSet]) -> Vec<bool> {
    let mut meets = Vec::with_capacity(sets.len());
    let mut earlier = TerminalSet::default();
    for set in sets {
        meets.push(set.intersects(&earlier));
        earlier.add_all(set);
    }
    meets
}
