//! FIRST and FOLLOW as they are found by hand: each round applies every production to the sets of
//! the round before. The last round of each is the fixed point.

use crate::first::First;
use crate::follow::Follow;
use crate::{Budget, Exhausted, Grammar, PerNonterminal, Symbol, TerminalSet, useful};

/// For each nonterminal, its terminals so far, and whether it is known to be nullable.
pub type FirstSoFar = PerNonterminal<(TerminalSet, bool)>;

fn cost_of_round(grammar: &Grammar) -> usize {
    (grammar.size() + grammar.nonterminal_count()) * (4 + grammar.terminal_count() / 16)
}

pub fn first(grammar: &Grammar, budget: &mut Budget) -> Result<Vec<FirstSoFar>, Exhausted> {
    let mut rounds = Vec::new();
    let mut before = grammar.per_nonterminal((TerminalSet::default(), false));
    loop {
        budget.spend(cost_of_round(grammar))?;
        let mut after = before.clone();
        for (_, production) in grammar.productions() {
            let (set, is_nullable) = &mut after[production.head];
            let mut vanishes = true;
            for &symbol in &production.body {
                match symbol {
                    Symbol::T(t) => set.insert(Some(t)),
                    Symbol::N(n) => set.add_all(&before[n].0),
                }
                vanishes = symbol.nonterminal().is_some_and(|n| before[n].1);
                if !vanishes {
                    break;
                }
            }
            *is_nullable |= vanishes;
        }
        let is_same = |n| after[n].0.is_subset(&before[n].0) && after[n].1 == before[n].1;
        if !rounds.is_empty() && grammar.nonterminals().all(is_same) {
            return Ok(rounds);
        }
        rounds.push(after.clone());
        before = after;
    }
}

/// Before the first round, only the start symbol has a member: the end of input.
pub fn follow(
    grammar: &Grammar,
    first: &First,
    budget: &mut Budget,
) -> Result<Vec<Follow>, Exhausted> {
    let reachable = useful::reachable(grammar);
    let mut rounds = Vec::new();
    let mut before = grammar.per_nonterminal(TerminalSet::default());
    before[grammar.start()].insert(None);
    loop {
        budget.spend(cost_of_round(grammar))?;
        let mut after = before.clone();
        for (_, production) in grammar.productions().filter(|(_, p)| reachable[p.head]) {
            let mut next = before[production.head].clone();
            for &symbol in production.body.iter().rev() {
                if let Symbol::N(n) = symbol {
                    after[n].add_all(&next);
                }
                if !first.nullable.has(symbol) {
                    next.clear();
                }
                first.add(&[symbol], &mut next);
            }
        }
        if !rounds.is_empty() && grammar.nonterminals().all(|n| after[n].is_subset(&before[n])) {
            return Ok(rounds);
        }
        rounds.push(after.clone());
        before = after;
    }
}
