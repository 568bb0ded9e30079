//! Grammars and their algorithms. Internal to Sentential: nothing here is a stable interface.
//!
//! This crate knows no names, no text positions, no I/O and no async. Nothing in it recurses over
//! user-sized data, and whatever can take more than near-linear time spends from a [`Budget`].
//!
//! # Glossary
//!
//! - A *production* is a *head* and one *body*. A *rule* is what the user writes: a head and all
//!   of its *alternatives*.
//! - A *sentence* holds only terminals. A *phrase* may hold nonterminals too.
//! - A grammar is *reduced* when every production takes part in some sentence's derivation.
//! - `B` is a *left corner* of `A` when `A -> α B β` and `α` is nullable.
//! - A *witness* is a sentence with two different parse trees.
//! - A grammar's *size* is Moore's: the symbols in all bodies, plus one for each nonterminal.

pub mod ambiguity;
pub mod bounded;
mod budget;
pub mod compare;
pub mod context;
pub mod counting;
pub mod covering;
pub mod cyk;
pub mod finite;
pub mod first;
pub mod follow;
pub mod forms;
pub mod generate;
mod grammar;
pub mod graph;
pub mod hierarchy;
pub mod inclusion;
pub mod joining;
pub mod lexer;
pub mod ll1;
pub mod lookahead;
pub mod lr;
pub mod machine;
pub mod messengers;
pub mod operations;
pub mod parse;
pub mod pattern;
mod phrases;
pub mod precedence;
pub mod pumping;
pub mod reasons;
pub mod recursion;
pub mod regex;
pub mod regularity;
pub mod rewrite;
pub mod rounds;
pub mod shortest;
mod state;
mod terminal_set;
mod threads;
pub mod trace;
pub mod tree;
mod triples;
pub mod unrestricted;
pub mod useful;
pub mod words;

pub use budget::{Budget, Cancel, Exhausted};
pub use grammar::{
    Body, Grammar, Nonterminal, PerNonterminal, Production, ProductionId, Symbol, Terminal,
};
pub use smallvec::smallvec as body;
pub use state::{PerState, StateId};
pub use terminal_set::{Lookahead, TerminalSet};
pub use threads::both;
