//! IELR(1), after Denny and Malloy, "The IELR(1) algorithm for generating minimal LR(1) parser
//! tables for non-LR(1) grammars with conflict resolution" (2010). Two states with one core are merged
//! unless that could change which action wins some conflict, so the parser does what the canonical
//! one does.
//!
//! Each cell with a conflict is traced back through the states before it. An *annotation* of a state
//! says which of its kernel items must have the cell's lookahead for each reduction to be in the cell.

use std::collections::VecDeque;

use indexmap::IndexSet;
use rustc_hash::{FxBuildHasher, FxHashMap};

use super::automaton::{Automaton, Item};
use super::lr1::{ItemLookaheads, Lr1State};
use crate::first::First;
use crate::{
    Budget, Exhausted, Lookahead, Nonterminal, PerState, ProductionId, StateId, Symbol, TerminalSet,
};

/// The action that a parser takes in a cell.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Winner {
    Shift,
    Reduce(ProductionId),
    Error,
}

/// From a cell's lookahead, whether it has a shift, and its reductions. `None` for an empty cell.
type Judge<'a> = &'a dyn Fn(Lookahead, bool, &[ProductionId]) -> Option<Winner>;

/// A cell of the LALR(1) table with several actions, before precedence.
struct Cell {
    lookahead: Lookahead,
    shifts: bool,
    reductions: Vec<ProductionId>,
}

/// Where a reduction gets the cell's lookahead from.
#[derive(Clone, PartialEq, Eq, Hash)]
enum Source {
    Always,
    /// From any of these kernel items; from nowhere if there is none.
    Kernel(Vec<usize>),
}

#[derive(Clone, PartialEq, Eq, Hash)]
struct Annotation {
    cell: usize,
    /// One for each of the cell's reductions.
    sources: Vec<Source>,
}

/// What can follow a nonterminal that a state predicts.
#[derive(Default)]
struct Follows {
    always: TerminalSet,
    /// The kernel items whose lookaheads can.
    inherited: Vec<usize>,
}

struct Annotator<'a> {
    lr0: &'a Automaton,
    first: &'a First,
    judge: Judge<'a>,
    lalr: PerState<ItemLookaheads>,
    cells: Vec<Cell>,
    annotations: PerState<IndexSet<Annotation, FxBuildHasher>>,
    follows: FxHashMap<(StateId, Nonterminal), Follows>,
}

impl Automaton {
    /// Splits this LR(0) automaton as far as the conflicts that `judge` settles need it.
    pub fn ielr(&self, judge: Judge, budget: &mut Budget) -> Result<Automaton, Exhausted> {
        let first = &First::new(&self.grammar);
        let mut annotator = Annotator {
            lr0: self,
            first,
            judge,
            lalr: self.item_lookaheads(budget)?,
            cells: Vec::new(),
            annotations: self.states.iter().map(|_| IndexSet::default()).collect(),
            follows: FxHashMap::default(),
        };
        annotator.annotate(budget)?;
        Ok(self.of_lr1_states(&annotator.split(budget)?))
    }
}

