//! A sentence that is in one of two languages, and not in the other.

use rustc_hash::FxHashSet;
use sentential_theory::{Budget, Terminal};

use super::productions::Language;

/// The lengths up to which the sentences are listed, one try after another.
const LENGTHS: [usize; 7] = [3, 6, 9, 12, 16, 24, 40];

/// A shortest that `has` has and `lacks` lacks, and ε only if no other is found. The two must share
/// an alphabet of disjoint letters.
pub(crate) fn only_in(
    has: &Language,
    lacks: &Language,
    longest: usize,
    budget: &mut Budget,
) -> Option<Vec<Terminal>> {
    let exact = budget.lend(budget.left() / 4, |budget| {
        let (one, other) = (has.dfa(budget).ok()?, lacks.dfa(budget).ok()?);
        one.product(&other, |a, b| a && !b, budget).ok()
    });
    if let Some(dfa) = exact {
        for state in dfa.states() {
            if let Some((t, _)) = dfa.moves(state).find(|&(_, to)| dfa.accepting[to]) {
                return Some([dfa.path_to(state), vec![t]].concat());
            }
        }
        return dfa.shortest(true);
    }
    let mut empty = None;
    for length in LENGTHS.map(|length| length.min(longest)) {
        let [(own, _), (others, complete)] = [has, lacks].map(|language| {
            budget.lend(budget.left() / 3, |budget| language.sentences(length, usize::MAX, budget))
        });
        let others: FxHashSet<_> = others.into_iter().collect();
        let is_lacking =
            |sentence: &Vec<_>| Some(sentence.len()) <= complete && !others.contains(sentence);
        match own.into_iter().filter(is_lacking).min_by_key(|one| (one.is_empty(), one.len())) {
            Some(sentence) if !sentence.is_empty() => return Some(sentence),
            found => empty = empty.or(found),
        }
        if length == longest || complete != Some(length) {
            break;
        }
    }
    empty
}
