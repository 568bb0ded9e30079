//! JFLAP's `.jff` files.

mod export;
mod import;

pub(super) use export::export;
pub use import::import;
