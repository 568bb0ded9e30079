//! The table of the Cocke–Younger–Kasami algorithm.

use std::collections::BTreeSet;

use crate::{Budget, Exhausted, Grammar, Nonterminal, Symbol, Terminal};

/// For a grammar in Chomsky normal form: `table[length - 1][start]` holds the nonterminals that
/// derive that stretch of the input.
pub fn table(
    grammar: &Grammar,
    input: &[Terminal],
    budget: &mut Budget,
) -> Result<Vec<Vec<BTreeSet<Nonterminal>>>, Exhausted> {
    let mut table: Vec<Vec<BTreeSet<Nonterminal>>> = Vec::new();
    for length in 1..=input.len() {
        budget.spend(length * (input.len() + 1 - length) * grammar.id_count())?;
        let derives = |start: usize, body: &[Symbol]| match *body {
            [Symbol::T(t)] => length == 1 && input[start] == t,
            [Symbol::N(b), Symbol::N(c)] => (1..length).any(|cut| {
                table[cut - 1][start].contains(&b)
                    && table[length - cut - 1][start + cut].contains(&c)
            }),
            _ => false,
        };
        let cell = |start| {
            grammar
                .productions()
                .filter(|(_, production)| derives(start, &production.body))
                .map(|(_, production)| production.head)
                .collect()
        };
        table.push((0..=input.len() - length).map(cell).collect());
    }
    Ok(table)
}
