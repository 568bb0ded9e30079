//! The tree that every reader produces.

pub(crate) mod directive;
pub(crate) mod file;
pub(crate) mod generator;
pub(crate) mod kind;
pub(crate) mod machine;
pub(crate) mod names;
pub(crate) mod recogniser;
pub(crate) mod rule;
pub(crate) mod style;

pub use directive::{Argument, Directive, DirectiveKind};
pub use file::{File, Likelihood, Mention, MentionKind, Notation, OpaquePart, Weight};
pub use generator::{Generator, TableType};
pub use kind::FileKind;
pub use machine::{Direction, Kind, Machine, Move, TapeAction};
pub use names::{Name, Names};
pub use recogniser::{Emission, ModeCommand, Operator, Recogniser, TokenRule};
pub use rule::{Alternative, Item, ItemKind, List, Look, Rule};
pub use style::{Spelling, Style};
