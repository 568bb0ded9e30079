//! Languages that only count, such as that of as many a's as b's.
//!
//! Each terminal gets a weight, so that a word is a path of heights. A nonterminal's [`Profile`] bounds
//! where its paths end and how far they stray. It is *complete* if it derives every word within those
//! bounds. Then it has all the words of any phrase whose profile is narrower.

mod cover;
mod facts;
mod guess;
mod profile;

pub use facts::Counting;
pub use guess::guess;
pub use profile::{Profile, UNBOUNDED};
