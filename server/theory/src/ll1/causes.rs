//! Finds a pair of alternatives for each cause of a conflict, without trying all pairs.

use rustc_hash::FxHashSet;

use super::{Conflict, predict};
use crate::first::First;
use crate::follow::Follow;
use crate::recursion::Recursion;
use crate::{Grammar, ProductionId, TerminalSet};

type Pair = [ProductionId; 2];

/// Pairs among the alternatives that take part in the rule's conflicts, the earlier one first.
pub(super) fn telling_pairs(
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
