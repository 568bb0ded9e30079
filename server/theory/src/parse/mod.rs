//! Parsing with any context-free grammar, into a shared forest.

mod earley;
mod forest;

pub use earley::{Parser, Rejection};
pub use forest::{Count, Forest};
