use sentential_syntax::{Edit, nearest};
use sentential_theory::StateId;
use sentential_theory::machine::Kind;

use crate::diagnostics::diagnostic::Diagnostic;
use crate::model::input::Input;
use crate::model::machine::automaton::{Automaton, StatePlace};

/// A state without a line is in order if it is meant as the end of a run.
pub(crate) fn is_undefined(automaton: &Automaton, state: StateId) -> bool {
    let StatePlace { has_line, is_target, .. } = automaton.place(state);
    let machine = &automaton.machine;
    let says_end = ["rej", "dead", "trap", "halt", "sink", "err"]
        .iter()
        .any(|word| automaton.states[state].to_lowercase().contains(word));
    let ends_runs = machine.accepting[state]
        || says_end
        || matches!(machine.kind, Kind::Pushdown { by_empty_stack: true, .. });
    !(has_line
        || machine.moves.is_empty()
        || (is_target && ends_runs && (!automaton.is_table || machine.kind != Kind::Finite)))
}

pub(crate) fn check(input: &Input, automaton: &Automaton) -> Vec<Diagnostic> {
    if !input.file.is_whole() {
        return Vec::new();
    }
    let report = |state: StateId| {
        let span = automaton.place(state).span;
        let name = &automaton.states[state];
        let what = if automaton.is_table {
            "has no row"
        } else if automaton.place(state).is_target {
            "has no move, and is not final"
        } else {
            "is in no move"
        };
        let diagnostic =
            Diagnostic::new(span, format!("the state {} {what}", automaton.name(state)))
                .about([name]);
        match nearest(name, automaton.states.iter().map(String::as_str)) {
            Some(meant) => diagnostic
                .help(format!("did you mean `{meant}`?"))
                .correction(format!("Change to `{meant}`"), vec![Edit::new(span, meant)]),
            None => diagnostic.help(
                "correct the name, or give the state a line; `δ(q, a) = ∅` says that it has no \
                 move",
            ),
        }
    };
    automaton
        .states()
        .filter(|&state| is_undefined(automaton, state))
        .take(100)
        .map(report)
        .collect()
}
