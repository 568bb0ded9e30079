//! Finds a pair of alternatives for each cause of a conflict, without trying all pairs.

use rustc_hash::FxHashSet;

use super::conflicts::{Conflict, conflicts_with, explain, predict};
use crate::first::First;
use crate::follow::Follow;
use crate::recursion::Recursion;
use crate::{Grammar, ProductionId, TerminalSet};

type Pair = [ProductionId; 2];

/// The first conflict of each rule, and after it one more for each other kind of cause there.
pub fn conflicts_by_cause(grammar: &Grammar, first: &First, follow: &Follow) -> Vec<Conflict> {
    let left = Recursion::left(grammar, &first.nullable);
    let mut all = Vec::new();
    for conflict in conflicts_with(grammar, first, follow, &left) {
        let head = conflict.head;
        let pairs = telling_pairs(grammar, first, follow, &left, &conflict);
        let start = all.len();
        all.push(conflict);
        for pair in pairs {
            let [one, other] = pair.map(|id| predict(grammar, first, follow, id));
            let (cause, lookaheads) =
                explain(grammar, first, &left, pair, one.intersection(&other));
            let is_new = all[start..].iter().all(|known| known.cause.kind() != cause.kind());
            if is_new && !lookaheads.is_empty() {
                all[start].others.retain(|id| !pair.contains(id));
                all.push(Conflict { head, pair, lookaheads, cause, others: Vec::new() });
            }
        }
    }
    all
}

/// Pairs among the alternatives that take part in the rule's conflicts, the earlier one first.
fn telling_pairs(
    grammar: &Grammar,
    first: &First,
    follow: &Follow,
    left: &Recursion,
    conflict: &Conflict,
) -> Vec<Pair> {
    if conflict.others.is_empty() {
        return Vec::new();
    }
    let mut all = [&conflict.pair[..], &conflict.others].concat();
    all.sort_unstable();
    let recursive: FxHashSet<ProductionId> =
        left.steps(conflict.head).map(|(_, (id, _))| id).collect();
    let mut pairs = Vec::new();
    if let Some(&id) = all.iter().find(|id| recursive.contains(id)) {
        let selects = predict(grammar, first, follow, id);
        let is_rival = |other: &&ProductionId| {
            **other != id && predict(grammar, first, follow, **other).intersects(&selects)
        };
        pairs.extend(all.iter().find(is_rival).map(|&other| [id, other]));
    }
    // Left recursion explains every conflict that it is in.
    all.retain(|id| !recursive.contains(id));
    pairs.extend(with_empty(grammar, first, &follow[conflict.head], &all));
    all.sort_by_key(|&id| grammar[id].body.first());
    let runs: Vec<&[ProductionId]> =
        all.chunk_by(|&a, &b| grammar[a].body.first() == grammar[b].body.first()).collect();
    pairs.extend(runs.iter().find_map(|run| with_common_first(grammar, first, run.chunks(1))));
    pairs.extend(with_common_first(grammar, first, runs.iter().copied()));
    for pair in &mut pairs {
        pair.sort_unstable();
    }
    pairs
}

/// Two alternatives that can be empty; and one that can, with one that begins as what follows does.
fn with_empty(
    grammar: &Grammar,
    first: &First,
    follow: &TerminalSet,
    all: &[ProductionId],
) -> Vec<Pair> {
    let is_nullable = |id: &ProductionId| first.nullable.has_all(&grammar[*id].body);
    let mut nullable = all.iter().copied().filter(is_nullable);
    let Some(empty) = nullable.next() else { return Vec::new() };
    let begins_as_follows = |id: &ProductionId| {
        !is_nullable(id) && first.of_phrase(&grammar[*id].body).intersects(follow)
    };
    let rivals = [nullable.next(), all.iter().copied().find(begins_as_follows)];
    rivals.into_iter().flatten().map(|rival| [empty, rival]).collect()
}

/// Two alternatives, of different groups, that can begin with the same terminal.
fn with_common_first<'a>(
    grammar: &Grammar,
    first: &First,
    groups: impl Iterator<Item = &'a [ProductionId]>,
) -> Option<Pair> {
    let first_of = |id: ProductionId| first.of_phrase(&grammar[id].body);
    let mut earlier = Vec::new();
    let mut taken = TerminalSet::default();
    for group in groups {
        let mut of_group = TerminalSet::default();
        for &id in group {
            let set = first_of(id);
            if set.intersects(&taken) {
                let rival =
                    earlier.iter().copied().find(|&other| first_of(other).intersects(&set))?;
                return Some([rival, id]);
            }
            of_group.add_all(&set);
        }
        taken.add_all(&of_group);
        earlier.extend(group);
    }
    None
}
