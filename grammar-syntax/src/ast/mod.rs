//! The tree that every reader produces.

pub(crate) mod directive;
pub(crate) mod file;
pub(crate) mod machine;
pub(crate) mod style;

pub use directive::{Argument, Directive, DirectiveKind};
pub use file::{Alternative, File, Item, ItemKind, Likelihood, Name, Names, Notation, Rule};
pub use machine::{Direction, Kind, Machine, Move};
pub use style::Style;
