//! Puts a nonterminal's alternatives, or a definition's expression, in the place of one use.
//!
//! `S -> A b` with `A -> x | y` becomes `S -> x b | y b`.

use sentential_render::prose::code;
use sentential_syntax::ast::{Item, ItemKind};
use sentential_syntax::{Edit, Span};
use sentential_theory::context::Step;
use sentential_theory::regex::Node;
use sentential_theory::{ProductionId, Symbol, rewrite};

use super::action::Offer;
use super::site::{GrammarSite, RegularSite};
use crate::edit::action_id::{ActionId, Refactoring};
use crate::edit::verify::Verified;
use crate::model::grammar::view::ContextFree;
use crate::model::refusal::Refusal;

fn titled(name: &str) -> Offer {
    Offer { title: format!("Inline {}", code(name)), answers: &[] }
}

pub(super) fn offer(GrammarSite { cf, span, .. }: GrammarSite) -> Option<Offer> {
    let (id, at) = use_at(cf, span.start)?;
    Some(titled(cf.model.label(cf.written[id].body[at])))
}

pub(super) fn apply(site: GrammarSite) -> Result<Verified, Refusal> {
    let place = use_at(site.cf, site.span.start).ok_or_else(|| no_use(site.span))?;
    site.write(&rewrite::inline(site.cf.written, place))
}

pub(super) fn offer_regular(site: RegularSite) -> Option<Offer> {
    let item = site.document.file.item_at(site.span.start)?;
    let is_use = item.nonterminal().is_some() && site.regular.parts.contains_key(&item.span);
    is_use.then(|| titled(item.span.of(site.document.text())))
}

pub(super) fn apply_regular(site: RegularSite) -> Result<Verified, Refusal> {
    let expressions = &site.regular.expressions;
    let item = site.document.file.item_at(site.span.start).ok_or_else(|| no_use(site.span))?;
    let Some(&Node::Named(used, inner)) =
        site.regular.parts.get(&item.span).map(|&id| &expressions[id])
    else {
        return Err(no_use(site.span));
    };
    let body = site.body_span(used).of(site.document.text());
    let is_class = matches!(expressions[inner], Node::Set(_)) && body.len() > 1;
    let text = if is_class { body.to_owned() } else { format!("({body})") };
    site.verify(vec![Edit::new(item.span, text)], site.notation())
}

fn no_use(span: Span) -> Refusal {
    ActionId::Refactor(Refactoring::Inline, span).unknown()
}

/// The use of another nonterminal at the offset, outside brackets.
fn use_at(cf: ContextFree, offset: usize) -> Option<Step> {
    let (rule, syntax) = cf.file.rule_at(offset)?;
    let item = cf.file.item_at(offset)?;
    let (index, alternative) = syntax
        .alternatives
        .iter()
        .enumerate()
        .find(|(_, alternative)| alternative.items.contains(item))?;
    let ItemKind::Nonterminal(name) = item.kind else { return None };
    let id = ProductionId::new(
        cf.model
            .places
            .iter()
            .position(|place| (place.rule, place.alternative) == (rule, Some(index)))?,
    );
    let used = *cf.model.by_name.get(&name)?;
    let production = &cf.written[id];
    let places: Vec<usize> =
        (0..production.body.len()).filter(|&at| production.body[at] == Symbol::N(used)).collect();
    let same: Vec<&Item> =
        alternative.items.iter().filter(|other| other.kind == item.kind).collect();
    (used != production.head && places.len() == same.len())
        .then(|| Some((id, places[same.iter().position(|other| *other == item)?])))?
}
