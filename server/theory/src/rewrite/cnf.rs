//! Chomsky normal form: every body is two nonterminals or one terminal.

use super::draft::Draft;
use super::{Plan, Rewritten, Stage, misfits};
use crate::{Budget, Exhausted, Grammar, Symbol};

pub fn is_cnf_body(body: &[Symbol]) -> bool {
    matches!(body, [Symbol::T(_)] | [Symbol::N(_), Symbol::N(_)])
}

pub fn is_cnf(grammar: &Grammar) -> bool {
    misfits(grammar, is_cnf_body).next().is_none()
}

/// Sipser's definition, in which no body uses the start symbol.
pub fn is_cnf_with_new_start(grammar: &Grammar) -> bool {
    is_cnf(grammar) && grammar.occurrences()[grammar.start()].is_empty()
}

/// Above this size, a grammar is tried in the ways that can pay off, and the smallest result is kept.
const WORTH_TRYING: usize = 100;

/// How long bodies are broken up.
#[derive(Clone, Copy, PartialEq, Eq)]
enum Way {
    /// Equal suffixes are shared.
    BySuffix,
    /// The same, after left factoring.
    Factored,
    /// Equal prefixes are shared.
    ByPrefix,
}

/// Binarises before it removes ε, as Lange and Leiß advise: the textbook's order is exponential.
pub fn to_cnf(grammar: &Grammar, plan: Plan, budget: &mut Budget) -> Result<Rewritten, Exhausted> {
    Ok(normal_form(grammar, plan, budget)?.finish())
}

pub fn to_cnf_with_new_start(
    grammar: &Grammar,
    plan: Plan,
    budget: &mut Budget,
) -> Result<Rewritten, Exhausted> {
    let mut draft = normal_form(grammar, plan, budget)?;
    draft.isolate_start(false);
    draft.note(Stage::Start);
    Ok(draft.finish())
}

fn normal_form(grammar: &Grammar, plan: Plan, budget: &mut Budget) -> Result<Draft, Exhausted> {
    if is_cnf(grammar) {
        return Ok(Draft::new(grammar, plan));
    }
    let mut draft = Draft::reduced(grammar, plan);
    if plan.textbook {
        draft.isolate_start(true);
        draft.note(Stage::Start);
    }
    let is_small = plan.textbook || draft.size() < WORTH_TRYING;
    let ways: &[Way] =
        if is_small { &[Way::BySuffix] } else { &[Way::BySuffix, Way::Factored, Way::ByPrefix] };
    let share = budget.left() / ways.len() as u64;
    let mut smallest: Option<(Draft, bool)> = None;
    for &way in ways {
        let mut attempt = draft.clone();
        if way == Way::Factored {
            attempt.left_factor(attempt.nonterminals().collect());
        }
        if let Ok(had_epsilon) =
            budget.lend(share, |budget| attempt.chomsky(way == Way::ByPrefix, budget))
            && smallest.as_ref().is_none_or(|(best, _)| attempt.size() < best.size())
        {
            smallest = Some((attempt, had_epsilon));
        }
    }
    let (mut best, had_epsilon) = smallest.ok_or(Exhausted)?;
    best.merge_equivalent(budget);
    if ways.len() > 1
        && let Ok(shared) =
            budget.lend(budget.left() / 2, |budget| best.with_shared_subsets(budget))
        && shared.size() < best.size()
    {
        best = shared;
    }
    if had_epsilon {
        best.restore_epsilon(false);
    }
    Ok(best)
}

impl Draft {
    /// The normal form of the language without ε. Tells whether it had ε.
    pub(super) fn chomsky(
        &mut self,
        by_prefix: bool,
        budget: &mut Budget,
    ) -> Result<bool, Exhausted> {
        if !self.plan.textbook {
            self.binarise(by_prefix, |_| true);
        }
        let had_epsilon = self.remove_epsilon(budget)?;
        self.remove_units(budget)?;
        self.wrap_terminals(0);
        self.binarise(false, |_| true);
        Ok(had_epsilon)
    }
}
