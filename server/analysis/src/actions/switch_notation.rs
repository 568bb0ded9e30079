//! Writes all regular definitions in the other notation.
//!
//! `a|b+` becomes `a + b^+`.

use sentential_syntax::ast::{DirectiveKind, Notation};

use super::action::Offer;
use super::site::RegularSite;
use crate::edit::action_id::{ActionId, Refactoring};
use crate::edit::verify::Verified;
use crate::model::refusal::Refusal;

fn other_notation(site: RegularSite) -> Notation {
    if site.notation() == Notation::Textbook { Notation::Posix } else { Notation::Textbook }
}

pub(super) fn offer(site: RegularSite) -> Option<Offer> {
    Some(Offer {
        title: format!("Switch to the {} notation", other_notation(site).name()),
        answers: &[],
    })
}

pub(super) fn apply(site: RegularSite) -> Result<Verified, Refusal> {
    let RegularSite { document, regular, .. } = site;
    let notation = other_notation(site);
    let mut edits = Vec::new();
    let has_booleans = !regular.automata.is_empty();
    if has_booleans
        && notation == Notation::Posix
        && !document.file.has_directive(DirectiveKind::Operators)
    {
        edits.push(document.add_directive("operators boolean"));
    }
    for (rule, id) in regular.definitions.iter().enumerate() {
        let id =
            id.ok_or_else(|| ActionId::Refactor(Refactoring::SwitchNotation, site.span).unknown())?;
        edits.push(site.replacement(rule, &regular.expressions, id, notation)?);
    }
    site.verify(edits, notation)
}
