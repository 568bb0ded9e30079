//! The language of a machine.

use sentential_syntax::word_for;
use sentential_theory::hierarchy::Rewriting;
use sentential_theory::machine::{Kind, Variable};
use sentential_theory::{Budget, Exhausted, Nonterminal, StateId, Symbol, Terminal, body};

use super::productions::Language;
use crate::model::machine::named::NamedMachine;
use crate::model::tokeniser::{Sentence, Spaces};

impl NamedMachine {
    fn variable_name(&self, variable: &Variable) -> String {
        let state = |state: StateId| self.state_name(state);
        let symbol = |t: Terminal| {
            self.letters.get(t.index()).map_or("bottom".to_owned(), |letter| word_for(&letter.text))
        };
        match *variable {
            Variable::Pops(from, top, to) => {
                format!("{}_{}_{}", state(from), symbol(top), state(to))
            }
            Variable::Cell(upper, lower) => {
                format!("Cell_{}_{}", upper.map_or("none".to_owned(), symbol), symbol(lower))
            }
            Variable::State(number) => state(number).to_owned(),
            other => format!("{other:?}"),
        }
    }

    pub fn with_rules(&self, names: Vec<String>, productions: Vec<Rewriting>) -> Language {
        Language {
            letters: self.letters.clone(),
            characters: false,
            glued: true,
            names,
            start: Nonterminal::new(0),
            productions,
            test: None,
        }
    }

    /// The grammar that the textbook's construction gives.
    pub fn grammar(&self, budget: &mut Budget) -> Result<Language, Exhausted> {
        let names = |variables: Vec<Variable>| {
            variables.iter().map(|variable| self.variable_name(variable)).collect()
        };
        let empty = self.with_rules(Vec::new(), Vec::new());
        Ok(match self.machine.kind {
            Kind::Finite => empty.with(
                &self.machine.nfa().grammar(self.letters.len()),
                self.states.iter().cloned().chain(["Start".to_owned()]).collect(),
            ),
            Kind::Pushdown { .. } => self
                .machine
                .pushdown_grammar(budget)
                .map(|(grammar, variables)| empty.with(&grammar, names(variables)))?,
            Kind::Turing { .. } => self
                .machine
                .turing_grammar(&self.input, budget)
                .map(|(rules, variables)| self.with_rules(names(variables), rules))?,
        })
    }

    /// A Turing machine's is all strings, narrowed by running it, which is far quicker than its grammar.
    pub fn language(&self, budget: &mut Budget) -> Result<Language, Exhausted> {
        if !matches!(self.machine.kind, Kind::Turing { .. }) {
            return self.grammar(budget);
        }
        let any = Symbol::N(Nonterminal::new(0));
        let named = self.clone();
        let bodies = self.input.iter().map(|&t| vec![Symbol::T(t), any]).chain([Vec::new()]);
        let test = move |words: &[&str], budget: &mut Budget| {
            let tokeniser = named.alphabet().tokeniser();
            // Beside a file that is read by characters, a long symbol comes as its characters.
            let input = tokeniser.read_letters(words.iter().copied()).unwrap_or_else(|| {
                tokeniser.read(&Sentence::new(&words.concat(), Spaces::Count)).terminals
            });
            budget
                .lend(budget.left() / 8, |budget| named.machine.run(&input, budget))
                .accepted
                .ok_or(Exhausted)
        };
        Ok(Language {
            test: Some(std::sync::Arc::new(test)),
            ..self.with_rules(
                vec!["Any".to_owned()],
                bodies.map(|body| Rewriting { head: body![any], body: body.into() }).collect(),
            )
        })
    }
}
