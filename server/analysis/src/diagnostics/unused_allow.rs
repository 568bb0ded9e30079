//! `unused-allow`. It needs the findings of all the checks, so it is not one of them.

use rustc_hash::FxHashSet;
use sentential_syntax::ast::DirectiveKind;
use sentential_syntax::{Span, nearest};
use sentential_theory::ambiguity::Verdict;

use super::diagnostic::Diagnostic;
use super::policy::{severity, silencers};
use super::registry::{Rule, Stage, rule_for};
use super::requirements::Claim;
use crate::edit::intent::Intent;
use crate::edit::text::delete;
use crate::model::document::Document;
use crate::model::grammar::view::{ContextFree, Rules};

pub(crate) fn among(
    document: &Document,
    claims: &[Claim],
    silenced: &[Diagnostic],
) -> Vec<Diagnostic> {
    // While a part of the file is unread, the finding may be in that part.
    if !document.file.is_whole() || !document.file.has_directive(DirectiveKind::Allow) {
        return Vec::new();
    }
    let in_use: FxHashSet<_> = silenced.iter().flat_map(silencers).collect();
    let mut defined = Vec::new();
    if let Some(Rules { model, .. }) = document.rules() {
        defined.extend(model.defined().map(|n| model.nonterminals[n].name.as_str()));
    }
    let mut found = Vec::new();
    for allow in document.file.directives_of(DirectiveKind::Allow) {
        let Ok(rule) = rule_for(&allow.arguments[0].text) else { continue };
        let code = rule.code;
        if severity(document, claims, rule).is_none() || code == "unused-allow" {
            continue;
        }
        let names = &allow.arguments[1..];
        if names.is_empty() && !in_use.contains(&(code, None)) {
            let diagnostic =
                Diagnostic::new(allow.span, format!("this allows `{code}`, but the file has none"));
            found.push(with_deletion(
                diagnostic,
                document,
                rule,
                "Delete the directive",
                allow.span,
            ));
        }
        let unused: Vec<_> =
            names.iter().filter(|name| !in_use.contains(&(code, Some(&name.text)))).collect();
        for name in &unused {
            let diagnostic = Diagnostic::new(
                name.span,
                format!("this allows `{code}` for `{}`, which has none", name.text),
            );
            // Without its last name, the directive would be about the whole file.
            let span = if unused.len() == names.len() { allow.span } else { name.span };
            let is_defined = defined.contains(&name.text.as_str());
            found.push(
                match nearest(&name.text, defined.iter().copied()).filter(|_| !is_defined) {
                    Some(meant) => diagnostic.help(format!("did you mean `{meant}`?")).fix(
                        "Delete it",
                        vec![delete(document.text(), span)],
                        Intent::SameRules,
                    ),
                    None => with_deletion(diagnostic, document, rule, "Delete it", span),
                },
            );
        }
    }
    found
}

/// A search that finds nothing may only have run out of steps, so `--fix` leaves its `%allow`.
fn with_deletion(
    diagnostic: Diagnostic,
    document: &Document,
    rule: &Rule,
    title: &str,
    span: Span,
) -> Diagnostic {
    let has_verdict = |cf: ContextFree| {
        cf.regular.is_none()
            && rule.code.starts_with("ambigu")
            && !matches!(cf.verdict(), Verdict::Unknown { .. })
    };
    let diagnostic = diagnostic.help("delete it");
    let edits = vec![delete(document.text(), span)];
    if rule.stage == Stage::Quick || document.context_free().is_some_and(has_verdict) {
        diagnostic.safe_fix(title, edits)
    } else {
        diagnostic.fix(title, edits, Intent::SameRules)
    }
}
