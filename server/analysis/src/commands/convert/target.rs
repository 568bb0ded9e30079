//! The same language as a file of another kind, with the working.

use sentential_render::Page;
use sentential_syntax::Dialect;
use sentential_theory::machine::{Kind, Machine};
use sentential_theory::{Terminal, useful};

use super::finite::Construction;
use super::jflap::export::export;
use crate::language::definition::CONVERSION_STEPS;
use crate::model::alphabet::Letter;
use crate::model::document::Document;
use crate::model::machine::named::Named;
use crate::model::names::distinct_words;
use crate::model::refusal::Refusal;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Target {
    Cfg,
    Rx,
    Nfa,
    Dfa,
    MinDfa,
    Pda,
    PdaFinalState,
    PdaEmptyStack,
    Jff,
    ParserPython,
    ParserRust,
}

impl Target {
    pub const ALL: [(Target, &'static str); 11] = [
        (Self::Cfg, "cfg"),
        (Self::Rx, "rx"),
        (Self::Nfa, "nfa"),
        (Self::Dfa, "dfa"),
        (Self::MinDfa, "min-dfa"),
        (Self::Pda, "pda"),
        (Self::PdaFinalState, "pda-final-state"),
        (Self::PdaEmptyStack, "pda-empty-stack"),
        (Self::Jff, "jff"),
        (Self::ParserPython, "parser-python"),
        (Self::ParserRust, "parser-rust"),
    ];
}

impl Document {
    /// The text of the new file. With `working`, each step on the way is added to that page.
    pub fn convert(
        &self,
        target: Target,
        mut working: Option<&mut Page>,
    ) -> Result<String, Refusal> {
        self.ensure_whole()?;
        let mut explain =
            |text: &str| working.as_deref_mut().into_iter().for_each(|page| _ = page.text(text));
        let text = match (target, &self.automaton) {
            (Target::ParserPython | Target::ParserRust, _) => {
                self.parser_source(target == Target::ParserRust)?
            }
            (Target::Jff, _) => export(self)?,
            (Target::Cfg, Some(automaton)) => {
                explain(match automaton.machine.kind {
                    Kind::Finite => {
                        "Each state becomes a nonterminal, a move from p on a to q becomes `p -> a \
                         q`, and a final state derives ε."
                    }
                    Kind::Pushdown { .. } => {
                        "The machine is made to accept by empty stack. Then `p_X_q` derives what \
                         takes it from p to q while X is popped, and each move gives productions \
                         for every choice of the states in between. The useless ones are left out."
                    }
                    Kind::Turing { .. } => {
                        "`Input` lays out any input, with each `Cell` holding an input symbol over \
                         a tape symbol. A state stands before the cell under the head, and each \
                         move rewrites the two. `Accept` then sweeps the tape, leaving only the \
                         input."
                    }
                });
                automaton.grammar(&mut self.budget(CONVERSION_STEPS))?.as_grammar()?
            }
            (Target::Cfg, None) if self.is_regular_definition() => self
                .finite(Construction::Minimal, working.as_deref_mut())?
                .grammar(&mut self.budget(CONVERSION_STEPS))?
                .read_by_characters()
                .as_grammar()?,
            (Target::Cfg, None) => self.language()?.as_grammar()?,
            (Target::Rx, _) => self.expression(working.as_deref_mut())?,
            (Target::Nfa, _) => {
                self.finite(Construction::Glushkov, working.as_deref_mut())?.text()?
            }
            (Target::Dfa, _) => {
                self.finite(Construction::Subsets, working.as_deref_mut())?.text()?
            }
            (Target::MinDfa, _) => self.finite(Construction::Minimal, working)?.text()?,
            (Target::Pda | Target::PdaFinalState | Target::PdaEmptyStack, _) => {
                let own = self
                    .automaton
                    .as_ref()
                    .map(|automaton| &automaton.named)
                    .filter(|named| matches!(named.machine.kind, Kind::Pushdown { .. }));
                own.is_none().then(|| {
                    explain(
                        "The stack holds what is still to be derived. A nonterminal on top is \
                         replaced by one of its alternatives, and a terminal on top is matched \
                         with the input.",
                    )
                });
                let named = own.cloned().map_or_else(|| self.top_down(), Ok)?;
                let (is_by_stack, wanted) = (
                    matches!(named.machine.kind, Kind::Pushdown { by_empty_stack: true, .. }),
                    target == Target::PdaEmptyStack,
                );
                if target == Target::Pda || is_by_stack == wanted {
                    named.text()?
                } else {
                    explain(if wanted {
                        "A new bottom symbol keeps the stack from emptying by accident. From each \
                         final state, a new state drains it."
                    } else {
                        "A new bottom symbol shows when the old stack is empty. On seeing it, the \
                         machine moves to a new final state."
                    });
                    with_acceptance(named, wanted).text()?
                }
            }
        };
        let dialect = match target {
            Target::Jff | Target::ParserPython | Target::ParserRust => return Ok(text),
            Target::Cfg => Dialect::Cfg,
            Target::Rx => Dialect::Regular,
            _ => Dialect::Machine,
        };
        self.read_back(text, dialect, self.language()?)
    }

    fn top_down(&self) -> Result<Named, Refusal> {
        let language = self.language()?.disjoint().without_classes()?;
        let machine = Machine::of_grammar(&useful::reduced(&language.context_free()?));
        let names = distinct_words(
            &language.names,
            language.letters.iter().map(|letter| letter.text.clone()),
        );
        let letters: Vec<Letter> = language
            .letters
            .iter()
            .cloned()
            .chain(names.iter().map(|name| Letter::token(name)))
            .collect();
        Ok(Named {
            machine,
            states: vec!["q".to_owned()],
            input: (0..language.letters.len()).map(Terminal::new).collect(),
            letters,
        })
    }
}

pub(crate) fn with_acceptance(mut named: Named, by_empty_stack: bool) -> Named {
    let bottom =
        distinct_words([&"X0".to_owned()], named.letters.iter().map(|letter| letter.text.clone()));
    named.letters.push(Letter::token(&bottom[0]));
    named
        .states
        .extend(["start", if by_empty_stack { "drain" } else { "done" }].map(str::to_owned));
    Named { machine: named.machine.with_acceptance(by_empty_stack), ..named }
}
