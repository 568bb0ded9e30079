//! JFLAP's `.jff` files.

pub(crate) mod export;
pub(crate) mod import;

/// Opens the comment that names a Turing machine's input symbols, each with a space after it.
pub(crate) const ALPHABET_COMMENT: &str = " sentential: alphabet ";
