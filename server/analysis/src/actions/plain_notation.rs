//! Writes a grammar that stands as a book prints it with one rule on each line.
//!
//! `P = {S \to aS, S \to b}` becomes `S -> aS` and `S -> b`.

use super::action::Offer;
use super::site::GrammarSite;
use crate::edit::plain::{in_plain_notation, is_printed};
use crate::edit::verify::Verified;
use crate::model::refusal::Refusal;

pub(super) fn offer(site: GrammarSite) -> Option<Offer> {
    is_printed(site.document)
        .then(|| Offer { title: "Write in the plain notation".to_owned(), answers: &[] })
}

pub(super) fn apply(site: GrammarSite) -> Result<Verified, Refusal> {
    in_plain_notation(site.document)
}
