//! Nullable, productive and reachable nonterminals, each in linear time.

use crate::{Grammar, Nonterminal, PerNonterminal, Production, graph};

/// The nonterminals that derive ε.
pub fn nullable(grammar: &Grammar) -> PerNonterminal<bool> {
    // Large grammars of natural languages often have no empty production.
    if grammar.productions().all(|(_, p)| !p.body.is_empty()) {
        return grammar.per_nonterminal(false);
    }
    closure(grammar, Vec::new(), |p| p.body.iter().all(|s| s.nonterminal().is_some()))
}

/// The nonterminals that derive some sentence, taking it on trust that the `assumed` ones do.
pub fn productive(grammar: &Grammar, assumed: &[Nonterminal]) -> PerNonterminal<bool> {
    closure(grammar, assumed.to_vec(), |_| true)
}

/// The least set with the seeds, and the head of each usable production whose nonterminals it has.
fn closure(
    grammar: &Grammar,
    mut todo: Vec<Nonterminal>,
    usable: impl Fn(&Production) -> bool,
) -> PerNonterminal<bool> {
    let mut missing = vec![0; grammar.id_count()];
    let mut waiting = grammar.per_nonterminal(Vec::new());
    for (id, production) in grammar.productions().filter(|(_, p)| usable(p)) {
        for n in production.nonterminals() {
            missing[id.index()] += 1;
            waiting[n].push(id);
        }
        if missing[id.index()] == 0 {
            todo.push(production.head);
        }
    }
    let mut found = grammar.per_nonterminal(false);
    while let Some(n) = todo.pop() {
        found[n] = true;
        for id in std::mem::take(&mut waiting[n]) {
            missing[id.index()] -= 1;
            if missing[id.index()] == 0 {
                todo.push(grammar[id].head);
            }
        }
    }
    found
}

/// The graph with an edge from each head to each nonterminal in its bodies.
pub fn uses(grammar: &Grammar) -> Vec<Vec<usize>> {
    let mut edges = vec![Vec::new(); grammar.nonterminal_count()];
    for (_, production) in grammar.productions() {
        edges[production.head.index()].extend(production.nonterminals().map(Nonterminal::index));
    }
    edges
}

/// The nonterminals in the phrases that the start symbol derives.
pub fn reachable(grammar: &Grammar) -> PerNonterminal<bool> {
    PerNonterminal(graph::reach(&uses(grammar), [grammar.start().index()]))
}

/// The grammar without its useless productions. An empty language leaves none.
pub fn reduced(grammar: &Grammar) -> Grammar {
    let productive = productive(grammar, &[]);
    let live = grammar.restricted(|p| p.nonterminals().all(|n| productive[n]));
    let reachable = reachable(&live);
    live.restricted(|p| reachable[p.head])
}
