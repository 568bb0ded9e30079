//! The LR table that is left when precedence has settled its shift/reduce conflicts.

use indexmap::IndexSet;
use rustc_hash::{FxBuildHasher, FxHashMap};

use super::Precedence;
use crate::lr::{Automaton, Conflict, Lookaheads};
use crate::tree::Tree;
use crate::{PerState, ProductionId, StateId, Symbol, Terminal, TerminalSet, graph};

/// A reduction that was weighed against a shift, and which of the two stayed.
#[derive(Clone, Copy, Debug)]
pub struct LostAction {
    pub reduce: ProductionId,
    pub lookahead: Terminal,
    pub shifts: bool,
    pub reduces: bool,
}

/// An LR table after precedence has had its say.
#[derive(Clone, Debug)]
pub struct Table {
    pub automaton: Automaton,
    pub lookaheads: Lookaheads,
    /// For each state, the shifts that were taken out.
    pub lost_shifts: PerState<TerminalSet>,
    /// For each reduction, the lookaheads that were taken out.
    pub(super) lost_reductions: Lookaheads,
    /// For the states in which `%nonassoc` has overridden other reductions, their lookaheads before
    /// that. Bison still counts the conflicts among those.
    overridden: FxHashMap<StateId, Vec<TerminalSet>>,
    /// The states that can still be entered.
    pub(super) live: PerState<bool>,
}

impl Table {
    pub fn new(automaton: Automaton, lookaheads: Lookaheads, precedence: &Precedence) -> Table {
        let mut table = Table {
            lost_shifts: PerState::filled(TerminalSet::default(), automaton.states.len()),
            lost_reductions: lookaheads
                .iter()
                .map(|sets| vec![TerminalSet::default(); sets.len()])
                .collect(),
            overridden: FxHashMap::default(),
            live: PerState::default(),
            automaton,
            lookaheads,
        };
        if !precedence.terminals.is_empty() {
            for state in table.automaton.states.ids() {
                table.resolve(state, precedence);
            }
        }
        let mut edges: Vec<Vec<usize>> = Vec::new();
        for (from, state) in table.automaton.states.entries() {
            let kept =
                state.transitions.iter().filter(|&&(symbol, _)| !table.has_lost(from, symbol));
            edges.push(kept.map(|(_, to)| to.index()).collect());
        }
        table.live = PerState(graph::reach(&edges, [StateId::FIRST.index()]));
        table
    }

    /// Lets the conflicts count in the states that precedence has cut off, too.
    pub fn with_unreachable_states(self) -> Table {
        Table { live: PerState::filled(true, self.live.len()), ..self }
    }

    /// Weighs the reductions in order, as yacc does: a shift that is lost to one meets no later one.
    /// A tie under `%nonassoc` makes the cell an error, whatever else could be reduced there.
    fn resolve(&mut self, state: StateId, precedence: &Precedence) {
        let shifts = self.automaton.states[state].shifts();
        let mut errors = TerminalSet::default();
        for (i, &id) in self.automaton.states[state].reductions.iter().enumerate() {
            let mut contested = shifts.intersection(&self.lookaheads[state][i]);
            contested.remove_all(&self.lost_shifts[state]);
            for lookahead in contested.iter() {
                let kept = precedence.weigh(id, lookahead);
                if !kept.shift {
                    self.lost_shifts[state].insert(lookahead);
                }
                if !kept.reduction {
                    self.lost_reductions[state][i].insert(lookahead);
                }
                if !kept.shift && !kept.reduction {
                    errors.insert(lookahead);
                }
            }
            self.lookaheads[state][i].remove_all(&self.lost_reductions[state][i]);
        }
        if self.lookaheads[state].iter().any(|set| set.intersects(&errors)) {
            self.overridden.insert(state, self.lookaheads[state].clone());
            for (kept, lost) in
                self.lookaheads[state].iter_mut().zip(&mut self.lost_reductions[state])
            {
                lost.add_all(&kept.intersection(&errors));
                kept.remove_all(&errors);
            }
        }
    }

