//! The same language as a file of another kind, with the working.

pub(crate) mod codegen;
pub(crate) mod finite;
pub(crate) mod jflap;
pub(crate) mod target;
