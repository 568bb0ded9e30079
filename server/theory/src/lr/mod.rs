//! LR automata and the classes that they define. Every grammar given here must be reduced.
//!
//! The grammar is augmented with `S' -> S`, and accepting counts as a reduction.

mod automaton;
mod completion;
mod example;
mod lalr;
mod lr1;
mod pager;

pub use automaton::{Automaton, Item, State};
pub use example::Parting;
pub use lr1::ItemLookaheads;

use crate::first::First;
use crate::follow::follow;
use crate::{Budget, Exhausted, Grammar, ProductionId, TerminalSet};

/// For each state, the lookaheads of each of its reductions.
pub type Lookaheads = Vec<Vec<TerminalSet>>;

/// Two actions that one state allows on the same lookaheads.
#[derive(Clone, Debug)]
pub struct Conflict {
    pub state: usize,
    pub reduce: ProductionId,
    /// The other reduction, or `None` for a shift.
    pub rival: Option<ProductionId>,
    pub lookaheads: TerminalSet,
}

impl Automaton {
    pub fn is_lr0(&self) -> bool {
        self.states.iter().all(|state| match state.reductions.len() {
            0 => true,
            1 => state.shifts().is_empty(),
            _ => false,
        })
    }

    pub fn slr_lookaheads(&self, budget: &mut Budget) -> Result<Lookaheads, Exhausted> {
        let follow = follow(&self.grammar, &First::new(&self.grammar));
        let of_state = |state: &State| {
            budget.spend(state.reductions.len() * self.set_cost())?;
            Ok(state.reductions.iter().map(|&id| follow[self.grammar[id].head].clone()).collect())
        };
        self.states.iter().map(of_state).collect()
    }

    /// The conflicts of the table with these lookaheads, state by state.
    pub fn conflicts<'a>(
        &'a self,
        lookaheads: &'a Lookaheads,
    ) -> impl Iterator<Item = Conflict> + 'a {
        lookaheads.iter().enumerate().flat_map(|(index, sets)| self.conflicts_in(index, sets))
    }

    /// A state can have a conflict for each pair of its reductions, so they are made one by one.
    pub(crate) fn conflicts_in<'a>(
        &'a self,
        index: usize,
        sets: &'a [TerminalSet],
    ) -> impl Iterator<Item = Conflict> + 'a {
        let state = &self.states[index];
        let shifts = if sets.is_empty() { TerminalSet::default() } else { state.shifts() };
        let mut earlier = TerminalSet::default();
        sets.iter().enumerate().flat_map(move |(i, set)| {
            let conflict = move |rival, other: &TerminalSet| {
                set.intersects(other).then(|| Conflict {
                    state: index,
                    reduce: state.reductions[i],
                    rival,
                    lookaheads: set.intersection(other),
                })
            };
            let rivals = if set.intersects(&earlier) { 0..i } else { 0..0 };
            earlier.add_all(set);
            conflict(None, &shifts)
                .into_iter()
                .chain(rivals.filter_map(move |j| conflict(Some(state.reductions[j]), &sets[j])))
        })
    }

    /// Whether a grammar with these LALR(1) lookaheads is LR(1) all the same.
    pub fn splitting_cures(
        &self,
        lookaheads: &Lookaheads,
        budget: &mut Budget,
    ) -> Result<bool, Exhausted> {
        // Merging states never makes a shift/reduce conflict, so splitting cannot cure one.
        let meets_shift = |(state, sets): (&State, &Vec<TerminalSet>)| {
            let shifts = state.shifts();
            sets.iter().any(|set| set.intersects(&shifts))
        };
        if self.states.iter().zip(lookaheads).any(meets_shift) {
            return Ok(false);
        }
        let split = self.split(budget)?;
        Ok(split.conflicts(&split.lalr_lookaheads(budget)?).next().is_none())
    }

    /// The steps that one operation on a set of lookaheads is charged.
    fn set_cost(&self) -> usize {
        1 + self.grammar.terminal_count() / 256
    }
}

/// Membership of the LR classes; `None` where the budget did not settle it.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub struct Classes {
    pub lr0: Option<bool>,
    pub slr1: Option<bool>,
    pub lalr1: Option<bool>,
    pub lr1: Option<bool>,
}

impl Classes {
    pub const NONE: Classes =
        Classes { lr0: Some(false), slr1: Some(false), lalr1: Some(false), lr1: Some(false) };

    pub fn of(grammar: &Grammar, budget: &mut Budget) -> Classes {
        let mut classes = Classes::default();
        // What was settled before the budget ran out still stands.
        let _ = classes.settle(grammar, budget);
        classes
    }

    fn settle(&mut self, grammar: &Grammar, budget: &mut Budget) -> Result<(), Exhausted> {
        let automaton = Automaton::lr0(grammar, budget)?;
        self.lr0 = Some(automaton.is_lr0());
        self.slr1 = Some(automaton.conflicts(&automaton.slr_lookaheads(budget)?).next().is_none());
        if self.slr1 == Some(true) {
            self.lalr1 = Some(true);
            self.lr1 = Some(true);
            return Ok(());
        }
        let lookaheads = automaton.lalr_lookaheads(budget)?;
        self.lalr1 = Some(automaton.conflicts(&lookaheads).next().is_none());
        self.lr1 =
            Some(self.lalr1 == Some(true) || automaton.splitting_cures(&lookaheads, budget)?);
        Ok(())
    }
}
