//! A short phrase of the start symbol on which a parser takes a given action.

use std::cmp::Reverse;
use std::collections::{BinaryHeap, VecDeque};

use rustc_hash::FxHashSet;

use super::{Automaton, Lookaheads};
use crate::shortest::Shortest;
use crate::{Budget, Lookahead, ProductionId, StateId, Symbol};

/// The most stacks that are tried on the way from a reduction to the shift of its lookahead.
const MAX_STACKS: usize = 200;

impl Automaton {
    /// The symbols on the stack, the lookahead, and the shortest rest that is accepted if the parser
    /// reduces by this production there, or else shifts. `None` if none was found.
    pub fn completed(
        &self,
        symbols: &[Symbol],
        (reduction, lookahead): (Option<ProductionId>, Lookahead),
        lookaheads: &Lookaheads,
        shortest: &Shortest,
        budget: &mut Budget,
    ) -> Option<Vec<Symbol>> {
        let mut stack = vec![StateId::FIRST];
        for &symbol in symbols {
            stack.push(self.states[*stack.last()?].goto(symbol)?);
        }
        let Some(next) = lookahead.map(Symbol::T) else { return Some(symbols.to_vec()) };
        if let Some(id) = reduction {
            stack =
                self.reduced_until_shift(self.reduced(&stack, id)?, next, lookaheads, budget)?;
        }
        let top = self.states[*stack.last()?].goto(next)?;
        let rest = self.shortest_rest(&stack, top, shortest, budget)?;
        Some([symbols, &[next], &rest].concat())
    }

    fn reduced(&self, stack: &[StateId], id: ProductionId) -> Option<Vec<StateId>> {
        let production = &self.grammar[id];
        let kept = &stack[..stack.len().checked_sub(production.body.len())?];
        let top = self.states[*kept.last()?].goto(Symbol::N(production.head))?;
        Some([kept, &[top]].concat())
    }

    /// The stack after the fewest reductions that let the terminal be shifted.
    fn reduced_until_shift(
        &self,
        stack: Vec<StateId>,
        next: Symbol,
        lookaheads: &Lookaheads,
        budget: &mut Budget,
    ) -> Option<Vec<StateId>> {
        let mut todo = VecDeque::from([stack]);
        for _ in 0..MAX_STACKS {
            let stack = todo.pop_front()?;
            let top = *stack.last()?;
            if self.states[top].goto(next).is_some() {
                return Some(stack);
            }
            for (&id, set) in self.states[top].reductions.iter().zip(&lookaheads[top]) {
                budget.spend(8 + stack.len()).ok()?;
                if set.contains(next.terminal()) {
                    todo.extend(self.reduced(&stack, id));
                }
            }
        }
        None
    }

    /// Dijkstra's algorithm. A step finishes one kernel item of the top state and reduces by it, which
    /// leaves some bottom part of `below` under a new top.
    fn shortest_rest(
        &self,
        below: &[StateId],
        top: StateId,
        shortest: &Shortest,
        budget: &mut Budget,
    ) -> Option<Vec<Symbol>> {
        let mut seen = FxHashSet::default();
        let mut heap = BinaryHeap::from([Reverse((0u64, below.len(), top, Vec::new()))]);
        while let Some(Reverse((length, height, top, rest))) = heap.pop() {
            if !seen.insert((height, top)) {
                continue;
            }
            for &item in &self.states[top].kernel {
                if item.production == self.accept() {
                    return Some(rest);
                }
                let more = item.rest(&self.grammar);
                budget.spend(8 + rest.len() + more.len()).ok()?;
                let under = height.checked_sub(item.dot as usize)?;
                let head = Symbol::N(self.grammar[item.production].head);
                let top = self.states[below[under]].goto(head)?;
                let length = length.saturating_add(shortest.of_phrase(more).length);
                heap.push(Reverse((length, under + 1, top, [&rest, more].concat())));
            }
        }
        None
    }
}
