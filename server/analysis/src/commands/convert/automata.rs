//! Picks the construction for a kind of finite automaton.

use sentential_render::Page;

use super::finite::{Construction, finite_automaton};
use super::given::given_automaton;
use super::kinds::{Approach, Target};
use super::minimise::minimised;
use super::subsets::{determinised, total, without_epsilon};
use crate::language::productions::CONVERSION_STEPS;
use crate::model::document::Document;
use crate::model::machine::named::NamedMachine;
use crate::model::refusal::Refusal;

/// For a target that is a finite automaton.
pub(crate) fn automaton_for(
    document: &Document,
    target: Target,
    approach: Approach,
    mut working: Option<&mut Page>,
) -> Result<NamedMachine, Refusal> {
    let is_compact = approach == Approach::Compact;
    let compact = match target {
        Target::Nfa => Some(Construction::Glushkov),
        Target::NfaNoEpsilon if document.regular().is_some() => Some(Construction::Glushkov),
        Target::Dfa => Some(Construction::Subsets),
        Target::MinDfa => Some(Construction::Minimal),
        _ => None,
    };
    if let Some(construction) = compact.filter(|_| is_compact) {
        return finite_automaton(document, construction, working);
    }
    let budget = &mut document.budget(CONVERSION_STEPS);
    let given = given_automaton(document, working.as_deref_mut(), budget)?;
    match target {
        Target::NfaNoEpsilon => without_epsilon(&given, working, budget),
        Target::TotalDfa => total(&given, working, budget),
        Target::MinDfa => minimised(&given, working, budget),
        Target::Dfa => {
            let (dfa, names) = determinised(&given, working, budget)?;
            Ok(given.with_nfa(&dfa.to_total_nfa(), names))
        }
        _ => Ok(given),
    }
}
