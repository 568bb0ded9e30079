//! The sentences of a file of any kind: trying, listing and comparing them.

pub(crate) mod claims;
pub(crate) mod compare;
pub(crate) mod definition;
pub(crate) mod print;
pub(crate) mod runs;
pub(crate) mod trial;
pub(crate) mod words;
