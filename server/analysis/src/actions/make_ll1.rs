//! Removes left recursion and common prefixes, as far as that leads toward an LL(1) grammar.

use sentential_render::prose::counted;
use sentential_theory::first::First;
use sentential_theory::follow::follow;
use sentential_theory::rewrite::{Rewritten, toward_ll1};
use sentential_theory::{Budget, ll1, useful};

use super::action::Offer;
use super::site::GrammarSite;
use crate::edit::rewrite::apply::{REWRITE_STEPS, TITLE_STEPS};
use crate::edit::verify::Verified;
use crate::model::refusal::Refusal;

/// The most symbols in a grammar on which it is tried, to see whether it is worth offering.
const MAX_SIZE: usize = 5_000;

pub(super) fn offer(GrammarSite { cf, .. }: GrammarSite) -> Option<Offer> {
    if cf.ll1_conflicts().is_empty() || cf.written.size() >= MAX_SIZE {
        return None;
    }
    let shared = cf.with_shared_operators();
    let result = toward_ll1(&shared, &mut Budget::new(TITLE_STEPS, &cf.input.cancel)).ok()?;
    let after = result.grammar.productions().map(|(_, production)| production);
    if after.eq(shared.productions().map(|(_, production)| production)) {
        return None;
    }
    let title = match conflicts(&result) {
        0 => "Make the grammar LL(1)".to_owned(),
        left => format!(
            "Make the grammar LL(1), as far as can be (leaves {})",
            counted(left, "conflict")
        ),
    };
    Some(Offer { title, answers: &["ll1-conflict"] })
}

pub(super) fn apply(site: GrammarSite) -> Result<Verified, Refusal> {
    let shared = &site.cf.with_shared_operators();
    let result = toward_ll1(shared, &mut site.cf.input.budget(REWRITE_STEPS))?;
    site.write(&site.cf.unshared(shared, result))
}

fn conflicts(result: &Rewritten) -> usize {
    let grammar = useful::reduced(&result.grammar);
    let first = First::new(&grammar);
    ll1::conflicts(&grammar, &first, &follow(&grammar, &first)).len()
}
