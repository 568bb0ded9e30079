//! From the syntax to productions.

mod augment;
pub(crate) mod classes;
mod exceptions;
pub(crate) mod incremental;
pub(crate) mod levels;
pub(crate) mod limits;
pub(crate) mod lowerer;
pub(crate) mod recogniser;
mod repetition;
mod tokens;
