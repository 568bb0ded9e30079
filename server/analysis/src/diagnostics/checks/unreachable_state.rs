use sentential_theory::StateId;

use super::undefined_state::is_undefined;
use crate::diagnostics::diagnostic::Diagnostic;
use crate::model::input::Input;
use crate::model::machine::automaton::Automaton;

pub(crate) fn check(input: &Input, automaton: &Automaton) -> Vec<Diagnostic> {
    // A mistyped state cuts others off, and is reported by itself.
    if !input.file.is_whole() || automaton.states().any(|state| is_undefined(automaton, state)) {
        return Vec::new();
    }
    let [reached, _] = automaton.machine.nfa().useful();
    let report = |state: StateId| {
        Diagnostic::new(
            automaton.place(state).span,
            format!("no moves lead from the start to {}", automaton.name(state)),
        )
        .about([&automaton.states[state]])
        .help("add a move to it, or delete it")
    };
    automaton.states().filter(|&state| !reached[state]).map(report).collect()
}
