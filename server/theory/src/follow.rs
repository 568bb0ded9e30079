//! FOLLOW: the lookaheads that can come after a nonterminal in a phrase of the start symbol.

use crate::first::First;
use crate::{Grammar, PerNonterminal, Symbol, TerminalSet, graph, useful};

pub type Follow = PerNonterminal<TerminalSet>;

pub fn follow(grammar: &Grammar, first: &First) -> Follow {
    let reachable = useful::reachable(grammar);
    let mut sets = grammar.per_nonterminal(TerminalSet::default());
    sets[grammar.start()].insert(None);
    let mut edges = vec![Vec::new(); grammar.nonterminal_count()];
    let mut after = TerminalSet::default();
    for (_, production) in grammar.productions().filter(|(_, p)| reachable[p.head]) {
        after.clear();
        let mut at_end = true;
        let leftmost = production.body.iter().position(|symbol| symbol.nonterminal().is_some());
        for (i, &symbol) in production.body.iter().enumerate().rev() {
            if let Symbol::N(n) = symbol {
                sets[n].add_all(&after);
                if at_end {
                    edges[n.index()].push(production.head.index());
                }
            }
            if leftmost.is_none_or(|leftmost| i == leftmost) {
                break;
            }
            if !first.nullable.has(symbol) {
                after.clear();
                at_end = false;
            }
            first.add(&[symbol], &mut after);
        }
    }
    graph::propagate(&edges, &mut sets.0);
    sets
}
