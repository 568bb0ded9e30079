//! Finite, pushdown and Turing machines, with the user's names for their parts.

pub(crate) mod automaton;
pub(crate) mod input;
pub(crate) mod lower;
pub(crate) mod named;
