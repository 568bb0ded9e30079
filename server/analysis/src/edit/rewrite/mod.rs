//! Rewrites of a whole grammar, written in the notation of its file.

pub(crate) mod apply;
pub(crate) mod declarations;
pub(crate) mod forms;
pub(crate) mod helpers;
pub(crate) mod names;
pub(crate) mod narrow;
pub(crate) mod placing;
pub(crate) mod write;
