use sentential_theory::rewrite::{is_cnf_body, is_gnf_body, misfits};

use super::hierarchy_level::{level_name, obstacle};
use super::policy::{Claim, claims};
use crate::cfg::Rules;
use crate::prose::counted;
use crate::{Diagnostic, Document, Requirement};

pub(super) fn check(document: &Document) -> Option<Vec<Diagnostic>> {
    let rules = document.rules()?;
    let counts =
        document.context_free().and_then(super::lr_conflict::expectations).into_iter().flatten();
    let miscounted = counts.zip(["shift/reduce conflict", "reduce/reduce conflict"]).filter_map(
        |((count, stated), what)| {
            let (stated, span) = stated.filter(|stated| stated.0 != count)?;
            Some(Diagnostic::new(
                span,
                format!("this expects {}, but the table has {count}", counted(stated, what)),
            ))
        },
    );
    Some(
        claims(document)
            .into_iter()
            .filter_map(|claim| requirement(rules, claim))
            .chain(miscounted)
            .collect(),
    )
}

fn headline(requirement: Requirement, reason: &str) -> String {
    format!("`{}` is required, but {reason}", requirement.name())
}

fn requirement(rules: Rules, (requirement, span): Claim) -> Option<Diagnostic> {
    let model = rules.model;
    let span = span.unwrap_or(model.nonterminals[model.start].span);
    let blame = |diagnostic: Diagnostic, index: usize| {
        diagnostic.related(model.places[index].span, "this is in the way")
    };
    let least_level = match requirement {
        Requirement::Regular => 3,
        Requirement::ContextSensitive => 1,
        _ => 2,
    };
    if model.level.number() < least_level {
        let (why, index) = obstacle(rules);
        let diagnostic = Diagnostic::new(
            span,
            headline(requirement, &format!("the grammar is of {}", level_name(model.level))),
        );
        return Some(index.into_iter().fold(diagnostic.note(why), blame));
    }
    let (fits, shape): (fn(&[_]) -> bool, _) = match requirement {
        Requirement::Cnf => (is_cnf_body, "two nonterminals or one terminal"),
        Requirement::Gnf => (is_gnf_body, "one terminal and then only nonterminals"),
        _ => return None,
    };
    let grammar = model.written.as_ref()?;
    let with_helpers = grammar
        .productions()
        .filter(|(_, p)| p.nonterminals().any(|n| model.is_helper(n)))
        .map(|(id, _)| id);
    let index = misfits(grammar, fits).chain(with_helpers).min()?.index();
    let diagnostic = Diagnostic::new(
        span,
        headline(requirement, &format!("{} is not in that form", rules.production(index))),
    )
    .note(format!("each body must be {shape}; only a start symbol that no body uses may be empty"))
    .help(format!("`sentential rewrite {}` converts the grammar", requirement.name()));
    Some(blame(diagnostic, index))
}

/// For each `%require` that turns other diagnostics into errors, a line that sums up those shown.
pub(super) fn summaries(claims: &[Claim], shown: &[Diagnostic]) -> Vec<Diagnostic> {
    let summary = |&(requirement, span): &Claim| {
        let causes: Vec<&Diagnostic> = shown
            .iter()
            .filter(|diagnostic| requirement.promotes().contains(&diagnostic.code))
            .collect();
        let reason = format!(
            "the file has {} of kind `{}`",
            counted(causes.len(), "finding"),
            causes.first()?.code
        );
        Some(
            Diagnostic::new(span?, headline(requirement, &reason))
                .related(causes[0].span, "the first is here"),
        )
    };
    claims.iter().filter_map(summary).collect()
}
