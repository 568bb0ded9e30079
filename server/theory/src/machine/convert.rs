//! Between machines and grammars.

use indexmap::IndexSet;
use rustc_hash::FxBuildHasher;

use super::{Kind, Machine, Move};
use crate::hierarchy::Rewriting;
use crate::triples::{self, Schema, Triple};
use crate::{Budget, Exhausted, Grammar, Nonterminal, Production, Symbol, Terminal};

/// What a nonterminal of a machine's grammar stands for.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum Variable {
    Start,
    /// The input that takes the first state to the second while the symbol is popped.
    Pops(usize, Terminal, usize),
    /// The input, and the tape, before the machine starts.
    Input,
    /// A cell: the input symbol that it held, and what it holds now.
    Cell(Option<Terminal>, Terminal),
    State(usize),
    /// The two ends of the tape, and the sweep that clears it after acceptance.
    End,
    Accept,
}

impl Machine {
    /// The top-down automaton with one state. Nonterminal `n` is the stack symbol `terminal_count + n`.
    pub fn of_grammar(grammar: &Grammar) -> Machine {
        let stacked = |symbol: Symbol| Terminal::new(grammar.slot(symbol));
        let expansions = grammar.productions().map(|(_, p)| {
            Move::stack(
                0,
                None,
                Some(stacked(Symbol::N(p.head))),
                0,
                p.body.iter().map(|&symbol| stacked(symbol)).collect(),
            )
        });
        let used: IndexSet<Terminal, FxBuildHasher> = grammar
            .productions()
            .flat_map(|(_, p)| &p.body)
            .filter_map(|symbol| symbol.terminal())
            .collect();
        Machine {
            kind: Kind::Pushdown {
                bottom: Some(stacked(Symbol::N(grammar.start()))),
                by_empty_stack: true,
            },
            symbol_count: grammar.terminal_count() + grammar.nonterminal_count(),
            starts: vec![0],
            accepting: vec![false],
            moves: expansions
                .chain(used.into_iter().map(|t| Move::stack(0, Some(t), Some(t), 0, Vec::new())))
                .collect(),
        }
    }

    fn stack_symbols(&self) -> IndexSet<Terminal, FxBuildHasher> {
        let bottom = if let Kind::Pushdown { bottom, .. } = self.kind { bottom } else { None };
        bottom
            .into_iter()
            .chain(self.moves.iter().flat_map(|own| own.write.iter().copied()))
            .collect()
    }

    /// A pushdown automaton for the same language that accepts in the way asked. It has a new
    /// bottom symbol, a new start state and a new last state, each after the old ones.
    pub fn with_acceptance(&self, by_empty_stack: bool) -> Machine {
        let (was_by_empty_stack, old_bottom) =
            if let Kind::Pushdown { by_empty_stack, bottom } = self.kind {
                (by_empty_stack, bottom)
            } else {
                (false, None)
            };
        let start = self.accepting.len();
        let last = self.accepting.len() + 1;
        let bottom = Terminal::new(self.symbol_count);
        let mut moves: Vec<Move> = self
            .starts
            .iter()
            .map(|&state| {
                Move::stack(
                    start,
                    None,
                    Some(bottom),
                    state,
                    old_bottom.into_iter().chain([bottom]).collect(),
                )
            })
            .collect();
        moves.extend(self.moves.iter().cloned());
        let (states, tops): (Vec<usize>, Vec<Terminal>) = if was_by_empty_stack {
            ((0..start).collect(), vec![bottom])
        } else {
            (
                (0..start).filter(|&state| self.accepting[state]).chain([last]).collect(),
                self.stack_symbols().into_iter().chain([bottom]).collect(),
            )
        };
        moves.extend(states.iter().flat_map(|&state| {
            tops.iter().map(move |&top| Move::stack(state, None, Some(top), last, Vec::new()))
        }));
        let accepting = (0..=last).map(|state| state == last && !by_empty_stack).collect();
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
                && self.moves.iter().all(|own| own.pop.is_some());
        let machine = if is_ready { self.clone() } else { self.with_acceptance(true) };
        let tops = Vec::from_iter(machine.stack_symbols());
        budget.spend(machine.moves.len() * if is_ready { 1 } else { tops.len() })?;
        let stacked = |t: Terminal| Nonterminal::new(t.index());
        let mut moves = Vec::new();
        for own in &machine.moves {
            // A move that pops nothing is one for each top symbol that puts it back.
            for &top in if own.pop.is_some() { own.pop.as_slice() } else { &tops } {
                let pushed = own.write.iter().copied().chain(own.pop.is_none().then_some(top));
                let body =
                    own.read.map(Symbol::T).into_iter().chain(pushed.map(stacked).map(Symbol::N));
                moves.push((own, Production { head: stacked(top), body: body.collect() }));
            }
        }
        let schemas = moves.iter().map(|(own, production)| Schema {
            production,
            from: own.from,
            first: own.to,
        });
        let whole =
            |(from, top, _): Triple| machine.starts.contains(&from) && top == stacked(tops[0]);
        let counts = (machine.accepting.len(), machine.symbol_count);
        let (grammar, triples) =
            triples::grammar(schemas, counts, |state, _| state, whole, budget)?;
        let pops = |(from, top, to): Triple| Variable::Pops(from, Terminal::new(top.index()), to);
        Ok((grammar, [Variable::Start].into_iter().chain(triples.into_iter().map(pops)).collect()))
    }

