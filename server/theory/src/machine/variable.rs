//! The nonterminals of a machine's grammar.

use crate::{StateId, Terminal};

/// What a nonterminal stands for, so that it can get a telling name.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum Variable {
    Start,
    /// The input that takes the first state to the second while the symbol is popped.
    Pops(StateId, Terminal, StateId),
    /// The input, and the tape, before the machine starts.
    Input,
    /// A cell: the input symbol that it held, and what it holds now.
    Cell(Option<Terminal>, Terminal),
    State(StateId),
    /// Either end of the tape.
    End,
    /// The sweep that clears the tape after acceptance.
    Accept,
}
