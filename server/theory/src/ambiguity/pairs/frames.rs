//! What the two parsers do between a pair of brackets.
//!
//! They read the same symbols, so they open a bracket together, and close it together. Until then
//! neither reduces under it. So the inside is followed once for each two states that it can begin in,
//! and each way out of it is put on top of each two stacks that led in. However deep the inside was,
//! those stacks are not cut for it.

use indexmap::{IndexMap, IndexSet};
use rustc_hash::FxBuildHasher;

use super::pair::Stack;
use crate::ambiguity::brackets::{Bracket, brackets};
use crate::ambiguity::epsilon_free::Cell;
use crate::lr::Automaton;
use crate::{Budget, Exhausted, Grammar, StateId, Symbol};

/// A pair, as far as it matters after the opening bracket.
#[derive(Clone, Copy, PartialEq, Eq, Hash)]
pub(super) struct Caller {
    pub stacks: [Stack; 2],
    pub linked: bool,
    pub shared: u8,
    pub frame: Option<u32>,
}

#[derive(Clone, PartialEq, Eq, Hash)]
pub(super) struct Exit {
    /// The states from the opening bracket to the closing one.
    pub cells: [Vec<Cell>; 2],
    pub shared: u8,
}

#[derive(Default)]
pub(super) struct Frame {
    pub callers: IndexSet<Caller, FxBuildHasher>,
    pub exits: IndexSet<Exit, FxBuildHasher>,
}

#[derive(Default)]
pub(super) struct Frames {
    brackets: Vec<Bracket>,
    /// By the two states after the opening bracket.
    pub all: IndexMap<[StateId; 2], Frame, FxBuildHasher>,
}

impl Frames {
    pub fn new(grammar: &Grammar, budget: &mut Budget) -> Result<Frames, Exhausted> {
        let mut frames = Frames::default();
        for bracket in brackets(grammar, budget)? {
            budget.spend(grammar.size())?;
            frames.brackets.push(bracket);
            if !grammar.productions().all(|(_, production)| frames.are_nested_in(&production.body))
            {
                frames.brackets.pop();
            }
        }
        Ok(frames)
    }

    /// Each kind may be in order alone, as in `( [ ) ]`.
    fn are_nested_in(&self, body: &[Symbol]) -> bool {
        let mut due = Vec::new();
        for &symbol in body {
            if let Some(bracket) =
                self.brackets.iter().find(|bracket| symbol == Symbol::T(bracket[0]))
            {
                due.push(Symbol::T(bracket[1]));
            } else if self.closes(symbol) && due.pop() != Some(symbol) {
                return false;
            }
        }
        true
    }

    pub fn opens(&self, symbol: Symbol) -> bool {
        self.brackets.iter().any(|bracket| symbol == Symbol::T(bracket[0]))
    }

    pub fn closes(&self, symbol: Symbol) -> bool {
        self.brackets.iter().any(|bracket| symbol == Symbol::T(bracket[1]))
    }

    /// The states from `first`, after an opening bracket, to `last`, after the closing one. All items
    /// of `last` agree on the symbols between. `None` if those do not lead there.
    pub fn between(
        &self,
        automaton: &Automaton,
        first: StateId,
        last: StateId,
    ) -> Option<Vec<Cell>> {
        let item = automaton.states[last].kernel[0];
        let read = &automaton.grammar[item.production].body[..item.dot as usize];
        let mut depth = 0;
        let mut opener = read.len();
        while depth > 0 || opener == read.len() {
            opener = opener.checked_sub(1)?;
            depth += i32::from(self.closes(read[opener])) - i32::from(self.opens(read[opener]));
        }
        let mut states = vec![first];
        for &symbol in &read[opener + 1..] {
            states.push(automaton.states[states[states.len() - 1]].goto(symbol)?);
        }
        (states.last() == Some(&last)).then(|| states.into_iter().map(Cell::of).collect())
    }
}
