use sentential_render::prose::{code, listed};

use super::undefined_state;
use crate::diagnostics::diagnostic::Diagnostic;
use crate::model::document::Document;

pub(crate) fn check(document: &Document) -> Option<Vec<Diagnostic>> {
    let automaton = document.whole_dfa()?;
    let report = |(state, own): (usize, Vec<usize>)| {
        let read: rustc_hash::FxHashSet<_> =
            own.iter().filter_map(|&index| automaton.machine.moves[index].read).collect();
        let missing = listed(
            automaton
                .input
                .iter()
                .filter(|t| !read.contains(t))
                .map(|t| code(&automaton.letters[t.index()].text)),
            6,
            "or",
        );
        let diagnostic = (!missing.is_empty()).then(|| {
            Diagnostic::new(
                automaton.places[state].0,
                format!(
                    "{} has no move on {missing}, so such input is rejected there",
                    automaton.name(state)
                ),
            )
        })?;
        Some(
            diagnostic
                .about([&automaton.states[state]])
                .help("for a complete DFA, add moves to a dead state"),
        )
    };
    Some(
        automaton
            .machine
            .moves_by_state()
            .into_iter()
            .enumerate()
            .filter(|&(state, _)| !undefined_state::is_undefined(automaton, state))
            .filter_map(report)
            .collect(),
    )
}
