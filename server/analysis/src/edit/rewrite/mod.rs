//! Rewrites of a whole grammar, written in the notation of its file.

pub(crate) mod apply;
pub(crate) mod declarations;
pub(crate) mod forms;
pub(crate) mod names;
pub(crate) mod narrow;
pub(crate) mod print;
pub(crate) mod write;
