//! Whether two grammars over one alphabet have the same language. That is undecidable, so the
//! answer is a checked difference, a named proof, or "unknown".

mod answer;
mod bisimulation;
mod portfolio;
mod provers;
mod renaming;
mod unfolding;

pub use answer::{Comparison, Proof};
pub use portfolio::{MAX_COURSE_SIZE, by_length, compare, prove};
pub use provers::Prover;
