//! ANTLR's `EOF`, which reads nothing, holds only at the end of the input, and may hold there twice.
//!
//! In the grammar it is a nonterminal that derives ε. The allowed trees are those with no terminal
//! after it. Each node lies before the first `EOF`, holds it, or lies after it, and gets a variant
//! for that; a tree fixes the variant of each of its nodes.

use super::Filtered;
use crate::{
    Body, Budget, Exhausted, Grammar, Nonterminal, Production, Symbol, body, graph, useful,
};

#[derive(Clone, Copy)]
enum Side {
    Before,
    Holding,
    After,
}

impl Filtered {
    /// Those of these trees in which nothing is read after `end`. ANTLR reads on for as long as it
    /// can, so a text's trees with `end` come before those without.
    pub fn ending_at(self, end: Nonterminal, budget: &mut Budget) -> Result<Filtered, Exhausted> {
        let grammar = &self.grammar;
        let count = grammar.nonterminal_count();
        let variant =
            |n: Nonterminal, side: Side| Nonterminal::new(side as usize * count + n.index());
        let on = |side: Side, symbols: &[Symbol]| -> Body {
            let moved = |&s: &Symbol| s.nonterminal().map_or(s, |n| Symbol::N(variant(n, side)));
            symbols.iter().map(moved).collect()
        };
        let nullable = useful::nullable(grammar);
        let mut users = vec![Vec::new(); count];
        for (_, production) in grammar.productions() {
            for n in production.nonterminals() {
                users[n.index()].push(production.head.index());
            }
        }
        let can_hold = graph::reach(&users, [end.index()]);

        let (mut productions, mut origins) = (Vec::new(), Vec::new());
        for (id, Production { head, body }) in grammar.productions() {
            let mut bodies = Vec::new();
            bodies.push((if *head == end { Side::Holding } else { Side::Before }, body.clone()));
            if nullable.has_all(body) {
                bodies.push((Side::After, on(Side::After, body)));
            }
            for (at, &symbol) in body.iter().enumerate().rev() {
                if symbol.nonterminal().is_some_and(|n| can_hold[n.index()]) {
                    budget.spend(100 + 4 * body.len())?;
                    let rest = [on(Side::Holding, &[symbol]), on(Side::After, &body[at + 1..])];
                    bodies.push((Side::Holding, [&body[..at], &rest[0], &rest[1]].concat().into()));
                }
                if !nullable.has(symbol) {
                    break;
                }
            }
            for (side, body) in bodies {
                productions.push(Production { head: variant(*head, side), body });
                origins.push(self.productions[id.index()]);
            }
        }
        let start = Nonterminal::new(3 * count);
        let starts = [Side::Holding, Side::Before].map(|side| variant(grammar.start(), side));
        for n in starts {
            productions.push(Production { head: start, body: body![Symbol::N(n)] });
            origins.push(None);
        }
        let all = Grammar::new(3 * count + 1, grammar.terminal_count(), start, productions);
        let mut nonterminals = self.nonterminals.repeat(3);
        nonterminals.push(self.nonterminals[grammar.start().index()]);
        let filtered = Filtered::of(useful::reduced(&all), nonterminals, origins);
        Ok(Filtered { starts: starts.to_vec(), ..filtered })
    }
}
