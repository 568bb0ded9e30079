//! What keeps a grammar from a normal form.

use crate::{Grammar, ProductionId, Symbol};

/// The productions whose bodies do not fit a form. An empty body fits only for a start symbol that
/// no body uses.
pub fn misfits(
    grammar: &Grammar,
    fits: fn(&[Symbol]) -> bool,
) -> impl Iterator<Item = ProductionId> {
    let start = grammar.start();
    let start_is_used = grammar.productions().any(|(_, p)| p.body.contains(&Symbol::N(start)));
    let misfit = grammar.productions().filter(move |(_, p)| match p.body[..] {
        [] => p.head != start || start_is_used,
        _ => !fits(&p.body),
    });
    misfit.map(|(id, _)| id)
}
