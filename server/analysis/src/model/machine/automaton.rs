//! The machine of a file, with the way back to its text.

use indexmap::IndexMap;
use sentential_render::prose::{code, counted, listed};
use sentential_syntax::Span;
use sentential_theory::machine::Kind;
use sentential_theory::{PerState, StateId, Terminal};

use super::named::NamedMachine;
use crate::model::alphabet::Letter;

#[derive(Clone, Copy)]
pub(crate) struct StatePlace {
    /// Its first line, or else its first use.
    pub span: Span,
    pub has_line: bool,
    /// Whether a move leads to it.
    pub is_target: bool,
}

pub(crate) struct Automaton {
    pub named: NamedMachine,
    pub places: PerState<StatePlace>,
    pub move_spans: Vec<Span>,
    pub is_table: bool,
    /// The symbols outside `%alphabet` that moves read, each with its first move. No input has them,
    /// so those moves are not part of the machine.
    pub foreign: IndexMap<Terminal, Span>,
}

impl std::ops::Deref for Automaton {
    type Target = NamedMachine;

    fn deref(&self) -> &NamedMachine {
        &self.named
    }
}

impl Automaton {
    pub fn states(&self) -> impl Iterator<Item = StateId> + use<> {
        self.places.ids()
    }

    pub fn state_named(&self, name: &str) -> Option<StateId> {
        self.states().find(|&state| self.states[state] == name)
    }

    pub fn place(&self, state: StateId) -> StatePlace {
        self.places[state]
    }

    pub fn name(&self, state: StateId) -> String {
        code(&self.states[state])
    }

    /// Its kind in JSON, and in words.
    pub fn kind_names(&self) -> (&'static str, String) {
        let (key, words) = match self.machine.kind {
            Kind::Finite => ("finite", "finite automaton"),
            Kind::Pushdown { .. } => ("pushdown", "pushdown automaton"),
            Kind::Turing { bounded: true, .. } => ("linear-bounded", "linear bounded automaton"),
            Kind::Turing { .. } => ("turing", "Turing machine"),
        };
        let tapes = match self.machine.tape_count() {
            1 => String::new(),
            count => format!(" with {count} tapes"),
        };
        (
            key,
            format!(
                "{}deterministic {words}{tapes}",
                if self.is_deterministic() { "" } else { "non" }
            ),
        )
    }

    /// How the file was read, with all that was assumed.
    pub fn reading(&self) -> Vec<String> {
        let symbol = |t: Terminal| match &self.letters[t.index()] {
            Letter { class: Some(_), .. } => "any other character".to_owned(),
            letter => code(&letter.text),
        };
        let names =
            |states: &[StateId]| listed(states.iter().map(|&state| self.name(state)), 6, "and");
        let finals: Vec<StateId> =
            self.states().filter(|&state| self.machine.accepting[state]).collect();
        let by_state = if finals.is_empty() {
            "it accepts in no state, since none is marked as final".to_owned()
        } else {
            format!("it accepts in {}", names(&finals))
        };
        let mut lines = vec![
            format!(
                "{} and {}, starting in {}",
                counted(self.states.len(), "state"),
                counted(self.machine.moves.len(), "move"),
                names(&self.machine.starts)
            ),
            format!(
                "the input symbols are {}",
                listed(self.input.iter().map(|&t| symbol(t)), 12, "and")
            ),
        ];
        if let Kind::Turing { blank, .. } = self.machine.kind {
            let all = (0..self.letters.len()).map(Terminal::new);
            let marks = all.filter(|t| *t != blank && !self.input.contains(t));
            let marks = listed(marks.map(symbol), 12, "and");
            if !marks.is_empty() {
                lines[1].push_str(&format!(
                    "; only the tape has {marks}, unless `%alphabet` names them"
                ));
            }
        }
        lines.push(match self.machine.kind {
            Kind::Finite => by_state,
            Kind::Pushdown { bottom, by_empty_stack } => {
                format!(
                    "the stack starts {}, and {}",
                    bottom.map_or("empty".to_owned(), |t| format!("with {}", symbol(t))),
                    if by_empty_stack { "it accepts by empty stack" } else { &by_state }
                )
            }
            Kind::Turing { blank, .. } => format!("the blank is {}, and {by_state}", symbol(blank)),
        });
        lines
    }
}
