//! The run of a machine on a sentence.

use sentential_render::prose::{counted, shortened};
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
            Some(false) => format!(": no run accepts; the one that gets furthest makes {moves}"),
            None => format!(
                ": it is still running after {moves}; {} runs it for longer",
                controls.effort
            ),
        };
        let mut outcome = Outcome::new(run.accepted, &how);
        self.add_run(&mut outcome, &run.configurations, input);
        Ok(outcome)
    }

    fn add_run(&self, outcome: &mut Outcome, run: &[Configuration], input: &[Terminal]) {
        let (middle, columns) = match self.machine.kind {
            Kind::Finite => ("Input left", 2),
            Kind::Pushdown { .. } => ("Input left", 3),
            Kind::Turing { .. } => ("Tape", 2),
        };
        let rows = run.iter().take(MAX_SHOWN).map(|now| self.configuration(now, input));
        let mut table = Table::new(["State", middle, "Stack"], rows);
        for row in table.rows.iter_mut().chain([&mut table.header]) {
            row.truncate(columns);
        }
        outcome.fields.push(("configurations", Json::of(&table.rows)));
        if !run.is_empty() {
            outcome.page.add(Block::Table(table));
        }
        if run.len() > MAX_SHOWN {
            outcome.page.text(format!("These are the first {MAX_SHOWN}."));
        }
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
        let from = (0..now.memory.len()).find(is_shown).unwrap_or(0);
        let to = (0..now.memory.len()).rfind(is_shown).unwrap_or(0);
        let cell = |cell: usize| {
            if cell == now.position {
                format!("[{}]", spell(&now.memory[cell..=cell]))
            } else {
                spell(&now.memory[cell..=cell])
            }
        };
        [state, shortened(&(from..=to).map(cell).collect::<Vec<_>>().join(" "), 160), String::new()]
    }
}
