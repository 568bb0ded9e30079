//! The automaton of a right-linear or left-linear grammar, with a state for each nonterminal.

use super::Nfa;
use crate::{Grammar, Nonterminal, StateId, Symbol};

fn is_terminals(symbols: &[Symbol]) -> bool {
    symbols.iter().all(|symbol| symbol.terminal().is_some())
}

fn state(n: Nonterminal) -> StateId {
    StateId::new(n.index())
}

impl Nfa {
    /// The nonterminals keep their numbers. The state after them is the final one of a right-linear
    /// grammar, or the start of a left-linear one. Any others stand inside the longer bodies.
    pub fn of_linear(grammar: &Grammar) -> Option<Nfa> {
        let bodies = || grammar.productions().map(|(_, production)| &production.body[..]);
        let is_right = bodies().all(|body| is_terminals(&body[..body.len().saturating_sub(1)]));
        if !is_right && !bodies().all(|body| is_terminals(&body[body.len().min(1)..])) {
            return None;
        }
        let mut nfa = Nfa::default();
        for _ in grammar.nonterminals() {
            nfa.add_state();
        }
        let extra = nfa.add_state();
        let start = state(grammar.start());
        nfa.starts = vec![if is_right { start } else { extra }];
        nfa.accepting[if is_right { extra } else { start }] = true;
        for (_, production) in grammar.productions() {
            let head = state(production.head);
            match (is_right, &production.body[..]) {
                (true, []) => nfa.accepting[head] = true,
                (true, [word @ .., Symbol::N(n)]) => nfa.add_path(head, word, state(*n)),
                (true, word) => nfa.add_path(head, word, extra),
                (false, [Symbol::N(n), word @ ..]) => nfa.add_path(state(*n), word, head),
                (false, word) => nfa.add_path(extra, word, head),
            }
        }
        Some(nfa)
    }

    fn add_path(&mut self, mut from: StateId, word: &[Symbol], to: StateId) {
        for symbol in &word[..word.len().saturating_sub(1)] {
            let inner = self.add_state();
            self.edges[from].push((symbol.terminal(), inner));
            from = inner;
        }
        self.edges[from].push((word.last().and_then(|symbol| symbol.terminal()), to));
    }
}
