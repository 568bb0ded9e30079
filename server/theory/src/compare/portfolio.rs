//! Shares a budget among the proofs of equality and the searches for a difference.

use super::provers::{self, Prover};
use super::{Comparison, Proof};
use crate::generate::Generator;
use crate::parse::Parser;
use crate::tree::Tree;
use crate::words::Enumerator;
use crate::{Budget, Exhausted, Grammar, inclusion, useful};

/// For the two grammars together.
pub const MAX_COURSE_SIZE: usize = 300;

/// The cheap proofs come first, then the short sentences, then the other proofs, then the searches.
/// With `longest`, the search by length gets most of the steps that are left, and stops there.
pub fn compare(pair: [&Grammar; 2], longest: Option<usize>, budget: &mut Budget) -> Comparison {
    let [a, b] = &pair.map(useful::reduced);
    let pair = [a, b];
    let share = budget.left() / 6;
    if let Some(decided) = as_they_stand(pair, share, budget) {
        return decided;
    }
    let among_short = budget.lend(share / 100, |budget| by_length(pair, longest, budget));
    if let Comparison::Different { .. } = among_short {
        return among_short;
    }
    if let Some(proof) = budget.lend(2 * share, |budget| once_rewritten(pair, budget)) {
        return Comparison::Equal(proof);
    }
    if !is_small(pair) {
        return search(pair, longest, budget);
    }
    // A difference that a short search finds should not wait for the proofs to fail.
    if let different @ Comparison::Different { .. } =
        budget.lend(share / 10, |budget| search(pair, longest, budget))
    {
        return different;
    }
    // Two grammars of a course's size are likelier to have a proof than a difference that is rarer still.
    let is_of_a_course = longest.is_none() && a.size() + b.size() < MAX_COURSE_SIZE;
    let included = match budget
        .lend(if is_of_a_course { 4 * share } else { share }, |budget| by_lemmas(pair, budget))
    {
        Comparison::Unknown { included, .. } => included,
        decided => return decided,
    };
    let steps = if is_of_a_course { share * 3 / 4 } else { budget.left() };
    match budget.lend(steps, |budget| search(pair, longest, budget)) {
        Comparison::Unknown { checked_length, .. } => {
            Comparison::Unknown { checked_length, included }
        }
        different => different,
    }
}

fn is_small(pair: [&Grammar; 2]) -> bool {
    pair.into_iter().all(inclusion::is_small)
}

fn search(pair: [&Grammar; 2], longest: Option<usize>, budget: &mut Budget) -> Comparison {
    let steps = budget.left() / 8 * if longest.is_some() { 7 } else { 3 };
    match budget.lend(steps, |budget| by_length(pair, longest, budget)) {
        unknown @ Comparison::Unknown { .. } => {
            let steps = if longest.is_some() { steps / 32 } else { budget.left() };
            budget.lend(steps, |budget| by_sampling(pair, budget)).unwrap_or(unknown)
        }
        different => different,
    }
}

/// The exact test of bounded languages, and then induction in each direction.
fn by_lemmas(pair: [&Grammar; 2], budget: &mut Budget) -> Comparison {
    if let Some(decided) =
        budget.lend(budget.left() / 4, |budget| provers::as_bounded(pair, budget))
    {
        return decided;
    }
    // One direction is mostly easy, and leaves its steps to the other.
    let mut holds = [false; 2];
    for is_last_try in [false, true] {
        for side in [0, 1] {
            let parts = match (is_last_try, side, holds[1]) {
                (false, ..) => 16,
                (true, 0, false) => 2,
                (true, ..) => 1,
            };
            holds[side] = holds[side]
                || budget
                    .lend(budget.left() / parts, |budget| {
                        inclusion::prove(pair[side], pair[1 - side], budget)
                    })
                    .is_some();
        }
    }
    match holds {
        [true, true] => Comparison::Equal(Proof::Induction),
        _ => Comparison::Unknown {
            checked_length: None,
            included: holds.iter().position(|&holds| holds),
        },
    }
}

