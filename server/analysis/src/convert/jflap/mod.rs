//! JFLAP's `.jff` files.

mod export;
mod import;

pub(super) use export::export;
pub use import::import;

/// Opens the comment that names a Turing machine's input symbols, each with a space after it.
const ALPHABET_COMMENT: &str = " sentential: alphabet ";
