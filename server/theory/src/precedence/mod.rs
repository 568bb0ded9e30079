//! What rules some of a grammar's trees out: yacc's precedence declarations, which take actions out
//! of the LALR(1) table; and ANTLR's order of operators, and its `EOF`.
//!
//! [`Filtered`] is a plain grammar for the trees that remain, so that every search, prover and
//! parser honours precedence without knowing of it.

mod ends;
mod filtered;
mod levels;
mod losses;
mod operators;
mod places;
mod rotation;
mod table;

pub use filtered::Filtered;
pub use levels::{Associativity, Precedence};
pub use losses::Losses;
pub use operators::Fixity;
pub use rotation::keeps_every_sentence;
pub use table::{LostAction, Table};