/// Only the proofs.
pub fn prove(pair: [&Grammar; 2], budget: &mut Budget) -> Option<Proof> {
    let [a, b] = &pair.map(useful::reduced);
    let pair = [a, b];
    let decided = as_they_stand(pair, budget.left() / 4, budget)
        .or_else(|| {
            budget
                .lend(budget.left() / 2, |budget| once_rewritten(pair, budget))
                .map(Comparison::Equal)
        })
        .or_else(|| is_small(pair).then(|| by_lemmas(pair, budget)));
    if let Some(Comparison::Equal(proof)) = decided { Some(proof) } else { None }
}

/// What can be decided without rewriting either grammar.
fn as_they_stand(pair: [&Grammar; 2], share: u64, budget: &mut Budget) -> Option<Comparison> {
    // Refining takes a round for each link of a chain, which one grammar twice does not need.
    if pair[0] == pair[1]
        || budget.lend(share, |budget| Prover::Renaming.proves(pair, budget)) == Ok(true)
    {
        return Some(Comparison::Equal(Proof::Renaming));
    }
    if let Some(decided) = provers::by_automata(pair, share, budget) {
        return Some(decided);
    }
    let is_bisimilar = budget.lend(share / 4, |budget| Prover::Bisimulation.proves(pair, budget));
    if is_bisimilar == Ok(true) { Some(Comparison::Equal(Proof::Bisimulation)) } else { None }
}

/// The proofs that first rewrite one of the grammars, or both.
fn once_rewritten(pair: [&Grammar; 2], budget: &mut Budget) -> Option<Proof> {
    if pair.iter().any(|grammar| grammar.size() == 0) {
        return None;
    }
    for (prover, fraction) in Prover::rewriting() {
        let is_proved = budget.lend(budget.left() / fraction, |budget| {
            budget.spend(8 * (pair[0].size() + pair[1].size()))?;
            prover.proves(pair, budget)
        });
        if is_proved == Ok(true) {
            return Some(prover.proof());
        }
    }
    None
}

/// Compares all sentences, length by length, up to `longest` or as far as the budget goes.
pub fn by_length(pair: [&Grammar; 2], longest: Option<usize>, budget: &mut Budget) -> Comparison {
    let mut checked_length = None;
    let (Ok(mut one), Ok(mut other)) =
        (Enumerator::of_language(pair[0], budget), Enumerator::of_language(pair[1], budget))
    else {
        return Comparison::Unknown { checked_length, included: None };
    };
    for length in 0..=longest.unwrap_or(usize::MAX) {
        let Ok(of_one) = one.next_length(budget) else { break };
        let Ok(of_other) = other.next_length(budget) else { break };
        for (only_in, has, lacks) in [(0, &of_one, &of_other), (1, &of_other, &of_one)] {
            if let Some(sentence) = has.iter().find(|word| lacks.binary_search(word).is_err()) {
                let sentence = sentence.clone();
                return Comparison::Different { sentence, only_in, is_shortest: true };
            }
        }
        checked_length = Some(length);
    }
    Comparison::Unknown { checked_length, included: None }
}

/// Parses each grammar's sentences with the other: first one for each production, then random ones.
fn by_sampling(pair: [&Grammar; 2], budget: &mut Budget) -> Result<Comparison, Exhausted> {
    let mut parsers = pair.map(Parser::new);
    let mut generators = pair.map(|grammar| Generator::new(grammar, 0));
    for round in 0.. {
        budget.spend(1)?;
        for only_in in [0, 1] {
            for (id, _) in pair[only_in].productions() {
                let choices = generators[only_in].below(1 + 4 * usize::min(round, 10));
                let tree = generators[only_in].around(id, choices);
                budget.spend(tree.as_ref().map_or(10_000, |tree| 20 + 4 * tree.0.len()))?;
                let mut is_missing = |tree: &Tree, budget: &mut Budget| {
                    parsers[1 - only_in].accepts(&tree.sentence(), budget) == Ok(false)
                };
                if let Some(tree) = tree.filter(|tree| is_missing(tree, budget)) {
                    return Ok(Comparison::Different {
                        sentence: generators[only_in].shrink(tree, is_missing, budget).sentence(),
                        only_in,
                        is_shortest: false,
                    });
                }
            }
        }
    }
    Err(Exhausted)
}
