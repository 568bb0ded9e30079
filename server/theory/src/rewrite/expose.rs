//! Brings hidden left recursion into the open, touching only the rules that need it.
//!
//! Afterwards, in each left-recursive group, the recursion is always through a body's first symbol,
//! and what follows that symbol is either nothing or not nullable. Only a group of one, with plain
//! direct recursion, can still be nullable.

use rustc_hash::FxHashMap;

use super::Origin;
use super::draft::{Body, Draft, concat};
use crate::recursion::Recursion;
use crate::{Budget, Exhausted, Grammar, Nonterminal, PerNonterminal, Symbol, useful};

struct Exposer<'a> {
    draft: &'a mut Draft,
    grammar: &'a Grammar,
    nullable: &'a PerNonterminal<bool>,
    left: &'a Recursion,
    non_empty: FxHashMap<Nonterminal, Nonterminal>,
    /// The nonterminals whose non-empty version has no rule yet.
    todo: Vec<Nonterminal>,
}

/// With `only`, just for the group of that nonterminal.
pub(super) fn expose(
    draft: &mut Draft,
    only: Option<Nonterminal>,
    budget: &mut Budget,
) -> Result<(), Exhausted> {
    let grammar = &draft.grammar();
    let nullable = &useful::nullable(grammar);
    let left = &Recursion::left(grammar, nullable);
    let mut exposer = Exposer {
        draft,
        grammar,
        nullable,
        left,
        non_empty: FxHashMap::default(),
        todo: Vec::new(),
    };
    for group in left.groups().into_iter().filter(|group| only.is_none_or(|n| group.contains(&n))) {
        let plain = |(_, (id, position))| {
            let rest: &[Symbol] = &grammar[id].body[1..];
            position == 0 && (rest.is_empty() || !nullable.has_all(rest))
        };
        if matches!(group[..], [only] if left.steps(only).all(plain)) {
            continue;
        }
        for head in group {
            exposer.draft.rules[head] = if nullable[head] {
                vec![crate::body![exposer.non_empty(Symbol::N(head))], Body::new()]
            } else {
                exposer.bodies(head, budget)?
            };
        }
    }
    while let Some(head) = exposer.todo.pop() {
        exposer.draft.rules[exposer.non_empty[&head]] = exposer.bodies(head, budget)?;
    }
    Ok(())
}

impl Exposer<'_> {
    /// A symbol for the same words, but for ε.
    fn non_empty(&mut self, symbol: Symbol) -> Symbol {
        let Some(n) = symbol.nonterminal().filter(|&n| self.nullable[n]) else { return symbol };
        if let Some(&known) = self.non_empty.get(&n) {
            return Symbol::N(known);
        }
        let new = self.draft.add(Origin::NonEmpty(n), Vec::new());
        self.non_empty.insert(n, new);
        self.todo.push(n);
        Symbol::N(new)
    }

    /// Alternatives for all that `head` derives, but for ε.
    fn bodies(&mut self, head: Nonterminal, budget: &mut Budget) -> Result<Vec<Body>, Exhausted> {
        let nullable = self.nullable;
        let left = self.left;
        let recurs =
            |symbol: &Symbol| symbol.nonterminal().is_some_and(|n| left.are_mutual(head, n));
        let mut bodies = Vec::new();
        for body in self.grammar.bodies(head) {
            let corners = nullable.leading(body);
            if !nullable.has_all(body) && !corners.iter().any(recurs) {
                bodies.push(body.into());
                continue;
            }
            // One alternative for each symbol that can be the first not to vanish.
            for (i, corner) in corners.iter().enumerate() {
                budget.spend(8 + body.len())?;
                let first = self.non_empty(*corner);
                let rest = &body[i + 1..];
                if recurs(corner) && nullable.has_all(rest) {
                    budget.spend(rest.len() * rest.len())?;
                    bodies.push(crate::body![first]);
                    for (j, &second) in rest.iter().enumerate() {
                        bodies.push(concat(&[first, self.non_empty(second)], &rest[j + 1..]));
                    }
                } else {
                    bodies.push(concat(&[first], rest));
                }
            }
        }
        Ok(bodies)
    }
}
