//! The closure operations, on files.

pub(crate) mod automata;
pub(crate) mod context_free;
pub(crate) mod files;
pub(crate) mod operation;
pub(crate) mod productions;
