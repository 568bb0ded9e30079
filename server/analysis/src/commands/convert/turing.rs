//! To a Turing machine or a linear bounded automaton.

use sentential_render::Page;
use sentential_syntax::{distinct_words, word_for};
use sentential_theory::hierarchy::Rewriting;
use sentential_theory::machine::{Kind, Machine, Task};
use sentential_theory::{Budget, Terminal};

use crate::language::of_file::grammar_of;
use crate::language::productions::{CONVERSION_STEPS, Language};
use crate::model::alphabet::Letter;
use crate::model::document::Document;
use crate::model::machine::named::NamedMachine;
use crate::model::refusal::Refusal;

pub(super) fn to_turing(
    document: &Document,
    must_be_bounded: bool,
    working: Option<&mut Page>,
) -> Result<String, Refusal> {
    if let Some(automaton) = document.automaton()
        && let Kind::Turing { bounded, .. } = automaton.machine.kind
    {
        let why = "it is not known that this machine keeps to its input's cells; `%require \
                   linear-bounded` holds it to them";
        return if must_be_bounded && !bounded {
            Err(Refusal::Unsuitable(why.to_owned()))
        } else {
            automaton.text()
        };
    }
    let mut named = reducer(grammar_of(document)?, &mut document.budget(CONVERSION_STEPS))?;
    if let Kind::Turing { bounded, .. } = &mut named.machine.kind {
        if must_be_bounded && !*bounded {
            let why = "a linear bounded automaton is built from a grammar whose productions never \
                       shrink, and here one does; a Turing machine can be built";
            return Err(Refusal::Unsuitable(why.to_owned()));
        }
        *bounded = must_be_bounded;
    }
    if let Some(page) = working {
        page.text(
            "The machine guesses a derivation backward. From the left end, `scan` goes right to any \
             place, and the states `match` read a production's body there while they write its \
             head. A shorter head leaves gaps, which are passed over; for a longer one, the states \
             `carry` move the rest of the tape. `check` accepts if only the start symbol is left.",
        );
    }
    named.text()
}

pub(crate) fn reducer(language: Language, budget: &mut Budget) -> Result<NamedMachine, Refusal> {
    let language = language.without_epsilon(budget)?.disjoint().without_classes()?;
    let productions: Vec<Rewriting> = language.useful_productions();
    let counts = [language.letters.len(), language.names.len()];
    let (machine, tasks) = Machine::of_productions(&productions, language.start, counts, budget)?;
    let mut names = language.names.clone();
    names.resize(machine.symbol_count - counts[0] - 2, "Pair".to_owned());
    names.push("gap".to_owned());
    let texts = || language.letters.iter().map(|letter| letter.text.clone());
    let mut names = distinct_words(&names, texts());
    names.push(if texts().any(|text| text == "_") { "blank_".to_owned() } else { "_".to_owned() });
    let mut letters = language.letters.clone();
    letters.extend(names.iter().map(|name| Letter::token(name)));
    let state = |task: &Task| match *task {
        Task::Match(production, at) => format!("match{}_{at}", production + 1),
        Task::Carry(t) => format!("carry_{}", word_for(&letters[t.index()].text)),
        other => format!("{other:?}").to_lowercase(),
    };
    let states = tasks.iter().map(state).collect();
    Ok(NamedMachine {
        machine,
        states,
        letters,
        input: (0..counts[0]).map(Terminal::new).collect(),
    })
}
