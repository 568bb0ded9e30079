use indexmap::IndexMap;
use sentential_render::prose::listed;
use sentential_theory::finite::Dfa;

use crate::diagnostics::diagnostic::Diagnostic;
use crate::model::document::Document;
use crate::model::regular::expressions::AUTOMATON_STEPS;

pub(crate) fn check(document: &Document) -> Option<Vec<Diagnostic>> {
    let automaton = document.whole_dfa()?;
    let budget = &mut document.budget(AUTOMATON_STEPS);
    // Each subset of a deterministic automaton is one state, or none.
    let (dfa, subsets) =
        Dfa::of_subsets(&automaton.machine.nfa(), automaton.letters.len(), budget).ok()?;
    let mut classes: IndexMap<u32, Vec<usize>> = IndexMap::new();
    for (class, subset) in dfa.equivalence(budget).ok()?.into_iter().zip(subsets) {
        classes.entry(class).or_default().extend(subset.into_iter().map(|state| state as usize));
    }
    let report = |states: &Vec<usize>| {
        Diagnostic::new(
            automaton.places[states[1]].0,
            format!(
                "{} are equivalent: no input tells them apart",
                listed(states.iter().map(|&state| automaton.name(state)), 6, "and")
            ),
        )
        .about(states.iter().map(|&state| &automaton.states[state]))
        .related(automaton.places[states[0]].0, "the first of them")
        .help("`sentential convert --to min-dfa` merges them")
    };
    Some(classes.values().filter(|states| states.len() > 1).map(report).collect())
}
