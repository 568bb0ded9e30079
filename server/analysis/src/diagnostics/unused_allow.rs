use sentential_syntax::cfg::DirectiveKind;
use sentential_syntax::nearest;
use sentential_theory::ambiguity::Verdict;

use super::Stage;
use super::policy::{Claim, severity, silences};
use crate::cfg::edits::delete;
use crate::{Diagnostic, Document};

/// This rule needs the findings of all the others, so the policy calls [`among`] after them.
pub(super) fn check(_: &Document) -> Option<Vec<Diagnostic>> {
    None
}

pub(super) fn among(
    document: &Document,
    claims: &[Claim],
    silenced: &[Diagnostic],
) -> Vec<Diagnostic> {
    let mut found = Vec::new();
    // While a part of the file is unread, the finding may be in that part.
    for allow in
        document.file.directives_of(DirectiveKind::Allow).filter(|_| document.file.is_whole())
    {
        let Ok(rule) = super::rule(&allow.arguments[0].text) else { continue };
        if severity(document, claims, rule).is_none() || rule.code == "unused-allow" {
            continue;
        }
        let used: Vec<usize> =
            silenced.iter().flat_map(|diagnostic| silences(allow, diagnostic)).collect();
        let code = rule.code;
        // A search that finds nothing may only have run out of steps, so `--fix` leaves its `%allow`.
        let is_settled = rule.stage == Stage::Quick
            || document.context_free().is_some_and(|cf| {
                document.regular.is_none()
                    && code.starts_with("ambigu")
                    && !matches!(cf.verdict(), Verdict::Unknown { .. })
            });
        let deleting = |diagnostic: Diagnostic, title, edits| match is_settled {
            true => diagnostic.help("delete it").safe_fix(title, edits),
            false => diagnostic.help("delete it").fix(title, edits),
        };
        if allow.arguments.len() == 1 && used.is_empty() {
            let diagnostic =
                Diagnostic::new(allow.span, format!("this allows `{code}`, but the file has none"));
            found.push(deleting(
                diagnostic,
                "Delete the directive",
                vec![delete(document.text(), allow.span)],
            ));
        }
        for (_, name) in
            allow.arguments.iter().enumerate().skip(1).filter(|(i, _)| !used.contains(i))
        {
            let defined: Vec<&str> = document
                .rules()
                .iter()
                .flat_map(|r| r.model.defined().map(|n| r.model.nonterminals[n].name.as_str()))
                .collect();
            let diagnostic = Diagnostic::new(
                name.span,
                format!("this allows `{code}` for `{}`, which has none", name.text),
            );
            // Without its last name, the directive would be about the whole file.
            let edits =
                vec![delete(document.text(), if used.is_empty() { allow.span } else { name.span })];
            found.push(
                match nearest(&name.text, defined.iter().copied())
                    .filter(|_| !defined.contains(&name.text.as_str()))
                {
                    Some(meant) => {
                        diagnostic.help(format!("did you mean `{meant}`?")).fix("Delete it", edits)
                    }
                    None => deleting(diagnostic, "Delete it", edits),
                },
            );
        }
    }
    found
}
