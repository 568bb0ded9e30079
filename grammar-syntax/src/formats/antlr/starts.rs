//! Where a grammar starts. ANTLR leaves that to the caller, so `EOF` must tell.

use rustc_hash::{FxHashMap, FxHashSet};

use super::rules::Definition;
use crate::Span;
use crate::ast::{Alternative, Item, ItemKind, Name};

/// `EOF` is followed through this many rules.
const MAX_DEPTH: usize = 8;

/// The rules that always end in `EOF`, and those that can and that no other uses.
pub(super) fn entry_points(rules: &[&Definition]) -> Vec<(Name, Span)> {
    let mut closed = FxHashSet::default();
    for _ in 0..MAX_DEPTH {
        let is_closed = |one: &&&Definition| {
            one.rule.alternatives.iter().all(|alternative| ends_in_eof(alternative, &closed))
        };
        let found: FxHashSet<Name> = rules.iter().filter(is_closed).map(|one| one.name).collect();
        if found.len() == closed.len() {
            break;
        }
        closed = found;
    }
    let used: FxHashSet<Name> =
        rules.iter().flat_map(|one| uses(one).filter(|&name| name != one.name)).collect();
    let is_entry = |one: &&&Definition| {
        let can_end =
            one.rule.alternatives.iter().any(|alternative| can_end_in_eof(alternative, &closed));
        closed.contains(&one.name) || (can_end && !used.contains(&one.name))
    };
    rules.iter().filter(is_entry).map(|one| (one.name, one.rule.head_span())).collect()
}

/// The first entry point, or else the first rule. One of an import counts only if it leads to the
/// first rule of the file itself, which then overrides a part of it.
pub(super) fn start(rules: &[&Definition], entries: &[(Name, Span)], own: Span) -> Option<Name> {
    let first = rules.first()?;
    let Some(&(entry, span)) = entries.first() else { return Some(first.name) };
    if own.covers(span) || !own.covers(first.rule.span) {
        return Some(entry);
    }
    let by_name: FxHashMap<Name, &Definition> = rules.iter().map(|&one| (one.name, one)).collect();
    let (mut reached, mut todo) = (FxHashSet::default(), vec![entry]);
    while let Some(name) = todo.pop() {
        if let Some(definition) = by_name.get(&name).filter(|_| reached.insert(name)) {
            todo.extend(uses(definition));
        }
    }
    Some(if reached.contains(&first.name) { entry } else { first.name })
}

fn uses(definition: &Definition) -> impl Iterator<Item = Name> {
    definition.rule.items().filter_map(Item::nonterminal)
}

fn last_item(alternative: &Alternative) -> Option<&ItemKind> {
    alternative.items.iter().map(|item| &item.kind).rfind(|kind| **kind != ItemKind::Empty)
}

/// `closed` are the rules that are known to end in it.
fn ends_in_eof(alternative: &Alternative, closed: &FxHashSet<Name>) -> bool {
    match last_item(alternative) {
        Some(ItemKind::End) => true,
        Some(ItemKind::Nonterminal(name)) => closed.contains(name),
        Some(ItemKind::Group(inner)) => inner.iter().all(|one| ends_in_eof(one, closed)),
        _ => false,
    }
}

/// Also by an optional last item, as in `command* quit?`.
fn can_end_in_eof(alternative: &Alternative, closed: &FxHashSet<Name>) -> bool {
    match last_item(alternative) {
        Some(ItemKind::Repeat { item, .. }) => {
            item.nonterminal().is_some_and(|name| closed.contains(&name))
        }
        _ => ends_in_eof(alternative, closed),
    }
}
