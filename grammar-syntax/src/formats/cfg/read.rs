//! The passes, in order.

use super::brackets::Classes;
use super::conventions::Conventions;
use super::outline::Outline;
use super::settle::{Dialect, settle};
use super::standards::{self, Marks};
use super::{backslashes, detect, foreign, printed, rules};
use crate::ast::file::{File, Notation};
use crate::ast::rule::Rule;
use crate::{Token, TokenKind};

/// The file, and its outline if it is so plain that a [`Patch`](super::patch::Patch) can follow an edit.
pub(crate) fn read(
    text: &str,
    raw: &[Token],
    conventions: &Conventions,
) -> (File, Option<Outline>) {
    let mut dialect = Dialect {
        classes: Classes::Sure,
        has_escapes: !conventions.is_probabilistic_nltk,
        has_weights: conventions.is_probabilistic_nltk,
        marks: Marks::default(),
    };
    let mut outline = outline_of(text, raw, &dialect);
    let plain_backslash = backslashes::evidence(text, raw, &outline, conventions);
    if plain_backslash.is_some() {
        dialect.has_escapes = false;
        outline = outline_of(text, raw, &dialect);
    }
    let likelihood = match foreign::judge(text, &outline, conventions) {
        Ok(likelihood) => likelihood,
        Err(file) => return (*file, None),
    };
    let reading = detect::detect(text, &outline, conventions);
    // What a bracket or a sign is depends on the notation, so the tokens are settled again now that it is known.
    let is_bracket = |token: &Token| token.kind == TokenKind::Class || token.is_operator(text, "[");
    let has_brackets = raw.iter().any(is_bracket);
    dialect.marks = Marks::of(text, &outline, reading.notation, reading.commas);
    if has_brackets || dialect.marks != Marks::default() {
        dialect.classes = match reading.notation {
            Notation::Ebnf => Classes::by_evidence(text, &outline),
            _ => Classes::None,
        };
        outline = outline_of(text, raw, &dialect);
    }
    let file = File {
        likelihood,
        plain_backslash,
        ..rules::build(text, &mut outline, reading, conventions)
    };
    let is_plain = file.notation == Notation::Bnf
        && file.style.quotes_terminals
        && !file.characters
        && !has_brackets
        && dialect.has_escapes
        && file.plain_edits.is_empty()
        && conventions.notation.is_none()
        && file.opaque.is_empty()
        && file.weights.is_empty()
        && !file.has_lexer()
        && !standards::may_nest_comments(text, raw)
        && file.rules.iter().all(Rule::is_context_free);
    (file, is_plain.then_some(outline))
}

fn outline_of(text: &str, raw: &[Token], dialect: &Dialect) -> Outline {
    let mut settled = settle(text, raw, dialect);
    let found = printed::read(text, &mut settled);
    let mut outline = Outline::new(text, settled);
    for directive in found.directives {
        if outline.setting(directive.kind).is_none() {
            outline.directives.push(directive);
        }
    }
    outline.plain_edits = found.plain_edits;
    outline
}
