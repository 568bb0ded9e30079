//! Cutting a text into tokens: the longest match wins, and then the first rule.
//!
//! [`Lexer`] knows each token by its language alone. [`OrderedLexer`] is ANTLR's, in which the order
//! of the choices within a token matters too, and [`ModalLexer`] adds its modes and commands.

mod longest;
mod modal;
mod ordered;
mod reach;
mod spelling;

pub use longest::{Lexer, Match, Scanner};
pub use modal::{Cut, Lexeme, ModalLexer, ModeChange, Outcome, Reach, TokenRule};
pub use ordered::OrderedLexer;
