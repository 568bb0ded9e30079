//! Writes the common prefix of a rule's alternatives once.
//!
//! `A -> x y | x z` becomes `A -> x A_1` and `A_1 -> y | z`.

use rustc_hash::FxHashSet;
use sentential_theory::Symbol;
use sentential_theory::rewrite::left_factor_one;

use super::action::Offer;
use super::site::GrammarSite;
use crate::edit::verify::Verified;
use crate::model::refusal::Refusal;

pub(super) fn offer(GrammarSite { cf, head, .. }: GrammarSite) -> Option<Offer> {
    let shared = cf.with_shared_operators();
    let firsts: Vec<&Symbol> = shared.bodies(head).filter_map(|body| body.first()).collect();
    if FxHashSet::from_iter(&firsts).len() == firsts.len() {
        return None;
    }
    Some(Offer {
        title: format!("Left-factor the alternatives of {}", cf.name(head)),
        answers: &["ll1-conflict"],
    })
}

pub(super) fn apply(site: GrammarSite) -> Result<Verified, Refusal> {
    let shared = &site.cf.with_shared_operators();
    site.write(&site.cf.unshared(shared, left_factor_one(shared, site.head)))
}
