//! Ambiguity is undecidable, so the answer is a checked witness, a named proof, or "unknown".

mod brackets;
mod derivations;
mod dominance;
mod earley;
mod ends;
mod epsilon_free;
mod lengthen;
mod overlap;
mod pairs;
mod portfolio;
mod proof;
mod provers;
mod sampling;
mod search;
mod subject;
mod survey;
mod witness;

pub use dominance::without_dominated;
pub use portfolio::{Verdict, capped, decide, decide_with, distinct};
pub use proof::Proof;
pub use provers::Prover;
pub use subject::{MAX_WITNESSES, Subject};
pub use survey::survey;
pub use witness::Witness;
