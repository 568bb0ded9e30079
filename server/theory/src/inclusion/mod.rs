//! Proofs by induction that one grammar's language lies within another's.
//!
//! A [`Certificate`] is a set of claims `α ⊆ β` about phrases, each with a reason that rests on other
//! claims. The search guesses claims that hold on short sentences. Nothing in it is trusted: only
//! [`Certificate::holds`] decides.

mod attempts;
mod certificate;
mod check;
mod game;
mod goals;
mod oracle;
mod outline;
mod samples;
mod search;
mod targets;

pub use attempts::{is_small, prove};
pub use certificate::{Certificate, Claim, Pool, Reason};
pub use outline::{Lemma, Link};
