//! The three simplifications: no useless rules, no ε-productions, no unit productions.

use super::draft::Draft;
use super::{Plan, Rewritten, misfits};
use crate::{Budget, Exhausted, Grammar, Symbol, useful};

pub fn is_reduced(grammar: &Grammar) -> bool {
    useful::reduced(grammar).productions().count() == grammar.productions().count()
}

pub fn is_epsilon_free(grammar: &Grammar) -> bool {
    misfits(grammar, |_| true).next().is_none()
}

pub fn is_unit_free(grammar: &Grammar) -> bool {
    grammar.productions().all(|(_, production)| !matches!(production.body[..], [Symbol::N(_)]))
}

pub fn remove_useless(
    grammar: &Grammar,
    plan: Plan,
    _: &mut Budget,
) -> Result<Rewritten, Exhausted> {
    Ok(Draft::reduced(grammar, plan).finish())
}

pub fn remove_epsilon(
    grammar: &Grammar,
    plan: Plan,
    budget: &mut Budget,
) -> Result<Rewritten, Exhausted> {
    let mut draft = Draft::reduced(grammar, plan);
    let had_epsilon = draft.remove_epsilon(budget)?;
    draft.nonterminals().for_each(|n| draft.rules[n].retain(|body| body[..] != [Symbol::N(n)]));
    had_epsilon.then(|| draft.restore_epsilon(true));
    Ok(draft.finish())
}

pub fn remove_units(
    grammar: &Grammar,
    plan: Plan,
    budget: &mut Budget,
) -> Result<Rewritten, Exhausted> {
    let mut draft = Draft::reduced(grammar, plan);
    draft.remove_units(budget)?;
    Ok(draft.finish())
}

/// A reduced grammar for the same language, in which every recursion reads something.
pub fn without_cycles(grammar: &Grammar, budget: &mut Budget) -> Result<Grammar, Exhausted> {
    let mut draft = Draft::reduced(grammar, Plan::default());
    let had_epsilon = draft.remove_epsilon(budget)?;
    draft.break_unit_cycles();
    had_epsilon.then(|| draft.restore_epsilon(true));
    draft.keep_reachable(&[draft.start]);
    Ok(draft.finish().grammar)
}
