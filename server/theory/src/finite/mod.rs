//! Finite automata over numbered terminals.

mod approximation;
mod closures;
mod dfa;
mod hopcroft;
mod linear;
mod moore;
mod nfa;
mod operations;

pub use approximation::{Approximation, Recurrence};
pub use dfa::{Dfa, MAX_STATES};
pub use moore::Partition;
pub use nfa::Nfa;
