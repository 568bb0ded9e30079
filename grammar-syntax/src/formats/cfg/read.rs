//! The passes, in order.

use super::brackets::Classes;
use super::conventions::Conventions;
use super::outline::Outline;
use super::{detect, foreign, rules, settle};
use crate::ast::file::{File, Notation, Rule};
use crate::{Token, TokenKind};

/// The file, and its outline if it is so plain that a [`Patch`](super::patch::Patch) can follow an edit.
pub(crate) fn read(
    text: &str,
    raw: &[Token],
    conventions: &Conventions,
) -> (File, Option<Outline>) {
    let first_guess = if conventions.brackets_are_classes { Classes::All } else { Classes::Sure };
    let mut outline = Outline::new(text, settle::settle(text, raw, &first_guess));
    let likelihood = match foreign::judge(text, &outline, conventions) {
        Ok(likelihood) => likelihood,
        Err(file) => return (*file, None),
    };
    let reading = detect::detect(text, &outline, conventions);

    // What a bracket is depends on the notation, so the tokens are settled again now that it is known.
    let is_bracket = |token: &Token| token.kind == TokenKind::Class || token.is_operator(text, "[");
    let has_brackets = raw.iter().any(is_bracket);
    if has_brackets && !conventions.brackets_are_classes {
        let classes = match reading.notation {
            Notation::Ebnf => Classes::by_evidence(text, &outline),
            _ => Classes::None,
        };
        outline = Outline::new(text, settle::settle(text, raw, &classes));
    }
    let file = File { likelihood, ..rules::build(text, &mut outline, reading, conventions) };
    let is_plain = file.notation == Notation::Bnf
        && file.style.quotes_terminals
        && !file.characters
        && !has_brackets
        && file.rules.iter().all(Rule::is_context_free);
    (file, is_plain.then_some(outline))
}
