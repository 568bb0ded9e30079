//! Finite automata over numbered terminals.

mod approximation;
mod dfa;
mod hopcroft;
mod nfa;

pub use approximation::{Approximation, Recurrence};
pub use dfa::{Dfa, MAX_STATES};
pub use nfa::Nfa;
