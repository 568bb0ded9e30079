use rustc_hash::FxHashSet;
use sentential_syntax::ast::DirectiveKind;
use sentential_syntax::nearest;
use sentential_theory::ambiguity::Verdict;

use crate::diagnostics::diagnostic::Diagnostic;
use crate::diagnostics::policy::{Claim, severity, silencers};
use crate::diagnostics::registry::{Stage, rule_for};
use crate::edit::intent::Intent;
use crate::edit::text::delete;
use crate::model::document::Document;

/// This rule needs the findings of all the others, so the policy calls [`among`] after them.
pub(crate) fn check(_: &Document) -> Option<Vec<Diagnostic>> {
    None
}

pub(crate) fn among(
    document: &Document,
    claims: &[Claim],
    silenced: &[Diagnostic],
) -> Vec<Diagnostic> {
    let mut found = Vec::new();
    let in_use: FxHashSet<_> = silenced.iter().flat_map(silencers).collect();
    let defined = std::cell::LazyCell::new(|| {
        let rules = document.rules();
        let names =
            rules.iter().flat_map(|r| r.model.defined().map(|n| &*r.model.nonterminals[n].name));
        names.collect::<Vec<&str>>()
    });
    // While a part of the file is unread, the finding may be in that part.
    for allow in
        document.file.directives_of(DirectiveKind::Allow).filter(|_| document.file.is_whole())
    {
        let Ok(rule) = rule_for(&allow.arguments[0].text) else { continue };
        if severity(document, claims, rule).is_none() || rule.code == "unused-allow" {
            continue;
        }
        let (code, names) = (rule.code, &allow.arguments[1..]);
        let unused: Vec<_> =
            names.iter().filter(|name| !in_use.contains(&(code, Some(&name.text)))).collect();
        // A search that finds nothing may only have run out of steps, so `--fix` leaves its `%allow`.
        let is_settled = rule.stage == Stage::Quick
            || document.context_free().is_some_and(|cf| {
                document.regular.is_none()
                    && code.starts_with("ambigu")
                    && !matches!(cf.verdict(), Verdict::Unknown { .. })
            });
        let deleting = |diagnostic: Diagnostic, title, edits| match is_settled {
            true => diagnostic.help("delete it").safe_fix(title, edits),
            false => diagnostic.help("delete it").fix(title, edits, Intent::SameRules),
        };
        if names.is_empty() && !in_use.contains(&(code, None)) {
            let diagnostic =
                Diagnostic::new(allow.span, format!("this allows `{code}`, but the file has none"));
            found.push(deleting(
                diagnostic,
                "Delete the directive",
                vec![delete(document.text(), allow.span)],
            ));
        }
        for name in &unused {
            let diagnostic = Diagnostic::new(
                name.span,
                format!("this allows `{code}` for `{}`, which has none", name.text),
            );
            // Without its last name, the directive would be about the whole file.
            let edits = vec![delete(
                document.text(),
                if unused.len() == names.len() { allow.span } else { name.span },
            )];
            found.push(
                match nearest(&name.text, defined.iter().copied())
                    .filter(|_| !defined.contains(&name.text.as_str()))
                {
                    Some(meant) => diagnostic.help(format!("did you mean `{meant}`?")).fix(
                        "Delete it",
                        edits,
                        Intent::SameRules,
                    ),
                    None => deleting(diagnostic, "Delete it", edits),
                },
            );
        }
    }
    found
}
