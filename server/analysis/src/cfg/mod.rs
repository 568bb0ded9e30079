//! Grammar files.

mod actions;
mod classes;
mod codegen;
mod colours;
mod completion;
pub(crate) mod edits;
mod facts;
mod format;
mod hover;
pub(crate) mod info;
mod loops;
mod lower;
mod memory;
pub(crate) mod model;
mod navigation;
mod operators;
mod rename;
mod rewrite;
mod show;
mod spelling;
mod trees;
mod typos;
mod verdict;

pub(crate) use crate::Document;
pub(crate) use facts::{ContextFree, Facts, Rules, Wording};
pub use info::Section;
pub(crate) use lower::lower;
pub use rewrite::{Form, Outcome};
pub(crate) use rewrite::{Offer, Printer, word_for};
pub use show::Method;
pub use verdict::{Lead, LrKind};
