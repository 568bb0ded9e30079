//! Makes a regular definition shorter, by the laws of regular expressions.
//!
//! `(a*)*|a` becomes `a*`.

use super::action::Offer;
use super::site::RegularSite;
use crate::edit::verify::Verified;
use crate::model::refusal::Refusal;

pub(super) fn offer(site: RegularSite) -> Option<Offer> {
    let mut expressions = site.regular.expressions.clone();
    let simpler = expressions.simplified(site.expression);
    if expressions.size(simpler) >= expressions.size(site.expression) {
        return None;
    }
    Some(Offer { title: format!("Simplify {}", site.name()), answers: &["dead-alternative"] })
}

pub(super) fn apply(site: RegularSite) -> Result<Verified, Refusal> {
    let mut expressions = site.regular.expressions.clone();
    let simpler = expressions.simplified(site.expression);
    site.replace(&expressions, simpler)
}
