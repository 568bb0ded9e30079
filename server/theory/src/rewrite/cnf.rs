//! Chomsky normal form: every body is two nonterminals or one terminal.

use super::draft::Draft;
use super::{Rewritten, misfits};
use crate::{Budget, Exhausted, Grammar, Symbol, useful};

pub fn is_cnf_body(body: &[Symbol]) -> bool {
    matches!(body, [Symbol::T(_)] | [Symbol::N(_), Symbol::N(_)])
}

pub fn is_cnf(grammar: &Grammar) -> bool {
    misfits(grammar, is_cnf_body).next().is_none()
}

/// Binarises before it removes ε, as Lange and Leiß advise: the other order is exponential.
pub fn to_cnf(grammar: &Grammar, budget: &mut Budget) -> Result<Rewritten, Exhausted> {
    if is_cnf(grammar) {
        return Ok(Rewritten::unchanged(grammar));
    }
    let mut draft = Draft::new(&useful::reduced(grammar));
    draft.binarise(|_| true);
    let had_epsilon = draft.remove_epsilon(budget)?;
    draft.remove_units(budget)?;
    draft.wrap_terminals(0);
    draft.merge_equivalent(budget);
    if had_epsilon {
        draft.restore_epsilon();
    }
    Ok(draft.finish())
}
