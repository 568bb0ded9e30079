//! The same language as a file of another kind, with the working.

pub(crate) mod codegen;
pub(crate) mod expression;
pub(crate) mod finite;
pub(crate) mod jff;
pub(crate) mod pushdown;
pub(crate) mod target;
