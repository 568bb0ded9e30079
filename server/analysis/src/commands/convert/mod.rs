//! The same language as a file of another kind, with the working.

pub(crate) mod automata;
pub(crate) mod codegen;
pub(crate) mod expression;
pub(crate) mod finite;
pub(crate) mod given;
pub(crate) mod jff;
pub(crate) mod kinds;
pub(crate) mod minimise;
pub(crate) mod pushdown;
pub(crate) mod subsets;
pub(crate) mod target;
pub(crate) mod triples;
pub(crate) mod turing;
