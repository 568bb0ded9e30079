//! The run of a machine on a sentence.

use sentential_render::prose::{code, counted, shortened};
use sentential_render::{Block, Json, Table};
use sentential_theory::machine::{Configuration, Kind};
use sentential_theory::parse::Parser;
use sentential_theory::{Budget, Exhausted, Terminal};

use super::outcome::{Outcome, quoted_word};
use crate::model::machine::named::NamedMachine;
use crate::model::refusal::Controls;
use crate::model::tokeniser::Tokens;

/// The most configurations that are shown.
const MAX_SHOWN: usize = 200;
/// The steps for finding a pushdown automaton's run, once its grammar has given the answer.
const RUN_STEPS: u64 = 2_000_000;

impl NamedMachine {
    pub fn outcome(
        &self,
        tokens: &Tokens,
        controls: Controls,
        budget: &mut Budget,
    ) -> Result<Outcome, Exhausted> {
        let machine = &self.machine;
        let input = &tokens.terminals;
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
        let run = budget.lend(if is_pushdown { RUN_STEPS } else { budget.left() }, |budget| {
            machine.run(input, budget)
        });
        if is_pushdown && run.accepted.is_none() {
            // An ε-loop can push for ever, so only the grammar decides.
            let accepted =
                Parser::new(&machine.pushdown_grammar(budget)?.0).accepts(input, budget)?;
            let why = ", as its grammar shows; the search for a run does not end, since ε-moves can push for ever";
            let mut outcome = Outcome::new(Some(accepted), why);
            self.add_run(&mut outcome, &[], input);
            return Ok(outcome);
        }
        let moves = counted(run.configurations.len().saturating_sub(1), "move");
        let how = match run.accepted {
            Some(true) => format!(", in {moves}"),
            Some(false) => format!(": {}", self.failure(&run.configurations, input)),
            None => format!(
                ": it is still running after {moves}; {} runs it for longer",
                controls.effort
            ),
        };
        let mut outcome = Outcome::new(run.accepted, &how);
        self.add_run(&mut outcome, &run.configurations, input);
        Ok(outcome)
    }

    /// Why the run that gets furthest does not accept.
    fn failure(&self, run: &[Configuration], input: &[Terminal]) -> String {
        let machine = &self.machine;
        let Some(last) = run.last() else { return "no run accepts".to_owned() };
        let is_only_run = machine.starts.len() == 1 && machine.clashes().is_empty();
        let subject =
            if is_only_run { "the run" } else { "no run accepts; the one that gets furthest" };
        let state = code(&self.states[last.state]);
        let symbol = |t: Option<&Terminal>| code(self.symbol(t.copied()));
        let is_stuck = machine.successors(last, input).is_empty();
        let how = match (machine.kind, input.get(last.position)) {
            (Kind::Turing { .. }, _) if !is_stuck => format!("goes round a loop through {state}"),
            (Kind::Turing { .. }, _) => format!("halts in {state}, which is not final"),
            (Kind::Finite, next @ Some(_)) => {
                format!("stops in {state}, which has no move on {}", symbol(next))
            }
            (_, next @ Some(_)) => {
                let stack = match last.memory.last() {
                    None => "an empty stack".to_owned(),
                    top => format!("{} on top", symbol(top)),
                };
                format!("stops in {state}, which has no move on {} with {stack}", symbol(next))
            }
            (Kind::Pushdown { by_empty_stack: true, .. }, None) => {
                format!("ends in {state}, with a stack that is not empty")
            }
            (_, None) => format!("ends in {state}, which is not final"),
        };
        format!("{subject} {how}")
    }

    fn add_run(&self, outcome: &mut Outcome, run: &[Configuration], input: &[Terminal]) {
        let header = match self.machine.kind {
            Kind::Finite => vec!["Input left".to_owned()],
            Kind::Pushdown { .. } => vec!["Input left".to_owned(), "Stack".to_owned()],
            Kind::Turing { .. } if self.machine.tape_count() == 1 => vec!["Tape".to_owned()],
            Kind::Turing { .. } => {
                (1..=self.machine.tape_count()).map(|number| format!("Tape {number}")).collect()
            }
        };
        let table = Table {
            header: [vec!["State".to_owned()], header].concat(),
            rows: run.iter().take(MAX_SHOWN).map(|now| self.configuration(now, input)).collect(),
            marked: Vec::new(),
        };
        outcome.fields.push(("configurations", Json::of(&table.rows)));
        if !run.is_empty() {
            outcome.page.add(Block::Table(table));
        }
        if run.len() > MAX_SHOWN {
            outcome.page.text(format!("These are the first {MAX_SHOWN}."));
        }
    }

    pub fn configuration(&self, now: &Configuration, input: &[Terminal]) -> Vec<String> {
        let spell = |symbols: &[Terminal]| shortened(&self.alphabet().sentence(symbols), 100);
        let mut row = vec![self.states[now.state].clone()];
        match self.machine.kind {
            Kind::Finite => row.push(spell(&input[now.position..])),
            Kind::Pushdown { .. } => {
                let stack: Vec<Terminal> = now.memory.iter().rev().copied().collect();
                row.extend([spell(&input[now.position..]), spell(&stack)]);
            }
            Kind::Turing { blank, .. } => {
                row.push(self.tape(&now.memory, now.position, blank));
                row.extend(
                    now.other_tapes.iter().map(|tape| self.tape(&tape.cells, tape.head, blank)),
                );
            }
        }
        row
    }

    fn tape(&self, cells: &[Terminal], head: usize, blank: Terminal) -> String {
        let is_shown = |&cell: &usize| cell == head || cells[cell] != blank;
        let from = (0..cells.len()).find(is_shown).unwrap_or(0);
        let to = (0..cells.len()).rfind(is_shown).unwrap_or(0);
        let cell = |cell: usize| {
            let is_other = self.letters[cells[cell].index()].class.is_some();
            let symbol = if is_other { "~".to_owned() } else { self.symbol(Some(cells[cell])) };
            if cell == head { format!("[{symbol}]") } else { symbol }
        };
        shortened(&(from..=to).map(cell).collect::<Vec<_>>().join(" "), 160)
    }
}
