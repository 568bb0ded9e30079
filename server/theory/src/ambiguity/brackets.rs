//! Pairs of terminals that are properly nested in every word.

use rustc_hash::FxHashSet;

use crate::{Budget, Exhausted, Grammar, Symbol, Terminal};

/// An opening and a closing terminal.
pub(super) type Bracket = [Terminal; 2];

/// Pairs of terminals that every body has properly nested, and so every word of a nonterminal.
pub(super) fn brackets(grammar: &Grammar, budget: &mut Budget) -> Result<Vec<Bracket>, Exhausted> {
    let mut found: Vec<Bracket> = Vec::new();
    let mut tried = FxHashSet::default();
    for (_, production) in grammar.productions() {
        let mut terminals = production.body.iter().filter_map(|symbol| symbol.terminal());
        let (Some(opener), Some(closer)) = (terminals.next(), terminals.next_back()) else {
            continue;
        };
        let pair = [opener, closer];
        let is_free = found.iter().flatten().all(|t| !pair.contains(t));
        if opener != closer && is_free && tried.insert(pair) {
            budget.spend(grammar.id_count())?;
            if grammar.productions().all(|(_, production)| is_nested(&production.body, pair)) {
                found.push(pair);
            }
        }
    }
    Ok(found)
}

fn is_nested(body: &[Symbol], [opener, closer]: Bracket) -> bool {
    let mut depth = 0;
    for &symbol in body {
        if symbol == Symbol::T(opener) {
            depth += 1;
        } else if symbol == Symbol::T(closer) {
            if depth == 0 {
                return false;
            }
            depth -= 1;
        }
    }
    depth == 0
}
