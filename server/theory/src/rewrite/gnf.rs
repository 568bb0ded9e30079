//! Greibach normal form: every body is one terminal, and then only nonterminals.

use super::draft::{Draft, concat, deduplicate};
use super::left_recursion::{paull, untangle};
use super::{Plan, Rewritten, Stage, misfits};
use crate::recursion::Recursion;
use crate::{Budget, Exhausted, Grammar, Symbol};

pub fn is_gnf_body(body: &[Symbol]) -> bool {
    matches!(body, [Symbol::T(_), rest @ ..] if rest.iter().all(|s| s.nonterminal().is_some()))
}

pub fn is_gnf(grammar: &Grammar) -> bool {
    misfits(grammar, is_gnf_body).next().is_none()
}

/// The steps for the textbook's substitution, which reads best but can be exponential.
const TEXTBOOK_STEPS: u64 = 300_000;

/// Gives the smallest result of several methods. The left-corner ones are polynomial.
pub fn to_gnf(grammar: &Grammar, plan: Plan, budget: &mut Budget) -> Result<Rewritten, Exhausted> {
    if is_gnf(grammar) {
        return Ok(Rewritten::unchanged(grammar));
    }
    let mut draft = Draft::reduced(grammar, plan);
    let had_epsilon =
        if plan.textbook { draft.chomsky(false, budget)? } else { draft.remove_epsilon(budget)? };
    draft.break_unit_cycles();
    let mut best = if plan.textbook {
        let all: Vec<_> = draft.nonterminals().filter(|&n| !draft.rules[n].is_empty()).collect();
        paull(&mut draft, &all, budget)?;
        draft.note(Stage::LeftRecursion);
        finish(draft, budget)?
    } else {
        let by_substitution = budget.lend(TEXTBOOK_STEPS, |budget| {
            let mut draft = draft.clone();
            untangle(&mut draft, budget)?;
            finish(draft, budget)
        });
        let share = budget.left() / 3;
        let descents: [fn(Symbol) -> bool; 2] = [|symbol| symbol.nonterminal().is_some(), |_| true];
        let by_corners = descents
            .map(|descend| budget.lend(share, |budget| by_left_corners(&draft, descend, budget)));
        [by_substitution]
            .into_iter()
            .chain(by_corners)
            .flatten()
            .min_by_key(Draft::size)
            .ok_or(Exhausted)?
    };
    if had_epsilon {
        best.restore_epsilon(false);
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
    draft.keep_reachable(&[draft.start]);
    draft.note(Stage::LeftCorners);
    finish(draft, budget)
}

/// Takes a grammar without left recursion, and without ε in its language, the rest of the way.
fn finish(mut draft: Draft, budget: &mut Budget) -> Result<Draft, Exhausted> {
    draft.remove_epsilon(budget)?;
    draft.reduce();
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
        if draft.notes_each_rule() {
            draft.note(Stage::SubstituteInto(head));
        }
    }
    draft.keep_reachable(&[draft.start]);
    draft.note(if draft.notes_each_rule() { Stage::Unreachable } else { Stage::Substitute });
    draft.wrap_terminals(1);
    draft.merge_equivalent(budget);
    Ok(draft)
}
