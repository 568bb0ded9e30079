//! A grammar: its model, its facts, its rewrites and its tables.

mod classes;
pub(crate) mod edits;
pub(crate) mod facts;
mod helpers;
mod loops;
mod lower;
mod memory;
pub(crate) mod model;
mod operators;
mod precedence;
mod rewrite;
mod show;
pub(crate) mod spelling;
pub(crate) mod terms;
mod trees;
mod typos;
pub(crate) mod verdict;

pub(crate) use crate::Document;
pub(crate) use facts::{ContextFree, Facts, Rules, Wording};
pub(crate) use lower::{lower, lower_again};
pub(crate) use rewrite::Printer;
pub use rewrite::{Form, Outcome};
pub use show::Method;
pub use verdict::LrKind;
