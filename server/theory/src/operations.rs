//! Closure operations on grammars over one alphabet.

use indexmap::IndexSet;
use rustc_hash::{FxBuildHasher, FxHashMap};

use crate::finite::Dfa;
use crate::{Budget, Exhausted, Grammar, Nonterminal, Production, Symbol, useful};

/// The operands' rules side by side, renumbered in order, under a new start symbol that comes last.
/// `bodies` gets their start symbols and the new one, and gives its alternatives.
pub fn joined(
    operands: &[&Grammar],
    bodies: impl FnOnce(&[Symbol], Symbol) -> Vec<Vec<Symbol>>,
) -> Grammar {
    let (mut productions, mut starts, mut offset) = (Vec::new(), Vec::new(), 0);
    for grammar in operands {
        let moved = |n: Nonterminal| Nonterminal::new(n.index() + offset);
        let body = |body: &[Symbol]| {
            body.iter()
                .map(|&symbol| symbol.nonterminal().map_or(symbol, |n| Symbol::N(moved(n))))
                .collect()
        };
        productions.extend(grammar.productions().map(|(_, production)| Production {
            head: moved(production.head),
            body: body(&production.body),
        }));
        starts.push(Symbol::N(moved(grammar.start())));
        offset += grammar.nonterminal_count();
    }
    let head = Nonterminal::new(offset);
    productions.extend(
        bodies(&starts, Symbol::N(head))
            .into_iter()
            .map(|body| Production { head, body: body.into() }),
    );
    Grammar::new(
        offset + 1,
        operands.iter().map(|grammar| grammar.terminal_count()).max().unwrap_or(0),
        head,
        productions,
    )
}

pub fn union(operands: &[&Grammar]) -> Grammar {
    joined(operands, |starts, _| starts.iter().map(|&start| vec![start]).collect())
}

pub fn concatenation(operands: &[&Grammar]) -> Grammar {
    joined(operands, |starts, _| vec![starts.to_vec()])
}

pub fn star(operand: &Grammar) -> Grammar {
    joined(&[operand], |starts, own| vec![vec![starts[0], own], Vec::new()])
}

/// A nonterminal between two states of an automaton.
pub type Triple = (usize, Nonterminal, usize);

/// The construction of Bar-Hillel, Perles and Shamir, for the triples that derive something.
/// The new start symbol comes after them.
pub fn intersection(
    grammar: &Grammar,
    dfa: &Dfa,
    budget: &mut Budget,
) -> Result<(Grammar, Vec<Triple>), Exhausted> {
    let mut triples: IndexSet<Triple, FxBuildHasher> = IndexSet::default();
    loop {
        let known = triples.len();
        let mut ends: FxHashMap<(usize, Nonterminal), Vec<(usize, usize)>> = FxHashMap::default();
        triples.iter().enumerate().for_each(|(index, &(from, n, to))| {
            ends.entry((from, n)).or_default().push((to, index))
        });
        let mut productions = Vec::new();
        for ((_, production), from) in grammar
            .productions()
            .flat_map(|production| (0..dfa.len()).map(move |from| (production, from)))
        {
            let mut paths = vec![(from, Vec::new())];
            for &symbol in &production.body {
                let onward = |state: usize| match symbol {
                    Symbol::T(t) => vec![(dfa.next(state, t), symbol)],
                    Symbol::N(n) => ends
                        .get(&(state, n))
                        .into_iter()
                        .flatten()
                        .map(|&(to, index)| (to, Symbol::N(Nonterminal::new(index))))
                        .collect(),
                };
                budget.spend(4 + paths.len() * dfa.len() * (4 + production.body.len()))?;
                paths = paths
                    .iter()
                    .flat_map(|(state, body)| {
                        onward(*state)
                            .into_iter()
                            .map(|(to, symbol)| (to, [&body[..], &[symbol]].concat()))
                    })
                    .collect();
            }
            productions.extend(paths.into_iter().map(|(to, body)| Production {
                head: Nonterminal::new(triples.insert_full((from, production.head, to)).0),
                body: body.into(),
            }));
        }
        if triples.len() == known {
            let head = Nonterminal::new(known);
            let whole = triples.iter().enumerate().filter(|&(_, &(from, n, to))| {
                from == 0 && n == grammar.start() && dfa.accepting[to]
            });
            productions.extend(whole.map(|(index, _)| Production {
                head,
                body: crate::body![Symbol::N(Nonterminal::new(index))],
            }));
            return Ok((
                useful::reduced(&Grammar::new(
                    known + 1,
                    grammar.terminal_count(),
                    head,
                    productions,
                )),
                triples.into_iter().collect(),
            ));
        }
    }
}
