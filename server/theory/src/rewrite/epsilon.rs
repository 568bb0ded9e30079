//! Removal of ε-productions: each body is written with and without each of its nullable symbols,
//! and the empty ones are dropped.

use super::draft::{Body, Draft, deduplicate};
use super::{Origin, Stage};
use crate::{Budget, Exhausted, Symbol, useful};

/// A body with more nullable symbols is split first, since each one doubles its variants.
const MAX_NULLABLE: usize = 3;

impl Draft {
    /// Takes ε out of every nonterminal's language, and tells whether the start symbol had it.
    /// A reduced draft stays reduced.
    pub fn remove_epsilon(&mut self, budget: &mut Budget) -> Result<bool, Exhausted> {
        if !self.rules.0.iter().flatten().any(Body::is_empty) {
            return Ok(false);
        }
        let nullable = useful::nullable(&self.grammar());
        let most = if self.plan.textbook { usize::MAX } else { MAX_NULLABLE };
        self.binarise(false, |body| {
            body.iter().filter(|&&symbol| nullable.has(symbol)).count() > most
        });
        let nullable = useful::nullable(&self.grammar());
        for head in self.nonterminals() {
            let mut bodies = Vec::new();
            for body in self.take(head) {
                let mut variants: Vec<Body> = vec![Body::new()];
                for symbol in body {
                    let without = if nullable.has(symbol) { variants.clone() } else { Vec::new() };
                    for variant in variants.iter_mut() {
                        variant.push(symbol);
                    }
                    variants.extend(without);
                    let cost_of_each = if nullable.has(symbol) { 8 + variants[0].len() } else { 1 };
                    budget.spend(variants.len() * cost_of_each)?;
                }
                bodies.extend(variants.into_iter().filter(|variant| !variant.is_empty()));
            }
            deduplicate(&mut bodies);
            self.rules[head] = bodies;
        }
        self.note(Stage::Epsilon);
        self.reduce();
        Ok(nullable[self.start])
    }

    /// Makes sure that no body uses the start symbol: by a new one, with a unit production or a copy.
    pub fn isolate_start(&mut self, by_unit: bool) {
        if self.rules.0.iter().flatten().flatten().any(|&symbol| symbol == Symbol::N(self.start)) {
            let bodies = if by_unit {
                vec![crate::body![Symbol::N(self.start)]]
            } else {
                self.rules[self.start].clone()
            };
            self.start = self.add(Origin::Start(self.start), bodies);
        }
    }

    /// Puts ε back into the language.
    pub fn restore_epsilon(&mut self, by_unit: bool) {
        self.isolate_start(by_unit);
        self.rules[self.start].push(Body::new());
        self.note(Stage::RestoreEpsilon);
    }
}
