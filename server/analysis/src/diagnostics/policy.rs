//! Which findings are shown and how gravely, under `%require`, `%allow` and the configured severities.

use sentential_syntax::HeldTo;
use sentential_syntax::ast::{Directive, Notation};

use super::diagnostic::{Diagnostic, Purpose, QuickFix};
use super::registry::{Rule, rule_for};
use super::requirements::{Claim, claims};
use crate::edit::intent::Intent;
use crate::model::document::Document;
use crate::model::settings::Severity;

pub(crate) fn severity(document: &Document, claims: &[Claim], rule: &Rule) -> Option<Severity> {
    let top_down = matches!(rule.code, "ll1-conflict" | "left-recursion");
    let is_bottom_up = document.format.held_to == HeldTo::Lalr1;
    let is_first_parse = document.format.held_to == HeldTo::FirstParse;
    // No parser is built from these.
    let is_description = document.format.held_to == HeldTo::Specification
        || document.file.notation == Notation::Pcre;
    match document.settings.severities.get(rule.code) {
        _ if !rule.applies_to(document) => None,
        _ if claims.iter().any(|(requirement, _)| requirement.promotes().contains(&rule.code)) => {
            Some(Severity::Error)
        }
        _ if top_down
            && (is_bottom_up
                || claims.iter().any(|claim| claim.0.promotes() == ["lr-conflict"])) =>
        {
            None
        }
        Some(&configured) => configured,
        None if is_bottom_up && rule.code == "lr-conflict" => Some(Severity::Error),
        None if top_down && is_description => None,
        // `tool-rejects` tells of the cycles.
        None if is_first_parse
            && (top_down || matches!(rule.code, "cycle" | "hierarchy-level")) =>
        {
            None
        }
        None => rule.default,
    }
}

/// What an `%allow` can name: a code, with a symbol or for the whole file.
pub(crate) type Allowance<'a> = (&'a str, Option<&'a str>);

pub(crate) fn allowances(allow: &Directive) -> impl Iterator<Item = Allowance<'_>> {
    let code = allow.arguments[0].text.as_str();
    let names = &allow.arguments[1..];
    let named = names.iter().map(|name| Some(name.text.as_str()));
    named.chain(names.is_empty().then_some(None)).map(move |name| (code, name))
}

/// Those that silence the diagnostic.
pub(crate) fn silencers(diagnostic: &Diagnostic) -> impl Iterator<Item = Allowance<'_>> {
    let named = diagnostic.symbols.iter().map(|name| Some(name.as_str()));
    named.chain([None]).map(|name| (diagnostic.code, name))
}

/// The quick fix that adds an `%allow` for the diagnostic, where that is a sensible answer.
pub(crate) fn allow_fix(document: &Document, diagnostic: &Diagnostic) -> Option<QuickFix> {
    let code = diagnostic.code;
    if ["syntax-error", "limit-exceeded", "failed-claim", "unused-allow", "unclear-notation"]
        .contains(&code)
    {
        return None;
    }
    let (title, directive) = match diagnostic.symbols.first() {
        Some(name) if name.contains(' ') => {
            (format!("Allow `{code}` for `{name}`"), format!("allow {code} <{name}>"))
        }
        Some(name) => (format!("Allow `{code}` for `{name}`"), format!("allow {code} {name}")),
        None => (format!("Allow `{code}` in this file"), format!("allow {code}")),
    };
    let edits = vec![document.add_directive(&directive)];
    Some(QuickFix { title, edits, purpose: Purpose::Edit(Intent::SameRules) })
}

pub(crate) fn is_on(document: &Document, code: &str) -> bool {
    rule_for(code).is_ok_and(|rule| severity(document, &claims(document), rule).is_some())
}
