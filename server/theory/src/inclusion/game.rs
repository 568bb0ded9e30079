//! Picks a way for as many goals as can have one, so that all circles are well-founded.
//!
//! That is a parity game, in which the prover picks ways and a doubter picks premises. It is solved
//! by the usual nested fixed points, one for each kind of [`Step`].

use indexmap::IndexSet;
use rustc_hash::FxBuildHasher;

use super::certificate::Reason;
use super::check::{Step, is_well_founded};
use super::goals::{Goals, Progress};
use crate::{Budget, Exhausted};

/// For each goal, the index of a way.
type Choices = Vec<Option<usize>>;

/// Marks the goals that can be proved by the ways known so far.
pub(super) fn solve(goals: &mut Goals, budget: &mut Budget) -> Result<(), Exhausted> {
    let mut hopeful = supported(goals, budget)?;
    let choices = loop {
        let choices = founded(goals, &hopeful, budget)?;
        let before = hopeful.len();
        hopeful.retain(|&goal| choices[goal].is_some());
        if hopeful.len() == before {
            break choices;
        }
    };
    for goal in hopeful {
        goals[goal].progress = Progress::Proved(choices[goal].unwrap_or_default());
    }
    Ok(())
}

/// The open goals that are left if each needs a way whose premises are all left, or proved. The last
/// come first, since premises are mostly younger than their goals.
fn supported(goals: &Goals, budget: &mut Budget) -> Result<Vec<usize>, Exhausted> {
    let mut is_left: Vec<bool> =
        goals.values().map(|goal| goal.progress != Progress::False).collect();
    let mut open: Vec<usize> =
        (0..goals.len()).rev().filter(|&goal| goals[goal].is_open()).collect();
    loop {
        let before = open.len();
        for &goal in &open {
            let ways = &goals[goal].ways;
            budget.spend(2 + ways.len())?;
            is_left[goal] =
                ways.iter().any(|way| way.premises.iter().all(|premise| is_left[premise.0]));
        }
        open.retain(|&goal| is_left[goal]);
        if open.len() == before {
            return Ok(open);
        }
    }
}

/// The ways that need no more than the hopeful goals after a step that shrinks.
fn founded(goals: &Goals, hopeful: &[usize], budget: &mut Budget) -> Result<Choices, Exhausted> {
    let mut assumed: Choices = vec![None; goals.len()];
    for &goal in hopeful {
        assumed[goal] = Some(0);
    }
    let count = |choices: &Choices| hopeful.iter().filter(|&&goal| choices[goal].is_some()).count();
    let mut settled: Choices = vec![None; goals.len()];
    loop {
        let mut unfolded = assumed.clone();
        loop {
            budget.spend(goals.len() / 2)?;
            let mut reached = settled.clone();
            let mut has_grown = true;
            while std::mem::take(&mut has_grown) {
                for &goal in hopeful {
                    let is_met = |&(premise, step): &(usize, Step)| {
                        let known = match step {
                            Step::Shrinks => &assumed,
                            Step::Widens => &settled,
                            Step::Unfolds => &unfolded,
                            Step::Keeps => &reached,
                        };
                        known[premise].is_some() || goals[premise].proof().is_some()
                    };
                    if reached[goal].is_none() {
                        let ways = &goals[goal].ways;
                        budget.spend(2 + 2 * ways.len())?;
                        reached[goal] = ways.iter().position(|way| way.premises.iter().all(is_met));
                        has_grown |= reached[goal].is_some();
                    }
                }
            }
            let is_stable = count(&reached) == count(&unfolded);
            unfolded = reached;
            if is_stable {
                break;
            }
        }
        if count(&unfolded) == count(&settled) {
            return Ok(settled);
        }
        settled = unfolded;
    }
}

/// The goals that the proof of the first one rests on, with that first.
pub(super) fn used(goals: &Goals) -> IndexSet<usize, FxBuildHasher> {
    let mut used = IndexSet::from_iter([0]);
    let mut next = 0;
    while let Some(&goal) = used.get_index(next) {
        used.extend(
            goals[goal].proof().iter().flat_map(|way| &way.premises).map(|premise| premise.0),
        );
        next += 1;
    }
    used
}

/// Takes other ways wherever that makes the proof shorter, for as long as the budget lasts.
pub(super) fn shorten(goals: &mut Goals, budget: &mut Budget) -> Result<(), Exhausted> {
    // A reader has a claim to follow for each distinction of cases.
    let length = |goals: &Goals, used: &IndexSet<usize, FxBuildHasher>| -> usize {
        let ways = used.iter().filter_map(|&goal| goals[goal].proof());
        ways.map(|way| if matches!(way.reason, Reason::Cases(_)) { 8 } else { 1 }).sum()
    };
    let mut best = used(goals);
    let mut least = length(goals, &best);
    let mut next = 0;
    while let Some(&goal) = best.get_index(next) {
        next += 1;
        for way in 0..goals[goal].ways.len() {
            let premises = &goals[goal].ways[way].premises;
            if premises.iter().any(|premise| goals[premise.0].proof().is_none()) {
                continue;
            }
            budget.spend(20 * best.len())?;
            let before = std::mem::replace(&mut goals[goal].progress, Progress::Proved(way));
            let now = used(goals);
            let edges = |&goal: &usize| -> Vec<(usize, Step)> {
                let premises = goals[goal].proof().into_iter().flat_map(|way| &way.premises);
                premises.filter_map(|&(to, step)| Some((now.get_index_of(&to)?, step))).collect()
            };
            if length(goals, &now) < least
                && is_well_founded(&now.iter().map(edges).collect::<Vec<_>>())
            {
                least = length(goals, &now);
                best = now;
            } else {
                goals[goal].progress = before;
            }
        }
    }
    Ok(())
}
