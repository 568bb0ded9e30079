//! Closure operations on grammars over one alphabet.

use crate::finite::Dfa;
use crate::triples::{self, Schema, Triple};
use crate::{Budget, Exhausted, Grammar, Nonterminal, Production, StateId, Symbol};

/// The operands' rules side by side, renumbered in order, under a new start symbol that comes last.
/// `bodies` gets their start symbols and the new one, and gives its alternatives.
pub fn joined(
    operands: &[&Grammar],
    bodies: impl FnOnce(&[Symbol], Symbol) -> Vec<Vec<Symbol>>,
) -> Grammar {
    let mut productions = Vec::new();
    let mut starts = Vec::new();
    let mut offset = 0;
    for grammar in operands {
        let moved = |n: Nonterminal| Nonterminal::new(n.index() + offset);
        let moved_symbol =
            |&symbol: &Symbol| symbol.nonterminal().map_or(symbol, |n| Symbol::N(moved(n)));
        for (_, Production { head, body }) in grammar.productions() {
            productions.push(Production {
                head: moved(*head),
                body: body.iter().map(moved_symbol).collect(),
            });
        }
        starts.push(Symbol::N(moved(grammar.start())));
        offset += grammar.nonterminal_count();
    }
    let head = Nonterminal::new(offset);
    for body in bodies(&starts, Symbol::N(head)) {
        productions.push(Production { head, body: body.into() });
    }
    let terminal_count = operands.iter().map(|grammar| grammar.terminal_count()).max();
    Grammar::new(offset + 1, terminal_count.unwrap_or(0), head, productions)
}

pub fn union(operands: &[&Grammar]) -> Grammar {
    joined(operands, |starts, _| starts.iter().map(|&start| vec![start]).collect())
}

pub fn concatenation(operands: &[&Grammar]) -> Grammar {
    joined(operands, |starts, _| vec![starts.to_vec()])
}

pub fn star(operand: &Grammar) -> Grammar {
    joined(&[operand], |starts, new_start| vec![vec![starts[0], new_start], Vec::new()])
}

pub fn plus(operand: &Grammar) -> Grammar {
    joined(&[operand], |starts, new_start| vec![vec![starts[0], new_start], vec![starts[0]]])
}

/// The construction of Bar-Hillel, Perles and Shamir. The new start symbol comes before the triples.
pub fn intersection(
    grammar: &Grammar,
    dfa: &Dfa,
    budget: &mut Budget,
) -> Result<(Grammar, Vec<Triple>), Exhausted> {
    let productions: Vec<_> = grammar.productions().map(|(_, production)| production).collect();
    let schemas = productions.iter().flat_map(|&production| {
        dfa.states().map(move |from| Schema { production, from, first: from })
    });
    let whole =
        |(from, n, to): Triple| from == StateId::FIRST && n == grammar.start() && dfa.accepting[to];

    triples::grammar(
        schemas,
        grammar.terminal_count(),
        |state, t| dfa.next(state, t),
        whole,
        budget,
    )
}
