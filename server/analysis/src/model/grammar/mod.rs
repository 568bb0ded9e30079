//! A grammar: its lowering from the syntax, its facts, and how it is spelled in messages.

pub(crate) mod classes;
pub(crate) mod compact;
pub(crate) mod facts;
pub(crate) mod filtered;
pub(crate) mod helpers;
pub(crate) mod lexing;
pub(crate) mod lower;
pub(crate) mod lr_kind;
pub(crate) mod memory;
pub(crate) mod modal;
pub(crate) mod model;
pub(crate) mod precedence;
pub(crate) mod preference;
pub(crate) mod sets;
pub(crate) mod spelling;
pub(crate) mod tables;
pub(crate) mod terms;
pub(crate) mod trees;
pub(crate) mod typos;
pub(crate) mod verdict;
pub(crate) mod view;
pub(crate) mod white_space;

pub(crate) mod witnesses;
