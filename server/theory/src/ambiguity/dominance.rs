//! Leaves out the terminals that add nothing to the question of ambiguity.
//!
//! # Why nothing is lost
//!
//! `a` *dominates* `x` if, wherever a body has `x`, its head has the same body with `a` there too.
//! Then in both trees of a sentence, one `x` can become an `a`. If no production is there twice, the
//! trees still differ. So if any sentence has two trees, one of the same length without `x` has.

use rustc_hash::{FxHashMap, FxHashSet};

use crate::{Grammar, Nonterminal, Symbol, Terminal, TerminalSet};

/// Hashing each place of a body takes time that is quadratic in its length.
const MAX_BODY: usize = 50;

/// A head, and what stands before and after a place in its body.
type Hole<'a> = (Nonterminal, &'a [Symbol], &'a [Symbol]);

/// For a reduced grammar. The result is reduced too, and keeps the numbers of the productions.
pub fn without_dominated(grammar: &Grammar) -> Option<Grammar> {
    let mut seen = FxHashSet::default();
    let mut fillers: FxHashMap<Hole, TerminalSet> = FxHashMap::default();
    let mut needed = TerminalSet::default();
    for (_, production) in grammar.productions() {
        if !seen.insert(production) {
            return None;
        }
        let body = &production.body;
        for (at, symbol) in body.iter().enumerate() {
            let Symbol::T(t) = *symbol else { continue };
            if body.len() > MAX_BODY {
                needed.insert(Some(t));
            } else {
                fillers
                    .entry((production.head, &body[..at], &body[at + 1..]))
                    .or_default()
                    .insert(Some(t));
            }
        }
    }
    let mut dominators: Vec<Option<TerminalSet>> = vec![None; grammar.terminal_count()];
    for set in fillers.values() {
        for t in set.iter().flatten() {
            let known = &mut dominators[t.index()];
            *known =
                Some(known.as_ref().map_or_else(|| set.clone(), |known| known.intersection(set)));
        }
    }
    let mut dropped = TerminalSet::default();
    // Of terminals that dominate each other, the first stays.
    for (index, set) in dominators.iter().enumerate().rev() {
        let own = Some(Terminal::new(index));
        let mut others = set.iter().flat_map(TerminalSet::iter);
        if !needed.contains(own) && others.any(|other| other != own && !dropped.contains(other)) {
            dropped.insert(own);
        }
    }
    let is_kept = |symbol: &Symbol| symbol.terminal().is_none_or(|t| !dropped.contains(Some(t)));
    (!dropped.is_empty())
        .then(|| grammar.restricted(|production| production.body.iter().all(is_kept)))
}
