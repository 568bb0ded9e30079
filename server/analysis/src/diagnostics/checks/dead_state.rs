use sentential_theory::machine::Kind;

use crate::diagnostics::diagnostic::Diagnostic;
use crate::model::document::Document;

pub(crate) fn check(document: &Document) -> Option<Vec<Diagnostic>> {
    let automaton = document.automaton.as_ref().filter(|automaton| {
        document.file.is_whole()
            && !matches!(automaton.machine.kind, Kind::Pushdown { by_empty_stack: true, .. })
    })?;
    let [reached, alive] = automaton.machine.nfa().useful();
    // If every state is dead, the language is empty, and that is what is reported.
    automaton.machine.starts.iter().find(|&&start| alive[start])?;
    let report = |state: usize| {
        let diagnostic = Diagnostic::new(
            automaton.places[state].0,
            format!("no moves lead from {} to a final state", automaton.name(state)),
        );
        diagnostic.about([&automaton.states[state]]).help(
            "a complete DFA may need one such state; otherwise it can go, with the moves into it",
        )
    };
    Some(
        (0..reached.len())
            .filter(|&state| reached[state] && !alive[state] && automaton.places[state].1)
            .map(report)
            .collect(),
    )
}
