//! The type 0 grammar of a Turing machine, as in Hopcroft and Ullman (1979), chapter 9.
//!
//! It lays out any input on a tape of two tracks, and runs the machine on the lower one. A state
//! stands before the cell under the head. Only acceptance clears the nonterminals away, and what it
//! leaves is the upper track: the input.

use indexmap::IndexSet;
use rustc_hash::FxBuildHasher;

use super::Variable::{self, Accept, Cell, End, Input, Start, State};
use super::{Kind, Machine, Move};
use crate::hierarchy::Rewriting;
use crate::{Body, Budget, Exhausted, Nonterminal, Symbol, Terminal};

impl Machine {
    /// Nonterminal 0 starts.
    pub fn turing_grammar(
        &self,
        input: &[Terminal],
        budget: &mut Budget,
    ) -> Result<(Vec<Rewriting>, Vec<Variable>), Exhausted> {
        let Kind::Turing { blank, bounded } = self.kind else { return Err(Exhausted) };
        let mut lowers: IndexSet<Terminal, FxBuildHasher> = input.iter().copied().collect();
        lowers.insert(blank);
        lowers.extend(self.moves.iter().map(|step| step.write[0]));
        let uppers: Vec<Option<Terminal>> = input.iter().map(|&t| Some(t)).chain([None]).collect();
        let mut cells = Vec::new();
        for &upper in &uppers {
            cells.extend(lowers.iter().map(|&lower| Cell(upper, lower)));
        }
        budget.spend(40 * self.moves.len().max(1) * uppers.len() * cells.len())?;

        let mut rules = Rules { all: Vec::new(), variables: IndexSet::from_iter([Start]) };
        let spare = Cell(None, blank);
        for &start in &self.starts {
            rules.add(&[Start], &[End, spare, State(start), Input]);
        }
        for &t in input {
            rules.add(&[Input], &[Cell(Some(t), t), Input]);
        }
        rules.add(&[Input], &[spare, End]);
        for step in self.moves.iter().filter(|step| !self.accepting[step.from]) {
            for &upper in &uppers {
                rules.add_move(step, upper, blank, &cells);
            }
        }
        for (state, &accepts) in self.accepting.entries() {
            if !bounded {
                rules.add(&[State(state), End], &[State(state), spare, End]);
                rules.add(&[End, State(state)], &[End, spare, State(state)]);
            }
            if accepts {
                for &cell in &cells {
                    rules.add(&[State(state), cell], &[Accept, cell]);
                }
            }
        }
        rules.add_sweep(&cells);
        Ok((rules.all, Vec::from_iter(rules.variables)))
    }
}

struct Rules {
    all: Vec<Rewriting>,
    /// In the order of their nonterminals.
    variables: IndexSet<Variable, FxBuildHasher>,
}

impl Rules {
    fn symbols(&mut self, variables: &[Variable]) -> Body {
        let mut symbols = Body::new();
        for &variable in variables {
            symbols.push(Symbol::N(Nonterminal::new(self.variables.insert_full(variable).0)));
        }
        symbols
    }

    fn add(&mut self, head: &[Variable], body: &[Variable]) {
        let rule = Rewriting { head: self.symbols(head), body: self.symbols(body) };
        self.all.push(rule);
    }

    /// The move, on a cell whose upper track holds `upper`.
    fn add_move(
        &mut self,
        step: &Move,
        upper: Option<Terminal>,
        blank: Terminal,
        cells: &[Variable],
    ) {
        let from = State(step.from);
        let to = State(step.to);
        let old = Cell(upper, step.read.unwrap_or(blank));
        let new = Cell(upper, step.write[0]);
        match step.shift {
            0 => self.add(&[from, old], &[to, new]),
            1 => self.add(&[from, old], &[new, to]),
            _ => {
                for &left in cells {
                    self.add(&[left, from, old], &[to, left, new]);
                }
            }
        }
    }

    /// The sweep goes to the left end, and from there turns each cell into its input symbol.
    fn add_sweep(&mut self, cells: &[Variable]) {
        for &cell in cells {
            self.add(&[cell, Accept], &[Accept, cell]);
            let head = self.symbols(&[End, Accept, cell]);
            let mut body = self.symbols(&[End, Accept]);
            if let Cell(Some(t), _) = cell {
                body.insert(0, Symbol::T(t));
            }
            self.all.push(Rewriting { head, body });
        }
        self.add(&[End, Accept, End], &[]);
    }
}
