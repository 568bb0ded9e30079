//! Between pushdown automata and context-free grammars, as in Hopcroft and Ullman (1979), chapter 5.

use indexmap::IndexSet;
use rustc_hash::FxBuildHasher;

use super::{Kind, Machine, Move, Variable};
use crate::triples::{self, Schema, Triple};
use crate::{
    Body, Budget, Exhausted, Grammar, Nonterminal, PerState, Production, StateId, Symbol, Terminal,
};

impl Machine {
    /// The top-down automaton with one state: it expands a nonterminal on top of the stack, and
    /// matches a terminal there. Nonterminal `n` is the stack symbol `terminal_count + n`.
    pub fn of_grammar(grammar: &Grammar) -> Machine {
        let state = StateId::FIRST;
        let stacked = |symbol: Symbol| Terminal::new(grammar.slot(symbol));
        let mut moves = Vec::new();
        let mut terminals: IndexSet<Terminal, FxBuildHasher> = IndexSet::default();
        for (_, Production { head, body }) in grammar.productions() {
            let pushed = body.iter().map(|&symbol| stacked(symbol)).collect();
            moves.push(Move::stack(state, None, Some(stacked(Symbol::N(*head))), state, pushed));
            terminals.extend(body.iter().filter_map(|symbol| symbol.terminal()));
        }
        for t in terminals {
            moves.push(Move::stack(state, Some(t), Some(t), state, Vec::new()));
        }
        let bottom = Some(stacked(Symbol::N(grammar.start())));
        Machine {
            kind: Kind::Pushdown { bottom, by_empty_stack: true },
            symbol_count: grammar.terminal_count() + grammar.nonterminal_count(),
            starts: vec![state],
            accepting: PerState(vec![false]),
            moves,
        }
    }

    fn bottom(&self) -> Option<Terminal> {
        if let Kind::Pushdown { bottom, .. } = self.kind { bottom } else { None }
    }

    /// All that can be on the stack, the bottom symbol first.
    fn stack_symbols(&self) -> IndexSet<Terminal, FxBuildHasher> {
        let mut symbols = IndexSet::from_iter(self.bottom());
        for Move { write, .. } in &self.moves {
            symbols.extend(write);
        }
        symbols
    }

    /// A pushdown automaton for the same language that accepts in the way asked. It has a new
    /// bottom symbol, a new start state and a new last state, each after the old ones. The last
    /// state is entered where the old machine accepts, and nothing else takes the new bottom away.
    pub fn with_acceptance(&self, by_empty_stack: bool) -> Machine {
        let mut accepting = PerState::filled(false, self.accepting.len());
        let start = accepting.add(false);
        let last = accepting.add(!by_empty_stack);
        let bottom = Terminal::new(self.symbol_count);
        let mut moves = Vec::new();
        for &old_start in &self.starts {
            let pushed = self.bottom().into_iter().chain([bottom]).collect();
            moves.push(Move::stack(start, None, Some(bottom), old_start, pushed));
        }
        moves.extend(self.moves.iter().cloned());
        if matches!(self.kind, Kind::Pushdown { by_empty_stack: true, .. }) {
            for state in self.accepting.ids() {
                moves.push(Move::stack(state, None, Some(bottom), last, Vec::new()));
            }
        } else {
            let mut tops = self.stack_symbols();
            tops.insert(bottom);
            for state in self.accepting.ids().filter(|&state| self.accepting[state]).chain([last]) {
                for &top in &tops {
                    moves.push(Move::stack(state, None, Some(top), last, Vec::new()));
                }
            }
        }
        Machine {
            kind: Kind::Pushdown { bottom: Some(bottom), by_empty_stack },
            symbol_count: self.symbol_count + 1,
            starts: vec![start],
            accepting,
            moves,
        }
    }

    /// The triple construction. A triple's states and symbol may be new ones, after the machine's own.
    pub fn pushdown_grammar(
        &self,
        budget: &mut Budget,
    ) -> Result<(Grammar, Vec<Variable>), Exhausted> {
        let is_ready =
            matches!(self.kind, Kind::Pushdown { bottom: Some(_), by_empty_stack: true })
                && self.moves.iter().all(|step| step.pop.is_some());
        let machine = if is_ready { self.clone() } else { self.with_acceptance(true) };
        let tops = Vec::from_iter(machine.stack_symbols());
        budget.spend(machine.moves.len() * if is_ready { 1 } else { tops.len() })?;
        let stacked = |t: Terminal| Nonterminal::new(t.index());
        let mut productions = Vec::new();
        for step in &machine.moves {
            // A move that pops nothing is one for each top symbol that puts it back.
            let popped = if step.pop.is_some() { step.pop.as_slice() } else { &tops };
            for &top in popped {
                let mut body = Body::from_iter(step.read.map(Symbol::T));
                body.extend(step.write.iter().map(|&pushed| Symbol::N(stacked(pushed))));
                if step.pop.is_none() {
                    body.push(Symbol::N(stacked(top)));
                }
                productions.push((step, Production { head: stacked(top), body }));
            }
        }
        let schemas = productions.iter().map(|(step, production)| Schema {
            production,
            from: step.from,
            first: step.to,
        });
        let whole =
            |(from, top, _): Triple| machine.starts.contains(&from) && top == stacked(tops[0]);

        let (grammar, triples) =
            triples::grammar(schemas, machine.symbol_count, |state, _| state, whole, budget)?;
        let mut variables = vec![Variable::Start];
        for (from, top, to) in triples {
            variables.push(Variable::Pops(from, Terminal::new(top.index()), to));
        }
        Ok((grammar, variables))
    }
}
