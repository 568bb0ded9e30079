//! Rewrites a regular definition so that each string has one match.
//!
//! `a*a*` becomes `a*`.

use sentential_theory::regex::{Expressions, Id, Positions};

use super::action::Offer;
use super::site::RegularSite;
use crate::edit::verify::Verified;
use crate::model::document::Document;
use crate::model::refusal::Refusal;
use crate::model::regular::expressions::AUTOMATON_STEPS;

pub(super) fn offer(site: RegularSite) -> Option<Offer> {
    Some(Offer {
        title: format!("Rewrite {} unambiguously", site.name()),
        answers: &["ambiguous", "exponential-backtracking"],
    })
}

pub(super) fn apply(site: RegularSite) -> Result<Verified, Refusal> {
    let mut expressions = site.regular.expressions.clone();
    let simpler = expressions.simplified(site.expression);
    let id = unambiguous(site.document, &mut expressions, simpler)?;
    site.replace(&expressions, id)
}

/// The expression itself if it has no ambiguity, or else one from its minimal DFA.
fn unambiguous(document: &Document, expressions: &mut Expressions, id: Id) -> Result<Id, Refusal> {
    let budget = &mut document.budget(3 * AUTOMATON_STEPS);
    let is_unambiguous = |expressions: &Expressions, id, budget: &mut _| {
        Ok::<_, Refusal>(
            Positions::new(&expressions.thompson(id, budget)?, true, budget)?
                .ambiguous_word(budget)?
                .is_none(),
        )
    };
    if is_unambiguous(expressions, id, budget)? {
        return Ok(id);
    }
    let new = expressions.of_automaton(
        &expressions.minimal_dfa(id, budget)?.to_nfa(),
        budget,
        |_, _, _| {},
    )?;
    if is_unambiguous(expressions, new, budget)? {
        Ok(new)
    } else {
        Err(Refusal::Unsuitable("no unambiguous expression was found".to_owned()))
    }
}
