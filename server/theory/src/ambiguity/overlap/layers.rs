//! Marks each terminal with its depth in brackets.

use crate::ambiguity::brackets::Bracket;
use crate::finite::Approximation;
use crate::{Body, Grammar, Nonterminal, Production, Symbol, Terminal};

/// A copy of the grammar, with terminals of its own, for each depth of brackets. All depths from
/// `deepest` on share the last copy.
pub(super) struct Layers<'a> {
    grammar: &'a Grammar,
    brackets: &'a [Bracket],
    deepest: usize,
    pub approximation: Approximation,
}

impl<'a> Layers<'a> {
    pub fn new(grammar: &'a Grammar, brackets: &'a [Bracket], deepest: usize) -> Self {
        let approximation = Approximation::new(grammar.clone());
        let mut layers = Layers { grammar, brackets, deepest, approximation };
        if deepest == 0 {
            return layers;
        }
        let mut productions = Vec::new();
        for depth in 0..=deepest {
            for (_, Production { head, body }) in grammar.productions() {
                let head = layers.nonterminal_at(*head, depth);
                productions.push(Production { head, body: layers.mark(body, depth) });
            }
        }
        layers.approximation = Approximation::new(Grammar::new(
            grammar.nonterminal_count() * (deepest + 1),
            grammar.terminal_count() * (deepest + 1),
            grammar.start(),
            productions,
        ));
        layers
    }

    fn opens(&self, symbol: Symbol) -> bool {
        self.brackets.iter().any(|&[opener, _]| symbol == Symbol::T(opener))
    }

    fn closes(&self, symbol: Symbol) -> bool {
        self.brackets.iter().any(|&[_, closer]| symbol == Symbol::T(closer))
    }

    /// The least depth at which the phrase can begin.
    pub fn unmatched_closers(&self, phrase: &[Symbol]) -> usize {
        let mut open = 0;
        let mut unmatched = 0;
        for &symbol in phrase {
            if self.opens(symbol) {
                open += 1;
            } else if self.closes(symbol) && open > 0 {
                open -= 1;
            } else if self.closes(symbol) {
                unmatched += 1;
            }
        }
        unmatched
    }

    fn nonterminal_at(&self, n: Nonterminal, depth: usize) -> Nonterminal {
        Nonterminal::new(n.index() + depth.min(self.deepest) * self.grammar.nonterminal_count())
    }

    fn terminal_at(&self, t: Terminal, depth: usize) -> Terminal {
        Terminal::new(t.index() + depth.min(self.deepest) * self.grammar.terminal_count())
    }

    /// The phrase with each symbol in the copy for its depth, when it begins at this one. A bracket
    /// itself is at the depth outside it.
    pub fn mark(&self, phrase: &[Symbol], mut depth: usize) -> Body {
        let mut marked = Body::new();
        for &symbol in phrase {
            if self.closes(symbol) {
                depth -= 1;
            }
            marked.push(match symbol {
                Symbol::N(n) => Symbol::N(self.nonterminal_at(n, depth)),
                Symbol::T(t) => Symbol::T(self.terminal_at(t, depth)),
            });
            if self.opens(symbol) {
                depth += 1;
            }
        }
        marked
    }
}
