//! Whether a grammar is LR(0), SLR(1), LALR(1) and LR(1). Each class lies within the next.

use super::{Automaton, Lookaheads};
use crate::first::First;
use crate::follow::follow;
use crate::{Budget, Exhausted, Grammar, TerminalSet};

impl Automaton {
    pub fn is_lr0(&self) -> bool {
        self.states.iter().all(|state| match state.reductions.len() {
            0 => true,
            1 => state.shifts().is_empty(),
            _ => false,
        })
    }

    /// A reduction is made whatever comes next. Only accepting waits for the end of input.
    pub fn lr0_lookaheads(&self, budget: &mut Budget) -> Result<Lookaheads, Exhausted> {
        let bodies = self.grammar.productions().flat_map(|(_, production)| &production.body);
        let all: TerminalSet =
            bodies.filter_map(|symbol| symbol.terminal()).map(Some).chain([None]).collect();
        let mut lookaheads = Lookaheads::default();
        for state in self.states.iter() {
            budget.spend(state.reductions.len() * self.set_cost())?;
            let of =
                |&id| if id == self.accept() { [None].into_iter().collect() } else { all.clone() };
            lookaheads.push(state.reductions.iter().map(of).collect());
        }
        Ok(lookaheads)
    }

    /// A reduction's lookaheads are FOLLOW of its head, as by DeRemer (1971).
    pub fn slr_lookaheads(&self, budget: &mut Budget) -> Result<Lookaheads, Exhausted> {
        let follow = follow(&self.grammar, &First::new(&self.grammar));
        let mut lookaheads = Lookaheads::default();
        for state in self.states.iter() {
            budget.spend(state.reductions.len() * self.set_cost())?;
            let heads = state.reductions.iter().map(|&id| self.grammar[id].head);
            lookaheads.push(heads.map(|head| follow[head].clone()).collect());
        }
        Ok(lookaheads)
    }

    /// Whether a grammar with these LALR(1) lookaheads is LR(1) all the same.
    pub fn splitting_cures(
        &self,
        lookaheads: &Lookaheads,
        budget: &mut Budget,
    ) -> Result<bool, Exhausted> {
        // Merging states never makes a shift/reduce conflict, so splitting cannot cure one.
        for (state, sets) in lookaheads.entries() {
            let shifts = self.states[state].shifts();
            if sets.iter().any(|set| set.intersects(&shifts)) {
                return Ok(false);
            }
        }
        let split = self.split(budget)?;
        Ok(split.conflicts(&split.lalr_lookaheads(budget)?).next().is_none())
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
