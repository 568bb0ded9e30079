//! To a pushdown automaton.

use sentential_render::Page;
use sentential_syntax::distinct_words;
use sentential_theory::machine::{Kind, Machine};
use sentential_theory::{PerState, Terminal, useful};

use crate::language::of_file::language_of;
use crate::language::productions::Language;
use crate::model::alphabet::Letter;
use crate::model::document::Document;
use crate::model::machine::named::NamedMachine;
use crate::model::refusal::Refusal;

/// `by_empty_stack` is how the result must accept, if that matters.
pub(super) fn to_pushdown(
    document: &Document,
    by_empty_stack: Option<bool>,
    mut working: Option<&mut Page>,
) -> Result<String, Refusal> {
    let named = match document.automaton() {
        Some(automaton) if matches!(automaton.machine.kind, Kind::Pushdown { .. }) => {
            automaton.named.clone()
        }
        _ => {
            if let Some(page) = &mut working {
                page.text(
                    "The stack holds what is still to be derived. A nonterminal on top is replaced \
                     by one of its alternatives, and a terminal on top is matched with the input.",
                );
            }
            top_down(language_of(document)?)?
        }
    };
    let is_by_stack = matches!(named.machine.kind, Kind::Pushdown { by_empty_stack: true, .. });
    let Some(wanted) = by_empty_stack.filter(|&wanted| wanted != is_by_stack) else {
        return named.text();
    };
    if let Some(page) = working {
        page.text(if wanted {
            "A new bottom symbol keeps the stack from emptying by accident. From each final state, \
             a new state drains it."
        } else {
            "A new bottom symbol shows when the old stack is empty. On seeing it, the machine moves \
             to a new final state."
        });
    }
    with_acceptance(named, wanted).text()
}

pub(crate) fn top_down(language: Language) -> Result<NamedMachine, Refusal> {
    let language = language.disjoint().without_classes()?;
    let machine = Machine::of_grammar(&useful::reduced(&language.context_free()?));
    let names =
        distinct_words(&language.names, language.letters.iter().map(|letter| letter.text.clone()));
    let letters: Vec<Letter> = language
        .letters
        .iter()
        .cloned()
        .chain(names.iter().map(|name| Letter::token(name)))
        .collect();
    Ok(NamedMachine {
        machine,
        states: PerState(vec!["q".to_owned()]),
        input: (0..language.letters.len()).map(Terminal::new).collect(),
        letters,
    })
}

pub(crate) fn with_acceptance(mut named: NamedMachine, by_empty_stack: bool) -> NamedMachine {
    let bottom =
        distinct_words([&"X0".to_owned()], named.letters.iter().map(|letter| letter.text.clone()));
    named.letters.push(Letter::token(&bottom[0]));
    named
        .states
        .extend(["start", if by_empty_stack { "drain" } else { "done" }].map(str::to_owned));
    NamedMachine { machine: named.machine.with_acceptance(by_empty_stack), ..named }
}
