//! ANTLR 4's grammars, as ANTLR 4.13 reads them. One may be made of several files.

mod code;
mod elements;
mod header;
mod link;
mod literals;
mod neighbours;
mod parser;
mod properties;
mod refusals;
mod rules;
mod scanner;
mod sources;
mod starts;
mod vocabulary;

pub(super) use link::read;
pub(super) use neighbours::gather;
