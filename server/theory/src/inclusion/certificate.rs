//! What a proof by induction is made of.

use crate::counting::Counting;
use crate::{Body, Grammar, Nonterminal, Production, Symbol};

/// The rules of the source, then those of the target, and then any helpers, as one grammar.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Pool {
    /// It starts from the target's start symbol.
    pub grammar: Grammar,
    pub source_start: Nonterminal,
    /// The nonterminals below this number are the source's.
    pub source_count: usize,
}

impl Pool {
    /// Each helper is a list of bodies, in the pool's own numbers.
    pub fn new(source: &Grammar, target: &Grammar, helpers: &[Vec<Body>]) -> Pool {
        let source_count = source.nonterminal_count();
        let moved = |n: Nonterminal| Nonterminal::new(n.index() + source_count);
        let mut productions: Vec<Production> =
            source.productions().map(|(_, p)| p.clone()).collect();
        for (_, Production { head, body }) in target.productions() {
            let body = body.iter().map(|&s| s.nonterminal().map_or(s, |n| Symbol::N(moved(n))));
            productions.push(Production { head: moved(*head), body: body.collect() });
        }
        let count = source_count + target.nonterminal_count();
        for (index, bodies) in helpers.iter().enumerate() {
            let head = Nonterminal::new(count + index);
            productions.extend(bodies.iter().map(|body| Production { head, body: body.clone() }));
        }
        let terminal_count = source.terminal_count().max(target.terminal_count());
        let grammar =
            Grammar::new(count + helpers.len(), terminal_count, moved(target.start()), productions);
        Pool { grammar, source_start: source.start(), source_count }
    }

    pub fn is_source(&self, symbol: Symbol) -> bool {
        symbol.nonterminal().is_some_and(|n| n.index() < self.source_count)
    }

    /// The target's nonterminals, and the helpers.
    pub fn targets(&self) -> impl Iterator<Item = Nonterminal> + use<> {
        self.grammar.nonterminals().skip(self.source_count)
    }
}

/// Every string that `left` derives, `right` derives too.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Claim {
    pub left: Body,
    pub right: Body,
    pub reason: Reason,
    /// The indexes of the claims that the reason speaks of, in its order.
    pub premises: Vec<usize>,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Reason {
    /// The two sides are one phrase.
    Same,
    /// There is a premise for each alternative of the nonterminal at this place on the left.
    Cases(usize),
    /// The right side is a nonterminal, and the premise has one of its alternatives.
    Alternative,
    /// Each side is those of the two premises, end to end.
    Parts,
    /// The left side of the first premise stands at this place. The second has its right side there.
    Widening(usize),
    /// The right side is a nonterminal that has all strings with certain counts, as the left's are.
    Counting,
}

/// The first claim is that of the two start symbols.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Certificate {
    /// New nonterminals, each a choice among phrases of the target.
    pub helpers: Vec<Vec<Body>>,
    pub counting: Option<Counting>,
    pub claims: Vec<Claim>,
}
