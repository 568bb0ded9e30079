//! The tree that every reader produces.

pub(crate) mod directive;
pub(crate) mod file;
pub(crate) mod kind;
pub(crate) mod machine;
pub(crate) mod names;
pub(crate) mod style;

pub use directive::{Argument, Directive, DirectiveKind};
pub use file::{Alternative, File, Item, ItemKind, Likelihood, Notation, Rule};
pub use kind::FileKind;
pub use machine::{Direction, Kind, Machine, Move};
pub use names::{Name, Names};
pub use style::Style;
