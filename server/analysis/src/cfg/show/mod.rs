//! The tables and pictures of a grammar.

mod pictures;
mod tables;
mod traces;

pub use traces::Method;
