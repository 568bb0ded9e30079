//! JFLAP's `.jff` files.

mod machine;
pub(super) mod read;
pub(super) mod write;
mod xml;
