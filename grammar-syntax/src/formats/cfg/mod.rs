//! The reader of grammar files.
//!
//! It works in passes, because what a token means depends on the whole file:
//!
//! 1. `settle` corrects the tokens that need context (`#`, `"\"`, `[…]`).
//! 2. `outline` finds the file's arrow, and where each rule begins and ends.
//! 3. `detect` weighs the evidence for each notation.
//! 4. `pieces` splits the tokens into symbols, and `names` says what each name is.
//! 5. `body` builds the alternatives, and `rules` puts the rules together.

mod body;
pub(crate) mod brackets;
mod detect;
mod doubts;
mod foreign;
mod names;
mod operators;
pub(crate) mod outline;
pub(crate) mod patch;
mod pieces;
mod renumber;
mod rules;
mod settle;
mod style;
mod textbook;

use super::Dialect;
use crate::ast::file::{File, Notation, Rule};
use crate::{Token, TokenKind};
use brackets::Classes;
use outline::Outline;

pub(super) fn read_grammar(text: &str, raw: &[Token], dialect: Dialect) -> File {
    let first_guess = if dialect == Dialect::Gbnf { Classes::All } else { Classes::Sure };
    let mut outline = Outline::new(text, settle::settle(text, raw, &first_guess));
    let likelihood = match foreign::judge(text, &outline, dialect) {
        Ok(likelihood) => likelihood,
        Err(file) => return *file,
    };
    let reading = detect::detect(text, &outline, dialect);
    let is_bracket = |token: &Token| token.kind == TokenKind::Class || token.is_operator(text, "[");
    let has_brackets = raw.iter().any(is_bracket);
    if dialect != Dialect::Gbnf && has_brackets {
        let classes = match reading.notation {
            Notation::Ebnf => Classes::by_evidence(text, &outline),
            _ => Classes::None,
        };
        outline = Outline::new(text, settle::settle(text, raw, &classes));
    }
    let mut file = File { likelihood, ..rules::build(text, outline, reading, dialect) };
    let is_plain = file.notation == Notation::Bnf
        && file.style.quotes_terminals
        && !file.characters
        && file.rules.iter().all(Rule::is_context_free);
    file.outline.take_if(|_| !is_plain || has_brackets);
    file
}
