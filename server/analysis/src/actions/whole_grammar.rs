//! The rewrites of a whole grammar as actions. A title says what the user might not expect.

use sentential_render::prose::{counted, number};
use sentential_theory::Budget;
use sentential_theory::rewrite::Plan;

use super::action::{Offer, is_short};
use crate::edit::action_id::ActionId;
use crate::edit::rewrite::apply::{RewriteResult, TITLE_STEPS, rewrite_to, useless};
use crate::edit::rewrite::forms::Form;
use crate::model::document::Document;
use crate::model::grammar::view::ContextFree;

/// The most symbols in a grammar on which a rewrite is tried for its title.
const MAX_TRIED_SIZE: usize = 20_000;

/// One for each form that the grammar is not in, and can be brought into.
pub(super) fn offers(document: &Document, cf: ContextFree) -> Vec<(ActionId, Offer)> {
    let titles = cf
        .lowered
        .rewrite_titles
        .get_or_init(|| Form::ALL.iter().map(|&form| title(document, cf, form)).collect());
    let mut offers = Vec::new();
    for (&form, title) in Form::ALL.iter().zip(titles) {
        if let Some(title) = title.clone() {
            offers.push((ActionId::Rewrite(form), Offer { title, answers: form.answers }));
        }
    }
    offers
}

fn title(document: &Document, cf: ContextFree, form: Form) -> Option<String> {
    if !(form.is_offered)(cf.written) || form.holds_for(cf) {
        return None;
    }
    let before = cf.written.size();
    let budget = &mut Budget::new(TITLE_STEPS, &document.cancel);
    let tried = if before < MAX_TRIED_SIZE {
        (form.transform)(cf.written, Plan::default(), budget).ok()
    } else {
        None
    };
    let mut remarks = Vec::new();

    let mut dropped = useless(cf);
    dropped
        .retain(|&n| tried.as_ref().is_none_or(|result| result.grammar.alternatives(n).is_empty()));
    if form.reduces && !dropped.is_empty() {
        remarks.push(format!("drops the useless {}", cf.names(dropped)));
    }
    match tried.as_ref().map(|result| result.grammar.size()) {
        Some(after) if after > 3 * before && after > 200 => {
            remarks.push(format!(
                "grows from {} to {}",
                number(before as u64),
                counted(after, "symbol")
            ));
        }
        None if form.reduces => remarks.push("the result may be very large".to_owned()),
        _ => {}
    }
    if cf.has_precedence() && is_short(document) && tried.is_some() {
        remarks.extend(effect_on_precedence(document, &rewrite_to(document, form).ok()?));
    } else if cf.has_precedence() {
        remarks.push("may drop precedence".to_owned());
    }
    Some(if remarks.is_empty() {
        form.title.to_owned()
    } else {
        format!("{} ({})", form.title, remarks.join("; "))
    })
}

fn effect_on_precedence(document: &Document, rewritten: &RewriteResult) -> Option<String> {
    if rewritten.narrowed.is_some() {
        return Some("writes the precedence into the rules".to_owned());
    }
    if let Some(warning) = rewritten.result.effect().warning() {
        return Some(warning);
    }
    let declarations = |document: &Document| {
        document.file.directives.iter().filter(|directive| directive.kind.is_precedence()).count()
    };
    let drops = declarations(&document.sibling(rewritten.result.text())) < declarations(document);
    drops.then(|| "drops precedence".to_owned())
}
