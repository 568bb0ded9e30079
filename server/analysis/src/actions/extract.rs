//! Makes the selected symbols a rule, or a definition, of their own.
//!
//! `S -> a b c` with `b c` selected becomes `S -> a S_1` and `S_1 -> b c`.

use sentential_syntax::ast::{Alternative, Item, ItemKind};
use sentential_syntax::{Edit, Span};

use super::action::Offer;
use super::site::{GrammarSite, RegularSite};
use crate::edit::action_id::{ActionId, Refactoring};
use crate::edit::intent::Intent;
use crate::edit::rewrite::names::Namer;
use crate::edit::verify::Verified;
use crate::model::grammar::view::ContextFree;
use crate::model::refusal::Refusal;

pub(super) fn offer(GrammarSite { cf, span, .. }: GrammarSite) -> Option<Offer> {
    selection(cf, span)?;
    Some(Offer { title: "Extract into a new rule".to_owned(), answers: &[] })
}

pub(super) fn apply(site: GrammarSite) -> Result<Verified, Refusal> {
    let cf = site.cf;
    let Some(span) = selection(cf, site.span) else {
        return Err(Refusal::Unsuitable("select whole symbols of one alternative".to_owned()));
    };
    let mut namer = Namer::new(*cf);
    let name = namer.numbered(&cf.model.nonterminals[site.head].name);
    let spelled = namer.spelled(&name);
    let terminator = cf.file.style.terminator.as_deref().unwrap_or("");
    let rule = format!("{spelled} {} {}{terminator}", cf.file.style.arrow, span.of(cf.text));
    let gap = if cf.text[span.end..].starts_with(char::is_alphanumeric) { " " } else { "" };
    let edits = vec![
        Edit::new(span, format!("{spelled}{gap}")),
        cf.input.insert_after_rule(site.rule, &rule),
    ];
    site.verify(edits, Intent::Extract(name))
}

pub(super) fn offer_regular(site: RegularSite) -> Option<Offer> {
    selection(site.document.context_free()?, site.span)?;
    Some(Offer { title: "Extract into a new definition".to_owned(), answers: &[] })
}

pub(super) fn apply_regular(site: RegularSite) -> Result<Verified, Refusal> {
    let text = site.document.text();
    let file = &site.document.file;
    let part = site.document.context_free().and_then(|cf| selection(cf, site.span));
    let name = (1..).map(|number| format!("part{number}")).find(|name| !text.contains(name));
    let (Some(part), Some(name)) = (part, name) else {
        return Err(ActionId::Refactor(Refactoring::Extract, site.span).unknown());
    };
    let definition = format!("{name} = {}{}", part.of(text), file.style.line_end);
    let edits = vec![
        Edit::new(Span::at(file.rules[site.rule].span.start), definition),
        Edit::new(part, format!("{{{name}}}")),
    ];
    site.verify(edits, site.notation())
}

/// The items of one alternative that a selection covers.
fn selection(cf: ContextFree, span: Span) -> Option<Span> {
    fn within(alternatives: &[Alternative], span: Span) -> Option<Span> {
        let items = &alternatives
            .iter()
            .find(|alternative| {
                alternative.span.meets(span)
                    && alternative.items.iter().any(|item| item.span.end > span.start)
            })?
            .items;
        let touched: Vec<&Item> = items
            .iter()
            .filter(|item| item.span.start < span.end && span.start < item.span.end)
            .collect();
        let mut inner = *touched.first()?;
        if touched.iter().all(|item| span.covers(item.span)) {
            return Some(inner.span.to(touched[touched.len() - 1].span));
        }
        while let ItemKind::Repeat { item, .. } = &inner.kind {
            inner = item;
        }
        if let (ItemKind::Group(alternatives), 1) = (&inner.kind, touched.len()) {
            within(alternatives, span)
        } else {
            None
        }
    }
    let (_, rule) = cf.file.rule_at(span.start).filter(|_| !span.is_empty())?;
    within(&rule.alternatives, span)
        .filter(|found| cf.text.get(found.end..span.end).is_some_and(|rest| rest.trim().is_empty()))
}
