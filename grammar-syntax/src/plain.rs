//! A machine or a grammar as plain data with no spans, for a format to write as a new file.

use crate::ast::machine::{Direction, TapeAction};

pub enum Plain {
    Machine(PlainMachine),
    Grammar(PlainGrammar),
    /// An expression with only `+`, `*`, brackets, and `!` for the empty string.
    Expression(String),
}

/// An index of [`PlainMachine::symbols`].
pub type SymbolIndex = usize;
/// An index of [`PlainMachine::states`].
pub type StateIndex = usize;

#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Memory {
    None,
    Stack { bottom: Option<SymbolIndex>, by_empty_stack: bool },
    Tape { blank: SymbolIndex, bounded: bool },
}

/// `None` is ε.
pub struct PlainMove {
    pub from: StateIndex,
    pub to: StateIndex,
    pub read: Option<SymbolIndex>,
    pub pop: Option<SymbolIndex>,
    /// What is pushed, the top first; or the one symbol that is written.
    pub write: Vec<SymbolIndex>,
    pub direction: Direction,
    pub other_tapes: Vec<TapeAction<SymbolIndex>>,
}

pub struct PlainMachine {
    pub memory: Memory,
    /// Their names, which need not be distinct, nor words.
    pub states: Vec<String>,
    pub starts: Vec<StateIndex>,
    pub accepting: Vec<bool>,
    /// Of the input, and of the stack or tape.
    pub symbols: Vec<String>,
    pub input: Vec<SymbolIndex>,
    pub moves: Vec<PlainMove>,
}

pub enum PlainSymbol {
    /// An index of [`PlainGrammar::nonterminals`].
    Nonterminal(usize),
    Terminal(String),
}

pub struct PlainGrammar {
    pub nonterminals: Vec<String>,
    /// Each head and body. The start symbol's come first.
    pub productions: Vec<[Vec<PlainSymbol>; 2]>,
}
