use rustc_hash::FxHashSet;
use sentential_render::prose::{code, listed};
use sentential_theory::Terminal;

use super::undefined_state::is_undefined;
use crate::diagnostics::diagnostic::Diagnostic;
use crate::model::input::Input;
use crate::model::machine::automaton::Automaton;

pub(crate) fn check(input: &Input, automaton: &Automaton) -> Vec<Diagnostic> {
    if !input.file.is_whole() || !automaton.is_dfa() {
        return Vec::new();
    }
    let mut found = Vec::new();
    for (state, moves) in automaton.states().zip(automaton.machine.moves_by_state()) {
        let read: FxHashSet<Terminal> =
            moves.iter().filter_map(|&index| automaton.machine.moves[index].read).collect();
        let missing = automaton.input.iter().filter(|t| !read.contains(t));
        let missing = listed(missing.map(|t| code(&automaton.letters[t.index()].text)), 6, "or");
        if !missing.is_empty() && !is_undefined(automaton, state) {
            let headline = format!(
                "{} has no move on {missing}, so such input is rejected there",
                automaton.name(state)
            );
            let diagnostic = Diagnostic::new(automaton.place(state).span, headline)
                .about([&automaton.states[state]]);
            found.push(diagnostic.help("for a complete DFA, add moves to a dead state"));
        }
    }
    found
}
