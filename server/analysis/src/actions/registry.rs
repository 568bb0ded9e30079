//! The registry of refactorings. Each file has an `offer`, which is quick, and an `apply`.

use sentential_syntax::Span;
use sentential_syntax::ast::Notation;

use super::action::Offer;
use super::site::{GrammarSite, RegularSite};
use super::{
    disambiguate, extract, inline, left_factor, left_recursion, make_ll1, plain_notation, simplify,
    stratify, switch_notation, whole_grammar,
};
use crate::edit::action_id::{ActionId, Refactoring};
use crate::edit::plain::is_printed;
use crate::edit::rewrite::apply::ensure_expressible;
use crate::edit::verify::Verified;
use crate::model::document::Document;
use crate::model::grammar::view::ContextFree;
use crate::model::refusal::Refusal;

struct Entry<Site> {
    refactoring: Refactoring,
    offer: fn(Site) -> Option<Offer>,
    apply: fn(Site) -> Result<Verified, Refusal>,
}

fn of_grammars<'a>() -> [Entry<GrammarSite<'a>>; 7] {
    [
        Entry {
            refactoring: Refactoring::PlainNotation,
            offer: plain_notation::offer,
            apply: plain_notation::apply,
        },
        Entry {
            refactoring: Refactoring::RemoveLeftRecursion,
            offer: left_recursion::offer,
            apply: left_recursion::apply,
        },
        Entry {
            refactoring: Refactoring::LeftFactor,
            offer: left_factor::offer,
            apply: left_factor::apply,
        },
        Entry { refactoring: Refactoring::MakeLl1, offer: make_ll1::offer, apply: make_ll1::apply },
        Entry { refactoring: Refactoring::Inline, offer: inline::offer, apply: inline::apply },
        Entry { refactoring: Refactoring::Extract, offer: extract::offer, apply: extract::apply },
        Entry { refactoring: Refactoring::Stratify, offer: |_| None, apply: stratify::apply },
    ]
}

fn of_definitions<'a>() -> [Entry<RegularSite<'a>>; 5] {
    [
        Entry {
            refactoring: Refactoring::Simplify,
            offer: simplify::offer,
            apply: simplify::apply,
        },
        Entry {
            refactoring: Refactoring::Disambiguate,
            offer: disambiguate::offer,
            apply: disambiguate::apply,
        },
        Entry {
            refactoring: Refactoring::SwitchNotation,
            offer: switch_notation::offer,
            apply: switch_notation::apply,
        },
        Entry {
            refactoring: Refactoring::Inline,
            offer: inline::offer_regular,
            apply: inline::apply_regular,
        },
        Entry {
            refactoring: Refactoring::Extract,
            offer: extract::offer_regular,
            apply: extract::apply_regular,
        },
    ]
}

/// The rewrites and refactorings that apply in a span of a file with no [`obstacle`].
pub(super) fn offers_at(
    document: &Document,
    cf: ContextFree,
    span: Span,
) -> Vec<(ActionId, Offer)> {
    if document.is_regular_definition() {
        return offered(&of_definitions(), RegularSite::at(document, span), span);
    }
    let mut offers = whole_grammar::offers(document, cf);
    // An edit of one rule has no place for a new line among commas and braces.
    let entries = of_grammars();
    let usable = if is_printed(document) { &entries[..1] } else { &entries[..] };
    offers.extend(offered(usable, GrammarSite::at(document, span), span));
    offers
}

fn offered<Site: Copy>(
    entries: &[Entry<Site>],
    site: Option<Site>,
    span: Span,
) -> Vec<(ActionId, Offer)> {
    let offer = |entry: &Entry<Site>| {
        Some((ActionId::Refactor(entry.refactoring, span), (entry.offer)(site?)?))
    };
    entries.iter().filter_map(offer).collect()
}

pub(super) fn refactor(
    document: &Document,
    refactoring: Refactoring,
    span: Span,
) -> Result<Verified, Refusal> {
    obstacle(document)?;
    let result = if document.is_regular_definition() {
        applied(&of_definitions(), refactoring, RegularSite::at(document, span))
    } else {
        applied(&of_grammars(), refactoring, GrammarSite::at(document, span))
    };
    result.unwrap_or_else(|| Err(ActionId::Refactor(refactoring, span).unknown()))
}

fn applied<Site>(
    entries: &[Entry<Site>],
    refactoring: Refactoring,
    site: Option<Site>,
) -> Option<Result<Verified, Refusal>> {
    let entry = entries.iter().find(|entry| entry.refactoring == refactoring)?;
    Some((entry.apply)(site?))
}

/// The grammar, or what keeps the editor from offering any rewrite of it.
pub(super) fn obstacle(document: &Document) -> Result<ContextFree<'_>, Refusal> {
    let cf = document.whole_context_free()?;
    let reason = if !document.is_editable() {
        format!("{} is never rewritten in place", document.format.a_file())
    } else if let Some(n) = cf.model.undefined().next() {
        format!("{} has no rule", cf.name(n))
    } else if document.file.notation == Notation::Pcre {
        "a program's expression is never rewritten".to_owned()
    } else if cf.is_empty() {
        "the language is empty".to_owned()
    } else {
        return ensure_expressible(cf).map(|()| cf);
    };
    Err(Refusal::Unsuitable(reason))
}
