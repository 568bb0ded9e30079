//! A machine as it was read.

use super::names::Name;
use crate::{CharClass, Span};

#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub enum Kind {
    #[default]
    Finite,
    Pushdown,
    Turing,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum Direction {
    Left,
    Right,
    Stay,
}

/// `None` is ε.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Move {
    pub span: Span,
    pub from: Name,
    pub to: Name,
    pub read: Option<Name>,
    pub pop: Option<Name>,
    /// What is pushed, the top first; or the one symbol that is written.
    pub write: Vec<Name>,
    pub direction: Direction,
    /// Of a Turing machine with several, the tapes after the first.
    pub other_tapes: Vec<TapeAction<Name>>,
}

/// What a move does on one tape.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct TapeAction<Symbol> {
    pub read: Symbol,
    pub write: Symbol,
    pub direction: Direction,
}

#[derive(Clone, Debug, Default)]
pub struct Machine {
    pub kind: Kind,
    pub moves: Vec<Move>,
    /// Those marked in a table.
    pub starts: Vec<Name>,
    pub finals: Vec<Name>,
    /// The state in which, by its tuple, a Turing machine rejects.
    pub rejecting: Option<Name>,
    /// The states that are not in the file, but stand inside a move of several symbols.
    pub inner_states: Vec<Name>,
    /// The columns of a table.
    pub symbols: Vec<Name>,
    pub is_table: bool,
    /// A symbol that stands for all the characters which the machine does not name.
    pub others: Option<(Name, CharClass)>,
}

impl Direction {
    pub fn letter(self) -> &'static str {
        match self {
            Direction::Left => "L",
            Direction::Right => "R",
            Direction::Stay => "S",
        }
    }
}
