//! As many different ambiguities as a budget finds.
//!
//! A sample shows only the first ambiguity in it, so one in a common phrase hides all others. Once
//! it is known, a production of one of its two trees is therefore left out. A witness for a part of
//! the grammar is one for the whole. Where a part has no more, the survey starts again from the
//! whole, and leaves out other productions.

use fastrand::Rng;
use rustc_hash::FxHashSet;

use super::sampling::Sampler;
use super::{Subject, Witness};
use crate::first::First;
use crate::tree::Node;
use crate::{Budget, Grammar, ProductionId, useful};

/// The steps of sampling in one part, for each symbol of the grammar; and the least.
const STEPS_PER_SYMBOL: u64 = 150;
const MIN_STEPS: u64 = 30_000;
/// The steps for setting up the search in a part, for each symbol.
const SETUP_PER_SYMBOL: usize = 30;

/// Hands each witness of a reduced grammar to `take`, until that says to stop or the budget ends.
pub fn survey(grammar: &Grammar, budget: &mut Budget, mut take: impl FnMut(&Witness) -> bool) {
    let mut rng = Rng::with_seed(0);
    let mut part = grammar.clone();
    let size = grammar.size();
    while size > 0 && budget.spend(SETUP_PER_SYMBOL * size + 1_000).is_ok() {
        let first = First::new(&part);
        let subject = Subject::new(&part, &first);
        let mut sampler = Sampler::new(&subject);
        sampler.seed(rng.u64(..));
        let empty_trees = subject.two_empty_trees().into_iter();
        let mut found: Vec<Witness> =
            empty_trees.filter_map(|pair| Witness::new(&subject, pair)).collect();
        budget.lend(MIN_STEPS.max(STEPS_PER_SYMBOL * size as u64), |budget| {
            found.extend(std::iter::from_fn(|| sampler.next(budget)));
        });
        found.sort_by_key(Witness::rank);
        let mut left_out = FxHashSet::default();
        let mut seen = FxHashSet::default();
        for witness in found.iter().filter(|witness| seen.insert(&witness.phrases)) {
            if !take(witness) {
                return;
            }
            if !productions(witness, 0)
                .chain(productions(witness, 1))
                .any(|id| left_out.contains(&id))
            {
                left_out.extend(dispensable(&part, witness, &left_out, &mut rng));
            }
        }
        let smaller = useful::reduced(&part.without(&left_out));
        part = if left_out.is_empty() || smaller.size() == 0 { grammar.clone() } else { smaller };
    }
}

fn productions(witness: &Witness, side: usize) -> impl Iterator<Item = ProductionId> + '_ {
    witness.phrases[side].0.iter().filter_map(|node| match *node {
        Node::Branch(id) => Some(id),
        Node::Leaf(_) => None,
    })
}

/// A production that only one of the trees has, and whose head has another. Few nonterminals in it
/// are better, since their rules may go with it.
fn dispensable(
    grammar: &Grammar,
    witness: &Witness,
    left_out: &FxHashSet<ProductionId>,
    rng: &mut Rng,
) -> Option<ProductionId> {
    let [one, other] = [0, 1].map(|side| productions(witness, side).collect::<FxHashSet<_>>());
    let has_sibling = |&id: &ProductionId| {
        let siblings = grammar.alternatives(grammar[id].head);
        siblings.iter().any(|&sibling| sibling != id && !left_out.contains(&sibling))
    };
    let mut candidates: Vec<_> =
        one.symmetric_difference(&other).copied().filter(has_sibling).collect();
    if candidates.is_empty() {
        candidates = one.iter().copied().filter(has_sibling).collect();
    }
    candidates.sort_unstable();
    candidates
        .sort_by_cached_key(|&id| grammar[id].nonterminals().count().min(2) as u32 + rng.u32(..4));
    candidates.first().copied()
}
