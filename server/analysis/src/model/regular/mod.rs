//! Regular definitions as expressions.

pub(crate) mod expressions;
pub(crate) mod print;