    /// The lookaheads among which conflicts are counted.
    fn counted(&self, state: StateId) -> &[TerminalSet] {
        self.overridden.get(&state).unwrap_or(&self.lookaheads[state])
    }

    fn has_lost(&self, state: StateId, symbol: Symbol) -> bool {
        symbol.terminal().is_some_and(|t| self.lost_shifts[state].contains(Some(t)))
    }

    /// The state after the symbol, unless that shift was taken out.
    pub(crate) fn goto(&self, state: StateId, symbol: Symbol) -> Option<StateId> {
        if self.has_lost(state, symbol) { None } else { self.automaton.states[state].goto(symbol) }
    }

    /// Whether precedence took any action out.
    pub fn was_resolved(&self) -> bool {
        self.lost_shifts
            .iter()
            .chain(self.lost_reductions.iter().flatten())
            .any(|lost| !lost.is_empty())
    }

    /// The first action in the parse of a tree that precedence has taken out.
    pub fn first_lost_action(&self, tree: &Tree) -> Option<LostAction> {
        let sentence = tree.sentence();
        let actions = self.automaton.actions(tree);
        let mut shifted = 0;
        for (state, action) in
            self.automaton.states_before(&actions, &sentence).into_iter().zip(actions)
        {
            let next = sentence.get(shifted).copied();
            let shifts = !self.lost_shifts[state].contains(next);
            for (index, &reduce) in self.automaton.states[state].reductions.iter().enumerate() {
                let reduces = self.lookaheads[state][index].contains(next);
                let was_weighed = reduces || self.lost_reductions[state][index].contains(next);
                let is_lost =
                    if action.is_none() { !shifts } else { action == Some(reduce) && !reduces };
                if was_weighed && is_lost {
                    return Some(LostAction { reduce, lookahead: next?, shifts, reduces });
                }
            }
            if action.is_none() {
                shifted += 1;
            }
        }
        None
    }

    /// The productions of the states in which precedence took an action out.
    pub(super) fn weighed_productions(&self) -> Vec<ProductionId> {
        let mut found: IndexSet<ProductionId, FxBuildHasher> = IndexSet::default();
        for (index, state) in self.automaton.states.entries() {
            let lost_reduction = self.lost_reductions[index].iter().any(|lost| !lost.is_empty());
            if lost_reduction || !self.lost_shifts[index].is_empty() {
                found.extend(state.kernel.iter().map(|item| item.production));
                found.extend(&state.reductions);
            }
        }
        found.shift_remove(&self.automaton.accept());
        Vec::from_iter(found)
    }

    pub fn conflicts(&self) -> impl Iterator<Item = Conflict> + '_ {
        self.live.ids().flat_map(|state| self.conflicts_in(state))
    }

    pub fn conflicts_in(&self, state: StateId) -> impl Iterator<Item = Conflict> + '_ {
        let sets = if self.live[state] { self.counted(state) } else { &[] };
        self.automaton.conflicts_in(state, sets).filter_map(|mut conflict| {
            if conflict.rival.is_none() {
                conflict.lookaheads.remove_all(&self.lost_shifts[conflict.state]);
            }
            if conflict.lookaheads.is_empty() { None } else { Some(conflict) }
        })
    }

    /// The lookaheads on which a state has a conflict between a reduction and its rival, which is a
    /// shift if it is `None`. This does not go through the state's conflicts: there can be millions.
    pub fn contested(
        &self,
        state: StateId,
        reduce: ProductionId,
        rival: Option<ProductionId>,
    ) -> Option<TerminalSet> {
        if !self.live[state] {
            return None;
        }
        let reductions = &self.automaton.states[state].reductions;
        let lookaheads_of = |id: ProductionId| {
            let index = reductions.iter().position(|&other| other == id)?;
            Some(&self.counted(state)[index])
        };
        let reduced_on = lookaheads_of(reduce)?;
        match rival {
            Some(rival) => Some(reduced_on.intersection(lookaheads_of(rival)?)),
            None => {
                let mut shifts = self.automaton.states[state].shifts();
                shifts.remove_all(&self.lost_shifts[state]);
                Some(reduced_on.intersection(&shifts))
            }
        }
    }
}
