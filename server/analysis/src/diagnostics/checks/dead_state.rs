use sentential_theory::machine::Kind;

use crate::diagnostics::diagnostic::Diagnostic;
use crate::model::input::Input;
use crate::model::machine::automaton::Automaton;

pub(crate) fn check(input: &Input, automaton: &Automaton) -> Vec<Diagnostic> {
    let machine = &automaton.machine;
    if !input.file.is_whole() || matches!(machine.kind, Kind::Pushdown { by_empty_stack: true, .. })
    {
        return Vec::new();
    }
    let [reached, alive] = machine.nfa().useful();
    // If every state is dead, the language is empty, and that is what is reported.
    if machine.starts.iter().all(|&start| !alive[start]) {
        return Vec::new();
    }
    let mut found = Vec::new();
    for state in automaton.states() {
        if reached[state] && !alive[state] && automaton.place(state).has_line {
            let headline = format!("no moves lead from {} to a final state", automaton.name(state));
            let help = "a complete DFA may need one such state; otherwise it can go, with the moves into it";
            found.push(
                Diagnostic::new(automaton.place(state).span, headline)
                    .about([&automaton.states[state]])
                    .help(help),
            );
        }
    }
    found
}
