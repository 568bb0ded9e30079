//! JFLAP's `.jff` files.

mod expression;
mod machine;
pub(super) mod read;
mod tapes;
pub(super) mod write;
mod xml;
