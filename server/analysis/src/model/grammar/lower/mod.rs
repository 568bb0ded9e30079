//! From the syntax to productions.

pub(crate) mod incremental;
pub(crate) mod lowerer;
