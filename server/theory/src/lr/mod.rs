//! LR automata and the classes that they define. Every grammar given here must be reduced.
//!
//! The grammar is augmented with `S' -> S`, and accepting counts as a reduction.

mod automaton;
mod classes;
mod completion;
mod conflicts;
mod example;
mod ielr;
mod lalr;
mod lr1;
mod pager;

pub use automaton::{Automaton, Item, State};
pub use classes::Classes;
pub use conflicts::{Conflict, Lookaheads};
pub use example::Parting;
pub use ielr::Winner;
pub use lr1::ItemLookaheads;
