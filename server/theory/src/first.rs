//! FIRST: the terminals that can begin a phrase.

use crate::{Grammar, Lookahead, Nonterminal, PerNonterminal, Symbol, TerminalSet, graph, useful};

#[derive(Clone, Debug)]
pub struct First {
    pub nullable: PerNonterminal<bool>,
    sets: PerNonterminal<TerminalSet>,
}

impl First {
    pub fn new(grammar: &Grammar) -> Self {
        let nullable = useful::nullable(grammar);
        let mut sets = grammar.per_nonterminal(TerminalSet::default());
        let mut edges = vec![Vec::new(); grammar.nonterminal_count()];
        for (_, production) in grammar.productions() {
            for symbol in nullable.leading(&production.body) {
                match *symbol {
                    Symbol::T(t) => sets[production.head].insert(Some(t)),
                    Symbol::N(n) => edges[production.head.index()].push(n.index()),
                }
            }
        }
        graph::propagate(&edges, &mut sets.0);
        Self { nullable, sets }
    }

    pub fn of(&self, n: Nonterminal) -> &TerminalSet {
        &self.sets[n]
    }

    /// Adds FIRST of the phrase to `set`, and tells whether the phrase is nullable.
    pub fn add(&self, phrase: &[Symbol], set: &mut TerminalSet) -> bool {
        for &symbol in phrase {
            match symbol {
                Symbol::T(t) => set.insert(Some(t)),
                Symbol::N(n) => set.add_all(&self.sets[n]),
            }
            if !self.nullable.has(symbol) {
                return false;
            }
        }
        true
    }

    pub fn of_phrase(&self, phrase: &[Symbol]) -> TerminalSet {
        let mut set = TerminalSet::default();
        self.add(phrase, &mut set);
        set
    }

    pub fn can_begin(&self, phrase: &[Symbol], lookahead: Lookahead) -> bool {
        self.nullable.leading(phrase).iter().any(|symbol| match *symbol {
            Symbol::T(t) => Some(t) == lookahead,
            Symbol::N(n) => self.sets[n].contains(lookahead),
        })
    }
}
