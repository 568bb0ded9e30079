//! What a machine accepts: its runs, and its language.

use sentential_render::prose::{counted, shortened};
use sentential_render::{Block, Json, Table};
use sentential_theory::hierarchy::Rewriting;
use sentential_theory::machine::{Configuration, Kind, Variable};
use sentential_theory::parse::Parser;
use sentential_theory::{Budget, Exhausted, Nonterminal, Symbol, Terminal, body};

use super::definition::Language;
use super::trial::{Outcome, quoted_word};
use crate::model::machine::named::Named;
use crate::model::names::word_for;
use crate::model::tokeniser::{Sentence, Spaces, Tokens};

/// The most configurations that are shown.
const MAX_SHOWN: usize = 200;
/// The steps for finding a pushdown automaton's run, once its grammar has given the answer.
const RUN_STEPS: u64 = 2_000_000;

impl Named {
    pub fn outcome(&self, tokens: &Tokens, budget: &mut Budget) -> Result<Outcome, Exhausted> {
        let (machine, input) = (&self.machine, &tokens.terminals);
        let foreign =
            input.iter().find(|t| !self.input.contains(t)).map(|t| &self.letters[t.index()].text);
        if let Some(word) = foreign.or(tokens.unknown.as_ref()) {
            let mut why = format!(": {} is not an input symbol", quoted_word(word));
            if foreign.is_some() && matches!(machine.kind, Kind::Turing { .. }) {
                why.push_str(", but only one of the tape; `%alphabet` names the input symbols");
            }
            return Ok(Outcome::new(Some(false), &why));
        }
        let is_pushdown = matches!(machine.kind, Kind::Pushdown { .. });
        let mut run = budget.lend(if is_pushdown { RUN_STEPS } else { budget.left() }, |budget| {
            machine.run(input, budget)
        });
        let (mut count, is_finished) = (run.configurations.len(), run.accepted.is_some());
        if is_pushdown && !is_finished {
            // An ε-loop can push for ever, so only the grammar decides.
            run.accepted =
                Some(Parser::new(&machine.pushdown_grammar(budget)?.0).accepts(input, budget)?);
            count = 0;
        }
        let shown: Vec<[String; 3]> = run
            .configurations
            .iter()
            .take(count.min(MAX_SHOWN))
            .map(|now| self.configuration(now, input))
            .collect();
        let steps = counted(count.saturating_sub(1), "move");
        let mut outcome = Outcome::new(
            run.accepted,
            &match run.accepted {
                _ if is_pushdown && !is_finished => ", as its grammar shows; the search for a run \
                                                     does not end, since ε-moves can push for ever"
                    .to_owned(),
                Some(true) => format!(", in {steps}"),
                Some(false) => {
                    format!(": no run accepts; the one that gets furthest makes {steps}")
                }
                None => {
                    format!(": it is still running after {steps}; `--effort` runs it for longer")
                }
            },
        );
        let mut table = Table::new(
            [
                "State",
                if matches!(machine.kind, Kind::Turing { .. }) { "Tape" } else { "Input left" },
                "Stack",
            ],
            shown,
        );
        if !is_pushdown {
            table.rows.iter_mut().chain([&mut table.header]).for_each(|row| row.truncate(2));
        }
        outcome.fields.push(("configurations", Json::of(&table.rows)));
        (count > 0).then(|| outcome.page.add(Block::Table(table)));
        (count > MAX_SHOWN).then(|| outcome.page.text(format!("These are the first {MAX_SHOWN}.")));
        Ok(outcome)
    }

    fn configuration(&self, now: &Configuration, input: &[Terminal]) -> [String; 3] {
        let spell = |symbols: &[Terminal]| shortened(&self.alphabet().sentence(symbols), 100);
        let state = self.states[now.state].clone();
        let Kind::Turing { blank, .. } = self.machine.kind else {
            return [
                state,
                spell(&input[now.position..]),
                spell(&now.memory.iter().rev().copied().collect::<Vec<_>>()),
            ];
        };
        let is_shown = |&cell: &usize| cell == now.position || now.memory[cell] != blank;
        let (from, to) = (
            (0..now.memory.len()).find(is_shown).unwrap_or(0),
            (0..now.memory.len()).rfind(is_shown).unwrap_or(0),
        );
        let cell = |cell: usize| {
            if cell == now.position {
                format!("[{}]", spell(&now.memory[cell..=cell]))
            } else {
                spell(&now.memory[cell..=cell])
            }
        };
        [state, shortened(&(from..=to).map(cell).collect::<Vec<_>>().join(" "), 160), String::new()]
    }

    fn variable_name(&self, variable: &Variable) -> String {
        let state = |state: usize| {
            self.states
                .get(state)
                .map_or(if state == self.states.len() { "start" } else { "end" }, String::as_str)
        };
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
            Variable::State(own) => state(own).to_owned(),
            other => format!("{other:?}"),
        }
    }

    fn with_rules(&self, names: Vec<String>, productions: Vec<Rewriting>) -> Language {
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
        let (any, own) = (Symbol::N(Nonterminal::new(0)), self.clone());
        let bodies = self.input.iter().map(|&t| vec![Symbol::T(t), any]).chain([Vec::new()]);
        let test = move |words: &[&str], budget: &mut Budget| {
            let tokeniser = own.alphabet().tokeniser();
            // Beside a file that is read by characters, a long symbol comes as its characters.
            let input = tokeniser.read_letters(words.iter().copied()).unwrap_or_else(|| {
                tokeniser.read(&Sentence::new(&words.concat(), Spaces::Count)).terminals
            });
            budget
                .lend(budget.left() / 8, |budget| own.machine.run(&input, budget))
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