impl Annotator<'_> {
    fn annotate(&mut self, budget: &mut Budget) -> Result<(), Exhausted> {
        let lr0 = self.lr0;
        let mut predecessors = PerState::filled(Vec::new(), lr0.states.len());
        for (from, state) in lr0.states.entries() {
            for &(_, to) in &state.transitions {
                predecessors[to].push(from);
            }
        }
        let mut todo = Vec::new();
        for state in lr0.states.ids() {
            for cell in self.cells_of(state, budget)? {
                let mut sources = Vec::new();
                for &id in &cell.reductions {
                    let item = Item { production: id, dot: lr0.grammar[id].body.len() as u32 };
                    sources.push(self.source(state, [item], cell.lookahead, budget)?);
                }
                todo.push((state, Annotation { cell: self.cells.len(), sources }));
                self.cells.push(cell);
            }
        }
        while let Some((state, annotation)) = todo.pop() {
            budget.spend(10 * annotation.sources.len())?;
            if self.is_settled(&annotation) || !self.annotations[state].insert(annotation.clone()) {
                continue;
            }
            let lookahead = self.cells[annotation.cell].lookahead;
            for &before in &predecessors[state] {
                let mut sources = annotation.sources.clone();
                for source in &mut sources {
                    if let Source::Kernel(indexes) = source {
                        let items = indexes.iter().map(|&index| lr0.states[state].kernel[index]);
                        let earlier: Vec<Item> =
                            items.map(|item| Item { dot: item.dot - 1, ..item }).collect();
                        *source = self.source(before, earlier, lookahead, budget)?;
                    }
                }
                todo.push((before, Annotation { cell: annotation.cell, sources }));
            }
        }
        Ok(())
    }

    /// Accepting counts as the shift of the end of input.
    fn cells_of(&self, state: StateId, budget: &mut Budget) -> Result<Vec<Cell>, Exhausted> {
        let lr0 = self.lr0;
        let mut shifts = lr0.states[state].shifts();
        let mut reductions = Vec::new();
        for &id in &lr0.states[state].reductions {
            if id == lr0.accept() {
                shifts.insert(None);
            } else {
                let item = Item { production: id, dot: lr0.grammar[id].body.len() as u32 };
                reductions.push((id, lr0.lookaheads_of(state, item, &self.lalr[state])));
            }
        }
        let mut taken = shifts.clone();
        let mut contested = TerminalSet::default();
        for (_, set) in &reductions {
            contested.add_all(&set.intersection(&taken));
            taken.add_all(set);
        }
        budget.spend(contested.len() * reductions.len())?;
        let cell = |lookahead| Cell {
            lookahead,
            shifts: shifts.contains(lookahead),
            reductions: reductions
                .iter()
                .filter(|(_, set)| set.contains(lookahead))
                .map(|&(id, _)| id)
                .collect(),
        };
        Ok(contested.iter().map(cell).collect())
    }

    /// From where one of these items of the state gets the lookahead.
    fn source(
        &mut self,
        state: StateId,
        items: impl IntoIterator<Item = Item>,
        lookahead: Lookahead,
        budget: &mut Budget,
    ) -> Result<Source, Exhausted> {
        let mut indexes = Vec::new();
        for item in items {
            if let Ok(index) = self.lr0.states[state].kernel.binary_search(&item) {
                indexes.push(index);
                continue;
            }
            let key = (state, self.lr0.grammar[item.production].head);
            if !self.follows.contains_key(&key) {
                self.follows.insert(key, self.follows_of(key, budget)?);
            }
            if self.follows[&key].always.contains(lookahead) {
                return Ok(Source::Always);
            }
            indexes.extend(&self.follows[&key].inherited);
        }
        budget.spend(4 + indexes.len())?;
        indexes.retain(|&index| self.lalr[state].kernel[index].contains(lookahead));
        indexes.sort_unstable();
        indexes.dedup();
        Ok(Source::Kernel(indexes))
    }

    fn follows_of(
        &self,
        (state, n): (StateId, Nonterminal),
        budget: &mut Budget,
    ) -> Result<Follows, Exhausted> {
        let grammar = &self.lr0.grammar;
        let mut follows = Follows::default();
        let mut ending = IndexSet::<_, FxBuildHasher>::from_iter([n]);
        let mut next = 0;
        while let Some(&n) = ending.get_index(next) {
            // The items with the dot before `n` are the kernel of the state after it.
            let target = self.lr0.states[state].goto(Symbol::N(n)).expect("it is predicted");
            for &item in &self.lr0.states[target].kernel {
                budget.spend(4 * self.lr0.set_cost())?;
                if !self.first.add(item.rest(grammar), &mut follows.always) {
                    continue;
                }
                match self.lr0.states[state]
                    .kernel
                    .binary_search(&Item { dot: item.dot - 1, ..item })
                {
                    Ok(index) => follows.inherited.push(index),
                    Err(_) => _ = ending.insert(grammar[item.production].head),
                }
            }
            next += 1;
        }
        Ok(follows)
    }

    /// The winner of the annotation's cell, if it has the reductions whose indexes pass the test.
    fn winner(
        &self,
        annotation: &Annotation,
        has: impl Fn(usize, &[usize]) -> bool,
    ) -> Option<Winner> {
        let cell = &self.cells[annotation.cell];
        let is_there = |&(index, source): &(usize, &Source)| match source {
            Source::Always => true,
            Source::Kernel(items) => !items.is_empty() && has(index, items),
        };
        let there = annotation.sources.iter().enumerate().filter(is_there);
        let reductions: Vec<ProductionId> =
            there.map(|(index, _)| cell.reductions[index]).collect();
        (self.judge)(cell.lookahead, cell.shifts, &reductions)
    }

    /// Whether the same action wins however the state is split.
    fn is_settled(&self, annotation: &Annotation) -> bool {
        let of_all = self.winner(annotation, |_, _| true);
        let agrees = |winner: Option<Winner>| winner == of_all;
        agrees(self.winner(annotation, |_, _| false))
            && (0..annotation.sources.len())
                .all(|only| agrees(self.winner(annotation, |index, _| index == only)))
    }

    fn winner_with(&self, annotation: &Annotation, lookaheads: &[TerminalSet]) -> Option<Winner> {
        let lookahead = self.cells[annotation.cell].lookahead;
        self.winner(annotation, |_, items| {
            items.iter().any(|&item| lookaheads[item].contains(lookahead))
        })
    }

    fn may_merge(&self, state: &Lr1State, lookaheads: &[TerminalSet]) -> bool {
        self.annotations[state.core].iter().all(|annotation| {
            let winners = (
                self.winner_with(annotation, &state.lookaheads),
                self.winner_with(annotation, lookaheads),
            );
            winners.0.is_none() || winners.1.is_none() || winners.0 == winners.1
        })
    }

    /// For each kernel item of the state, the lookaheads that some annotation asks about.
    fn relevant(&self, core: StateId) -> Vec<TerminalSet> {
        let mut sets = vec![TerminalSet::default(); self.lr0.states[core].kernel.len()];
        for annotation in &self.annotations[core] {
            for source in &annotation.sources {
                let Source::Kernel(items) = source else { continue };
                for &item in items {
                    sets[item].insert(self.cells[annotation.cell].lookahead);
                }
            }
        }
        sets
    }

    /// Hands the lookaheads on from state to state, and makes a copy of a state wherever none that
    /// is there can take them.
    fn split(&self, budget: &mut Budget) -> Result<PerState<Lr1State>, Exhausted> {
        let lr0 = self.lr0;
        let relevant: PerState<Vec<TerminalSet>> =
            lr0.states.ids().map(|core| self.relevant(core)).collect();
        let mut states = PerState(vec![Lr1State::start()]);
        let mut by_core: PerState<Vec<StateId>> = PerState::filled(Vec::new(), lr0.states.len());
        let mut todo = VecDeque::from([StateId::FIRST]);
        // As in Bison, the copies have their turn after all the first states of the cores.
        let mut copies = VecDeque::new();
        while let Some(index) = todo.pop_front().or_else(|| copies.pop_front()) {
            let transitions = &lr0.states[states[index].core].transitions;
            let successors = lr0.successors(self.first, &states[index], budget)?;
            let earlier = std::mem::take(&mut states[index].targets);
            let mut targets = Vec::new();
            for (slot, (&(_, core), all)) in transitions.iter().zip(successors).enumerate() {
                let lookaheads: Vec<TerminalSet> = all
                    .iter()
                    .zip(&relevant[core])
                    .map(|(set, wanted)| set.intersection(wanted))
                    .collect();
                budget.spend(1 + 8 * by_core[core].len() * self.annotations[core].len())?;
                let mut candidates = earlier.get(slot).into_iter().chain(&by_core[core]).copied();
                let Some(target) =
                    candidates.find(|&other| self.may_merge(&states[other], &lookaheads))
                else {
                    let new = states.add(Lr1State::new(core, lookaheads));
                    if by_core[core].is_empty() { &mut todo } else { &mut copies }.push_back(new);
                    by_core[core].push(new);
                    targets.push(new);
                    continue;
                };
                let state = &mut states[target];
                if lookaheads.iter().zip(&state.lookaheads).any(|(more, set)| !more.is_subset(set))
                {
                    for (set, more) in state.lookaheads.iter_mut().zip(&lookaheads) {
                        set.add_all(more);
                    }
                    // One that has not had its turn yet is still waiting for it.
                    if !state.targets.is_empty() || target == index {
                        todo.push_front(target);
                    }
                }
                targets.push(target);
            }
            states[index].targets = targets;
        }
        Ok(states)
    }
}
