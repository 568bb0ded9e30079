use indexmap::IndexMap;
use sentential_render::prose::listed;
use sentential_theory::finite::Dfa;
use sentential_theory::{Budget, Exhausted, StateId};

use crate::diagnostics::diagnostic::Diagnostic;
use crate::model::input::Input;
use crate::model::machine::automaton::Automaton;
use crate::model::regular::expressions::AUTOMATON_STEPS;

/// The states of a DFA, grouped by their language.
fn classes(automaton: &Automaton, budget: &mut Budget) -> Result<Vec<Vec<StateId>>, Exhausted> {
    // Each subset of a deterministic automaton is one state, or none.
    let (dfa, subsets) =
        Dfa::of_subsets(&automaton.machine.nfa(), automaton.letters.len(), budget)?;
    let mut classes: IndexMap<u32, Vec<StateId>> = IndexMap::new();
    for (class, subset) in dfa.equivalence(budget)?.into_iter().zip(subsets) {
        classes.entry(class).or_default().extend(subset);
    }
    Ok(classes.into_values().collect())
}

pub(crate) fn check(input: &Input, automaton: &Automaton) -> Vec<Diagnostic> {
    if !input.file.is_whole() || !automaton.is_dfa() {
        return Vec::new();
    }
    let classes = classes(automaton, &mut input.budget(AUTOMATON_STEPS)).unwrap_or_default();
    let report = |states: &Vec<StateId>| {
        Diagnostic::new(
            automaton.place(states[1]).span,
            format!(
                "{} are equivalent: no input tells them apart",
                listed(states.iter().map(|&state| automaton.name(state)), 6, "and")
            ),
        )
        .about(states.iter().map(|&state| &automaton.states[state]))
        .related(automaton.place(states[0]).span, "the first of them")
        .help("`sentential convert --to min-dfa` merges them")
    };
    classes.iter().filter(|states| states.len() > 1).map(report).collect()
}
