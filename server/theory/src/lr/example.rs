//! Where a conflict shows: the input that reaches it, and whether a witness runs into it.

use std::cmp::Reverse;
use std::collections::BinaryHeap;

use rustc_hash::FxHashMap;

use super::{Automaton, Item};
use crate::first::First;
use crate::shortest::Shortest;
use crate::tree::{Node, Tree};
use crate::{Budget, Exhausted, Lookahead, ProductionId, StateId, Symbol, Terminal};

/// An item in a state, and whether the lookahead in question can follow its production there.
type Position = (StateId, Item, bool);

/// Two actions in one cell of a table, named as in a [`Conflict`](super::Conflict).
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub struct Parting {
    pub state: StateId,
    pub reduce: ProductionId,
    pub rival: Option<ProductionId>,
    pub lookahead: Lookahead,
}

impl Automaton {
    /// The stack, with the shortest input, on which the state can reduce before this lookahead.
    /// Where the lookahead only seems to follow, as in SLR, any stack that reaches the state.
    ///
    /// This is Dijkstra's algorithm over the items of all states, as by Isradisaikul and Myers,
    /// "Finding Counterexamples from Parsing Conflicts" (2015). To move the dot costs the length of
    /// the symbol's shortest sentence, and to predict costs nothing.
    pub fn stack_before(
        &self,
        (state, reduce, lookahead): (StateId, ProductionId, Lookahead),
        first: &First,
        shortest: &Shortest,
        budget: &mut Budget,
    ) -> Result<Vec<Symbol>, Exhausted> {
        let grammar = &self.grammar;
        let goal = Item { production: reduce, dot: grammar[reduce].body.len() as u32 };
        let start = (StateId::FIRST, Item::start(self.accept()), lookahead.is_none());
        let mut parents: FxHashMap<Position, Option<Position>> = FxHashMap::default();
        let mut heap = BinaryHeap::from([Reverse((0u64, start, None))]);
        while let Some(Reverse((length, position, parent))) = heap.pop() {
            budget.spend(8)?;
            if parents.contains_key(&position) {
                continue;
            }
            parents.insert(position, parent);
            if position == (state, goal, true) {
                break;
            }
            let (at, item, follows) = position;
            let [symbol, rest @ ..] = item.rest(grammar) else { continue };
            if let Some(to) = self.states[at].goto(*symbol) {
                let next = (to, item.advanced(), follows);
                if !parents.contains_key(&next) {
                    let longer = length.saturating_add(shortest.of(*symbol).length);
                    heap.push(Reverse((longer, next, Some(position))));
                }
            }
            let Symbol::N(n) = *symbol else { continue };
            let follows_n =
                first.can_begin(rest, lookahead) || (follows && first.nullable.has_all(rest));
            for &id in grammar.alternatives(n) {
                let next = (at, Item::start(id), follows_n);
                if !parents.contains_key(&next) {
                    heap.push(Reverse((length, next, Some(position))));
                }
            }
        }
        let ends = [(state, goal, true), (state, goal, false)];
        let mut at = ends.into_iter().find(|end| parents.contains_key(end));
        let mut stack = Vec::new();
        while let Some(position @ (_, item, _)) = at {
            if item.dot > 0 {
                stack.push(grammar[item.production].body[item.dot as usize - 1]);
            }
            at = parents[&position];
        }
        stack.reverse();
        Ok(stack)
    }

    /// The actions that a parser takes on a tree: a reduction, or `None` for a shift.
    pub fn actions(&self, tree: &Tree) -> Vec<Option<ProductionId>> {
        let mut actions = Vec::new();
        let mut open = Vec::<(ProductionId, usize)>::new();
        for &node in &tree.0 {
            if let Some((_, left)) = open.last_mut() {
                *left -= 1;
            }
            match node {
                Node::Leaf(_) => actions.push(None),
                Node::Branch(id) => open.push((id, self.grammar[id].body.len())),
            }
            while let Some((id, _)) = open.pop_if(|(_, left)| *left == 0) {
                actions.push(Some(id));
            }
        }
        actions.push(Some(self.accept()));
        actions
    }

    /// The state on top before each of the actions.
    pub(crate) fn states_before(
        &self,
        actions: &[Option<ProductionId>],
        input: &[Terminal],
    ) -> Vec<StateId> {
        let mut stack = vec![StateId::FIRST];
        let mut tops = Vec::new();
        let mut input = input.iter();
        for &action in actions {
            tops.push(stack[stack.len() - 1]);
            let symbol = match action {
                None => input.next().map(|&t| Symbol::T(t)),
                Some(id) => {
                    stack.truncate(stack.len() - self.grammar[id].body.len());
                    Some(Symbol::N(self.grammar[id].head))
                }
            };
            match symbol.and_then(|symbol| self.states[stack[stack.len() - 1]].goto(symbol)) {
                Some(top) => stack.push(top),
                None => break,
            }
        }
        tops
    }

    /// The conflict that the parses of two trees run into.
    pub fn parting(&self, trees: &[Tree; 2]) -> Option<Parting> {
        let [one, other] = trees.each_ref().map(|tree| self.actions(tree));
        let at = one.iter().zip(&other).position(|(a, b)| a != b)?;
        let sentence = trees[0].sentence();
        let shifted = one[..at].iter().filter(|action| action.is_none()).count();
        Some(Parting {
            state: *self.states_before(&one, &sentence).get(at)?,
            reduce: one[at].max(other[at])?,
            rival: one[at].min(other[at]),
            lookahead: sentence.get(shifted).copied(),
        })
    }
}
