//! The formats: a folder for each, and one [`table`] that says what each is.
//!
//! Code outside this folder never asks which format a file has. It asks the file's
//! [`Format`](format::Format) for a property.

mod abnf;
mod antlr;
mod automaton;
pub(crate) mod cfg;
pub(crate) mod companions;
mod cursor;
pub(crate) mod format;
mod gbnf;
mod headings;
mod jflap;
mod rx;
mod strict_names;
pub(crate) mod syntax;
pub(crate) mod table;
mod unread;
mod yacc;