    /// The type 0 grammar of a Turing machine. It lays out any input on a tape of two tracks, runs
    /// the machine on the lower one, and on acceptance leaves only the upper one. Nonterminal 0 starts.
    pub fn turing_grammar(
        &self,
        input: &[Terminal],
        budget: &mut Budget,
    ) -> Result<(Vec<Rewriting>, Vec<Variable>), Exhausted> {
        let Kind::Turing { blank, bounded } = self.kind else { return Err(Exhausted) };
        let tape: IndexSet<Terminal, FxBuildHasher> = input
            .iter()
            .copied()
            .chain([blank])
            .chain(self.moves.iter().map(|own| own.write[0]))
            .collect();
        let uppers: Vec<Option<Terminal>> = input.iter().map(|&t| Some(t)).chain([None]).collect();
        let cells: Vec<Variable> = uppers
            .iter()
            .flat_map(|&upper| tape.iter().map(move |&lower| Variable::Cell(upper, lower)))
            .collect();
        budget.spend(40 * self.moves.len().max(1) * uppers.len() * cells.len())?;
        let mut variables: IndexSet<Variable, FxBuildHasher> =
            IndexSet::from_iter([Variable::Start]);
        let mut rules = Vec::new();
        let mut rule = |head: &[Variable], upper: Option<(Terminal, bool)>, body: &[Variable]| {
            let [head, mut body] = [head, body].map(|side| {
                side.iter()
                    .map(|&variable| Symbol::N(Nonterminal::new(variables.insert_full(variable).0)))
                    .collect::<Vec<_>>()
            });
            if let Some((t, in_front)) = upper {
                body.insert(if in_front { 0 } else { body.len() }, Symbol::T(t));
            }
            rules.push(Rewriting { head: head.into(), body: body.into() });
        };
        use Variable::{Accept, Cell, End, Input, Start, State};
        let spare = Cell(None, blank);
        for &start in self.starts.iter() {
            rule(&[Start], None, &[End, spare, State(start), Input]);
        }
        for &t in input.iter() {
            rule(&[Input], None, &[Cell(Some(t), t), Input]);
        }
        rule(&[Input], None, &[spare, End]);
        // A state stands before the cell under the head.
        for own in self.moves.iter().filter(|own| !self.accepting[own.from]) {
            for &upper in &uppers {
                let from = State(own.from);
                let to = State(own.to);
                let old = Cell(upper, own.read.unwrap_or(blank));
                let new = Cell(upper, own.write[0]);
                match own.shift {
                    0 => rule(&[from, old], None, &[to, new]),
                    1 => rule(&[from, old], None, &[new, to]),
                    _ => {
                        for &left in cells.iter() {
                            rule(&[left, from, old], None, &[to, left, new]);
                        }
                    }
                }
            }
        }
        for (state, &accepts) in self.accepting.iter().enumerate() {
            if !bounded {
                rule(&[State(state), End], None, &[State(state), spare, End]);
                rule(&[End, State(state)], None, &[End, spare, State(state)]);
            }
            for &cell in cells.iter().filter(|_| accepts) {
                rule(&[State(state), cell], None, &[Accept, cell]);
            }
        }
        // The sweep goes to the left end, and clears from there.
        for &cell in &cells {
            let upper = if let Cell(upper, _) = cell { upper } else { None };
            rule(&[cell, Accept], None, &[Accept, cell]);
            rule(&[End, Accept, cell], upper.map(|t| (t, true)), &[End, Accept]);
        }
        rule(&[End, Accept, End], None, &[]);
        Ok((rules, variables.into_iter().collect()))
    }
}
