//! LR(1) items: Knuth's canonical automaton, and the lookaheads of all the items of an automaton.
//!
//! An LR(1) state is an LR(0) state, its *core*, with a set of lookaheads for each kernel item.

use std::collections::BTreeSet;

use rustc_hash::FxHashMap;

use super::{Automaton, Item, State};
use crate::first::First;
use crate::{Budget, Exhausted, Lookahead, PerState, StateId, Symbol, TerminalSet, graph};

pub(super) struct Lr1State {
    pub core: StateId,
    /// One set for each kernel item.
    pub lookaheads: Vec<TerminalSet>,
    /// One LR(1) state for each transition of the core.
    pub targets: Vec<StateId>,
}

impl Lr1State {
    pub fn new(core: StateId, lookaheads: Vec<TerminalSet>) -> Lr1State {
        Lr1State { core, lookaheads, targets: Vec::new() }
    }

    /// `S' -> • S`, before the end of input.
    pub fn start() -> Lr1State {
        Lr1State::new(StateId::FIRST, vec![TerminalSet::from_iter([None])])
    }
}

/// The lookaheads of the items of one state.
#[derive(Clone, Debug)]
pub struct ItemLookaheads {
    pub(super) kernel: Vec<TerminalSet>,
    /// The items predicted for one nonterminal share a set, at the index of its transition.
    predicted: Vec<TerminalSet>,
}

impl Automaton {
    /// Splits this LR(0) automaton into the canonical one of Knuth, "On the Translation of Languages
    /// from Left to Right" (1965): two states are one only if all their lookaheads agree.
    pub fn canonical(&self, budget: &mut Budget) -> Result<Automaton, Exhausted> {
        let first = First::new(&self.grammar);
        let mut states = PerState(vec![Lr1State::start()]);
        let mut known: FxHashMap<(StateId, Vec<Vec<Lookahead>>), StateId> = FxHashMap::default();
        let mut done = 0;
        while done < states.len() {
            let index = StateId::new(done);
            let transitions = &self.states[states[index].core].transitions;
            let successors = self.successors(&first, &states[index], budget)?;
            for (&(_, core), lookaheads) in transitions.iter().zip(successors) {
                let listed: Vec<Vec<Lookahead>> =
                    lookaheads.iter().map(|set| set.iter().collect()).collect();
                budget.spend(listed.iter().map(|set| 20 + 2 * set.len()).sum())?;
                let new = StateId::new(states.len());
                let target = *known.entry((core, listed)).or_insert(new);
                if target == new {
                    states.push(Lr1State::new(core, lookaheads));
                }
                states[index].targets.push(target);
            }
            done += 1;
        }
        Ok(self.of_lr1_states(&states))
    }

    /// For each state, all that its items can be followed by. The sets are handed on along the
    /// transitions until none grows.
    pub fn item_lookaheads(
        &self,
        budget: &mut Budget,
    ) -> Result<PerState<ItemLookaheads>, Exhausted> {
        let first = First::new(&self.grammar);
        let mut states = PerState(vec![Lr1State::start()]);
        for (core, state) in self.states.entries().skip(1) {
            states.push(Lr1State::new(core, vec![TerminalSet::default(); state.kernel.len()]));
        }
        let mut todo = BTreeSet::from([StateId::FIRST]);
        while let Some(index) = todo.pop_first() {
            let successors = self.successors(&first, &states[index], budget)?;
            for (&(_, target), more) in self.states[index].transitions.iter().zip(successors) {
                for (set, more) in states[target].lookaheads.iter_mut().zip(more) {
                    if !more.is_subset(set) {
                        set.add_all(&more);
                        todo.insert(target);
                    }
                }
            }
        }
        states.iter().map(|state| self.closure(&first, state, budget)).collect()
    }

    /// The set of one item of the state.
    pub fn lookaheads_of<'a>(
        &self,
        state: StateId,
        item: Item,
        sets: &'a ItemLookaheads,
    ) -> &'a TerminalSet {
        let state = &self.states[state];
        match state.kernel.binary_search(&item) {
            Ok(index) => &sets.kernel[index],
            Err(_) => &sets.predicted[self.head_transition(state, item)],
        }
    }

    /// The index of the transition on the head of an item that the state predicts.
    fn head_transition(&self, state: &State, item: Item) -> usize {
        let head = Symbol::N(self.grammar[item.production].head);
        state.transition(head).expect("a predicted nonterminal has a transition")
    }

    /// `A -> α • B β` gives the items of `B` FIRST of `β`, and its own lookaheads if `β` is nullable.
    fn closure(
        &self,
        first: &First,
        lr1: &Lr1State,
        budget: &mut Budget,
    ) -> Result<ItemLookaheads, Exhausted> {
        let state = &self.states[lr1.core];
        let mut predicted = vec![TerminalSet::default(); state.transitions.len()];
        let mut inherits = vec![Vec::new(); state.transitions.len()];
        for (index, item) in self.items(lr1.core).enumerate() {
            budget.spend(8 * self.set_cost())?;
            let [symbol @ Symbol::N(_), rest @ ..] = item.rest(&self.grammar) else { continue };
            let slot = state.transition(*symbol).expect("each item's symbol has a transition");
            let rest_is_nullable = first.add(rest, &mut predicted[slot]);
            if rest_is_nullable {
                match lr1.lookaheads.get(index) {
                    Some(of_kernel_item) => predicted[slot].add_all(of_kernel_item),
                    None => inherits[slot].push(self.head_transition(state, item)),
                }
            }
        }
        graph::propagate(&inherits, &mut predicted);
        Ok(ItemLookaheads { kernel: lr1.lookaheads.clone(), predicted })
    }

    /// The kernel lookaheads that each transition of the state hands on.
    pub(super) fn successors(
        &self,
        first: &First,
        lr1: &Lr1State,
        budget: &mut Budget,
    ) -> Result<Vec<Vec<TerminalSet>>, Exhausted> {
        let sets = self.closure(first, lr1, budget)?;
        let handed_on = |item: &Item| {
            let before = Item { dot: item.dot - 1, ..*item };
            self.lookaheads_of(lr1.core, before, &sets).clone()
        };
        let mut successors = Vec::new();
        for &(_, target) in &self.states[lr1.core].transitions {
            successors.push(self.states[target].kernel.iter().map(handed_on).collect());
        }
        Ok(successors)
    }

    /// The automaton of those of the states that the first one reaches, numbered breadth-first.
    pub(super) fn of_lr1_states(&self, all: &PerState<Lr1State>) -> Automaton {
        let mut numbers = PerState::filled(None, all.len());
        numbers[StateId::FIRST] = Some(StateId::FIRST);
        let mut order = vec![StateId::FIRST];
        let mut states = PerState::default();
        while let Some(&old) = order.get(states.len()) {
            let mut state = self.states[all[old].core].clone();
            for ((_, to), &target) in state.transitions.iter_mut().zip(&all[old].targets) {
                let new = StateId::new(order.len());
                *to = *numbers[target].get_or_insert(new);
                if *to == new {
                    order.push(target);
                }
            }
            states.push(state);
        }
        Automaton { grammar: self.grammar.clone(), states }
    }
}
