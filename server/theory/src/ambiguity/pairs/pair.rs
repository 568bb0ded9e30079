//! What is known of the two parsers at one moment.

use crate::ambiguity::epsilon_free::Cell;
use crate::{ProductionId, StateId};

/// The most states on a stack that are followed.
pub(super) const DEPTH: usize = 14;

/// The top of a stack, bottom first.
#[derive(Clone, Copy, PartialEq, Eq, Hash)]
pub(super) struct Stack {
    states: [Cell; DEPTH],
    pub height: u8,
}

impl Stack {
    pub fn of(states: &[Cell]) -> Stack {
        let mut stack = Stack { states: [Cell::default(); DEPTH], height: states.len() as u8 };
        stack.states[..states.len()].copy_from_slice(states);
        stack
    }

    pub fn states(&self) -> &[Cell] {
        &self.states[..usize::from(self.height)]
    }

    pub fn top(&self) -> StateId {
        self.states[usize::from(self.height) - 1].id()
    }
}

#[derive(Clone, Copy, PartialEq, Eq, Hash)]
pub(super) enum Side {
    First,
    Second,
}

/// Between two shifts, the first parser makes all its reductions, and then the second.
#[derive(Clone, Copy, PartialEq, Eq, Hash)]
pub(super) struct Pair {
    pub stacks: [Stack; 2],
    /// The bottoms of the two stacks are one cell of the stack that the parsers shared.
    pub linked: bool,
    /// Whose turn it is to reduce.
    pub turn: Side,
    /// How many symbols on top both have shifted with no reduction in between.
    pub shared: u8,
    /// The first parser's first reduction, if the second must not begin with it too.
    pub taboo: Option<ProductionId>,
    /// The lookaheads that allow the reductions since the last shift, if there were any.
    pub allowed: Option<u32>,
    /// The frame of the last bracket that both have opened and not closed, if frames are kept.
    pub frame: Option<u32>,
}
