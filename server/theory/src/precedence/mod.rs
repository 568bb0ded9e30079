//! yacc's precedence declarations.
//!
//! They take actions out of the LALR(1) table, and so rule out the trees that need those actions.
//! [`Filtered`] is a plain grammar for the trees that remain, so that every search, prover and
//! parser honours precedence without knowing of it.

mod filtered;
mod levels;
mod losses;
mod places;
mod rotation;
mod table;

pub use filtered::Filtered;
pub use levels::{Associativity, Precedence};
pub use losses::Losses;
pub use rotation::keeps_every_sentence;
pub use table::{LostAction, Table};
