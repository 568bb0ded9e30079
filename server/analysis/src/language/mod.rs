//! The sentences of a file of any kind: trying, listing and comparing them.

pub(crate) mod arrows;
pub(crate) mod claims;
pub(crate) mod compare;
pub(crate) mod derivation;
pub(crate) mod differences;
pub(crate) mod forms;
pub(crate) mod of_file;
pub(crate) mod of_machine;
pub(crate) mod outcome;
pub(crate) mod parse;
pub(crate) mod pattern;
pub(crate) mod phrases;
pub(crate) mod print;
pub(crate) mod productions;
mod proof;
pub(crate) mod readings;
pub(crate) mod runs;
pub(crate) mod share;
pub(crate) mod texts;
pub(crate) mod trial;
pub(crate) mod unrestricted;
pub(crate) mod words;
