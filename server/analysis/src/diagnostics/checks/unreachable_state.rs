use super::undefined_state::is_undefined;
use crate::diagnostics::diagnostic::Diagnostic;
use crate::model::document::Document;

pub(crate) fn check(document: &Document) -> Option<Vec<Diagnostic>> {
    let automaton = document.automaton.as_ref().filter(|_| document.file.is_whole())?;
    // A mistyped state cuts others off, and is reported by itself.
    (0..automaton.states.len()).all(|state| !is_undefined(automaton, state)).then_some(())?;
    let [reached, _] = automaton.machine.nfa().useful();
    let report = |state: usize| {
        Diagnostic::new(
            automaton.places[state].0,
            format!("no moves lead from the start to {}", automaton.name(state)),
        )
        .about([&automaton.states[state]])
        .help("add a move to it, or delete it")
    };
    Some((0..reached.len()).filter(|&state| !reached[state]).map(report).collect())
}
