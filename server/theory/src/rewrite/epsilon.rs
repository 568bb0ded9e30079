//! Removal of ε-productions.

use super::Origin;
use super::draft::{Body, Draft, deduplicate};
use crate::{Budget, Exhausted, Symbol, useful};

/// A body with more nullable symbols is split first, since each one doubles its variants.
const MAX_NULLABLE: usize = 2;

impl Draft {
    /// Takes ε out of every nonterminal's language, and tells whether the start symbol had it.
    pub fn remove_epsilon(&mut self, budget: &mut Budget) -> Result<bool, Exhausted> {
        let nullable = useful::nullable(&self.grammar());
        self.binarise(|body| {
            body.iter().filter(|&&symbol| nullable.has(symbol)).count() > MAX_NULLABLE
        });
        let nullable = useful::nullable(&self.grammar());
        for head in self.nonterminals() {
            let mut bodies = Vec::new();
            for body in self.take(head) {
                let mut variants: Vec<Body> = vec![Vec::new()];
                for symbol in body {
                    let without = if nullable.has(symbol) { variants.clone() } else { Vec::new() };
                    variants.iter_mut().for_each(|variant| variant.push(symbol));
                    variants.extend(without);
                    budget.spend(variants.len())?;
                }
                bodies.extend(variants.into_iter().filter(|variant| !variant.is_empty()));
            }
            deduplicate(&mut bodies);
            self.rules[head] = bodies;
        }
        self.reduce();
        Ok(nullable[self.start])
    }

    /// Puts ε back into the language, by way of a start symbol that no body uses.
    pub fn restore_epsilon(&mut self) {
        if self.rules.0.iter().flatten().flatten().any(|&symbol| symbol == Symbol::N(self.start)) {
            self.start = self.add(Origin::Start(self.start), self.rules[self.start].clone());
        }
        self.rules[self.start].push(Vec::new());
    }
}
