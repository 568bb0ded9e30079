//! Recursive-descent parsers for LL(1) grammars, as source code.

pub(crate) mod program;
pub(crate) mod python;
pub(crate) mod rust;
pub(crate) mod source;
