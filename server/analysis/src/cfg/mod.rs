//! Grammar files.

mod actions;
mod alphabet;
mod colours;
mod completion;
mod document;
pub(crate) mod edits;
mod format;
mod hover;
mod info;
mod loops;
mod lower;
pub(crate) mod model;
mod navigation;
mod operators;
mod rename;
mod rewrite;
mod spelling;
mod trees;
mod typos;
mod verdict;

pub use document::Document;
pub(crate) use document::{ContextFree, Rules};
pub use info::Section;
pub use rewrite::{Form, Outcome};
pub use verdict::{Lead, LrKind};
