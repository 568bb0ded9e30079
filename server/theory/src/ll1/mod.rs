//! LL(1): whether one token of lookahead always picks the alternative.

mod causes;
mod conflicts;
mod example;

pub use causes::conflicts_by_cause;
pub use conflicts::{Cause, Conflict, conflicts, holds, predict};
pub use example::{Example, Examples};
