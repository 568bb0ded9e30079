//! Greibach normal form: every body is one terminal, and then only nonterminals.

use super::draft::{Draft, concat, deduplicate};
use super::left_recursion::untangle;
use super::{Rewritten, misfits};
use crate::recursion::Recursion;
use crate::{Budget, Exhausted, Grammar, Symbol, useful};

pub fn is_gnf_body(body: &[Symbol]) -> bool {
    matches!(body, [Symbol::T(_), rest @ ..] if rest.iter().all(|s| s.nonterminal().is_some()))
}

pub fn is_gnf(grammar: &Grammar) -> bool {
    misfits(grammar, is_gnf_body).next().is_none()
}

/// The steps for the textbook's substitution, which reads best but can be exponential.
const TEXTBOOK_STEPS: u64 = 300_000;

/// Gives the smallest result of three methods. The left-corner ones are polynomial.
pub fn to_gnf(grammar: &Grammar, budget: &mut Budget) -> Result<Rewritten, Exhausted> {
    if is_gnf(grammar) {
        return Ok(Rewritten::unchanged(grammar));
    }
    let mut draft = Draft::new(&useful::reduced(grammar));
    let had_epsilon = draft.remove_epsilon(budget)?;
    draft.break_unit_cycles();
    let share = budget.left() / 2;
    let candidates = [
        budget.lend(TEXTBOOK_STEPS, |budget| {
            let mut draft = draft.clone();
            untangle(&mut draft, budget)?;
            finish(draft, budget)
        }),
        budget.lend(share, |budget| by_left_corners(&draft, |s| s.nonterminal().is_some(), budget)),
        budget.lend(share, |budget| by_left_corners(&draft, |_| true, budget)),
    ];
    let mut best = candidates.into_iter().flatten().min_by_key(Draft::size).ok_or(Exhausted)?;
    if had_epsilon {
        best.restore_epsilon();
    }
    Ok(best.finish())
}

fn by_left_corners(
    source: &Draft,
    descend: fn(Symbol) -> bool,
    budget: &mut Budget,
) -> Result<Draft, Exhausted> {
    // A nonterminal that only ever stands first is not needed afterwards.
    let later =
        source.rules.0.iter().flatten().flat_map(|body| &body[1..]).filter_map(|s| s.nonterminal());
    let mut goals: Vec<_> = later.chain([source.start]).collect();
    goals.sort_unstable();
    goals.dedup();
    let mut draft = source.clone();
    for goal in goals {
        draft.climb_from_corners(&source.rules, goal, descend, budget)?;
    }
    finish(draft, budget)
}

/// Takes a grammar without left recursion, and without ε in its language, the rest of the way.
fn finish(mut draft: Draft, budget: &mut Budget) -> Result<Draft, Exhausted> {
    draft.remove_epsilon(budget)?;
    draft.remove_units(budget)?;
    draft.merge_equivalent(budget);
    let grammar = draft.grammar();
    for head in Recursion::left(&grammar, &grammar.per_nonterminal(false)).bottom_up() {
        let mut bodies = Vec::new();
        for body in draft.take(head) {
            let Symbol::N(first) = body[0] else {
                bodies.push(body);
                continue;
            };
            for front in &draft.rules[first] {
                budget.spend(8 + front.len() + body.len())?;
                bodies.push(concat(front, &body[1..]));
            }
        }
        deduplicate(&mut bodies);
        draft.rules[head] = bodies;
    }
    draft.keep_reachable(&[draft.start]);
    draft.wrap_terminals(1);
    draft.merge_equivalent(budget);
    Ok(draft)
}
