//! From the syntax to productions.

pub(crate) mod classes;
pub(crate) mod incremental;
pub(crate) mod limits;
pub(crate) mod lowerer;
