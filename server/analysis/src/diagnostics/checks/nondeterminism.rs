use sentential_render::prose::{code, listed};
use sentential_theory::machine::Kind;

use crate::diagnostics::diagnostic::Diagnostic;
use crate::model::input::Input;
use crate::model::machine::automaton::Automaton;

pub(crate) fn check(_: &Input, automaton: &Automaton) -> Vec<Diagnostic> {
    let machine = &automaton.machine;
    let help = if machine.kind == Kind::Finite {
        "`sentential convert --to dfa` removes it"
    } else {
        "let what is read, or the top of the stack, decide between them"
    };
    let shown = |index: usize| {
        code(format!(
            "{} to {}",
            automaton.effect(&machine.moves[index]),
            automaton.states[machine.moves[index].to]
        ))
    };
    let at = |index: usize, headline: String| {
        Diagnostic::new(automaton.move_spans[index], headline)
            .about([&automaton.states[machine.moves[index].from]])
            .help(help)
    };
    let clash = |[first, second]: [usize; 2]| {
        at(
            second,
            format!(
                "in {}, two moves can apply at once: {} and {}",
                automaton.name(machine.moves[first].from),
                shown(first),
                shown(second)
            ),
        )
        .related(automaton.move_spans[first], "the other move")
    };
    let mut found: Vec<Diagnostic> = machine.clashes().into_iter().map(clash).collect();
    if machine.starts.len() > 1 {
        let starts = listed(machine.starts.iter().map(|&state| automaton.name(state)), 6, "or");
        found.push(
            Diagnostic::new(
                automaton.place(machine.starts[1]).span,
                format!("the machine can start in {starts}"),
            )
            .help(help),
        );
    } else if let Some(silent) = machine
        .moves
        .iter()
        .position(|step| step.read.is_none())
        .filter(|_| found.is_empty() && machine.kind == Kind::Finite)
    {
        found.push(at(silent, "a DFA has no ε-moves".to_owned()));
    }
    found
}
