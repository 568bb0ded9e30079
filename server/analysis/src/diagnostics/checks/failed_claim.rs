use sentential_render::prose::{code, counted};
use sentential_syntax::ast::{Directive, DirectiveKind};
use sentential_theory::rewrite::{is_cnf_body, is_gnf_body, misfits};

use super::hierarchy_level::{level_name, obstacle};
use super::lr_conflict;
use crate::diagnostics::diagnostic::Diagnostic;
use crate::diagnostics::policy::{Claim, claims};
use crate::language::trial::{Detail, Outcome, Trial};
use crate::model::definitions::MAX_ROOTS;
use crate::model::document::Document;
use crate::model::refusal::Refusal;
use crate::model::regular::expressions::{AUTOMATON_STEPS, too_large};
use crate::model::settings::Requirement;
use crate::model::tokeniser::Sentence;

/// The steps for one `%accept` or `%reject`, at effort 1.
const STEPS: u64 = 10_000_000;

pub(crate) fn check(document: &Document) -> Option<Vec<Diagnostic>> {
    document.ensure_whole().ok()?;
    let counts = document.context_free().and_then(lr_conflict::expectations).into_iter().flatten();
    let miscounted = counts.zip(["shift/reduce conflict", "reduce/reduce conflict"]).filter_map(
        |((count, stated), what)| {
            let (stated, span) = stated.filter(|stated| stated.0 != count)?;
            Some(Diagnostic::new(
                span,
                format!("this expects {}, but the table has {count}", counted(stated, what)),
            ))
        },
    );
    let equalities = document
        .file
        .directives_of(DirectiveKind::Equal)
        .filter_map(|claim| equality(document, claim));
    Some(
        claims(document)
            .into_iter()
            .filter_map(|claim| requirement(document, claim))
            .chain(miscounted)
            .chain(sentences(document))
            .chain(equalities)
            .collect(),
    )
}

fn sentences(document: &Document) -> Vec<Diagnostic> {
    let claims = document.sentence_claims();
    if claims.is_empty() {
        return Vec::new();
    }
    let mut from_start = document.trial();
    let mut found = Vec::new();
    for claim in claims {
        let outcome = match claim.definition {
            Some(name) => outcome(&mut document.starting_from(name).trial(), &claim.sentence),
            None => outcome(&mut from_start, &claim.sentence),
        };
        let wanted = claim.directive.kind == DirectiveKind::Accept;
        if outcome.accepted != Some(wanted) {
            let text = &claim.sentence.text;
            let headline = format!(
                "{} should be {}, but it is {}",
                code(if text.is_empty() { "ε" } else { text }),
                if wanted { "accepted" } else { "rejected" },
                outcome.summary
            );
            found.push(Diagnostic::new(claim.directive.span, headline));
        }
    }
    found
}

fn outcome(trial: &mut Result<Trial, Refusal>, sentence: &Sentence) -> Outcome {
    match trial {
        Ok(trial) => trial.run_within(sentence, Detail::default(), STEPS),
        Err(refusal) => Outcome::new(None, &format!(": {refusal}")),
    }
}

fn equality(document: &Document, claim: &Directive) -> Option<Diagnostic> {
    let regular = document.regular.as_ref()?;
    let rules = match claim
        .arguments
        .iter()
        .map(|argument| regular.named(&document.file, &argument.text).ok_or(argument))
        .collect::<Result<Vec<_>, _>>()
    {
        Ok(rules) => rules,
        Err(argument) => {
            return Some(Diagnostic::new(
                argument.span,
                format!("{} is not defined", code(&argument.text)),
            ));
        }
    };
    let [one, other] = [document.dfa_of(rules[0])?, document.dfa_of(rules[1])?];
    let headline = match one
        .and_then(|one| Ok((one, one.difference(other?, &mut document.budget(AUTOMATON_STEPS))?)))
    {
        Ok((one, difference)) => {
            let word = difference?;
            let [has, lacks] = [!one.accepts(&word), one.accepts(&word)]
                .map(|second| code(&claim.arguments[usize::from(second)].text));
            format!(
                "they are not equal: {has} matches {}, and {lacks} does not",
                code(regular.alphabet().sentence(&word))
            )
        }
        Err(_) => too_large("this cannot be checked: an automaton"),
    };
    Some(Diagnostic::new(claim.span, headline))
}

fn headline(requirement: Requirement, reason: &str) -> String {
    format!("`{}` is required, but {reason}", requirement.name())
}

fn requirement(document: &Document, (requirement, span): Claim) -> Option<Diagnostic> {
    // What is required of all files is passed over where it means nothing, but not what a file asks for itself.
    if let Some(span) = span.filter(|_| !requirement.applies_to(document.dialect)) {
        let diagnostic = Diagnostic::new(
            span,
            headline(requirement, "that is not checked in this kind of file"),
        );
        return Some(
            diagnostic.help(
                "remove it, or `sentential convert` the file to a kind that has the property",
            ),
        );
    }
    let span = span.unwrap_or(document.start_span());
    if matches!(requirement, Requirement::Unambiguous | Requirement::Ll1)
        && document.other_root_rules().nth(MAX_ROOTS).is_some()
    {
        let reason = format!("only {MAX_ROOTS} of the definitions that no other uses are checked");
        return Some(Diagnostic::new(span, headline(requirement, &reason)).help("split the file"));
    }
    let blame = |diagnostic: Diagnostic, index: usize| {
        document.rules().into_iter().fold(diagnostic, |diagnostic, rules| {
            diagnostic.related(rules.model.places[index].span, "this is in the way")
        })
    };
    let least_level = match requirement {
        Requirement::Regular => 3,
        Requirement::ContextSensitive | Requirement::LinearBounded => 1,
        Requirement::Deterministic => 0,
        _ if document.automaton.is_some() && requirement != Requirement::ContextFree => 0,
        _ => 2,
    };
    if let Some(level) = document.level().filter(|&level| level < least_level) {
        let (why, index) = document.rules().map(obstacle).unzip();
        return Some(
            index.flatten().into_iter().fold(
                Diagnostic::new(
                    span,
                    headline(requirement, &format!("this is of {}", level_name(level))),
                )
                .note(why),
                blame,
            ),
        );
    }
    let (fits, shape): (fn(&[_]) -> bool, _) = match requirement {
        Requirement::Cnf => (is_cnf_body, "two nonterminals or one terminal"),
        Requirement::Gnf => (is_gnf_body, "one terminal and then only nonterminals"),
        _ => return None,
    };
    let cf = document.context_free().filter(|_| !document.is_regular_definition())?;
    let with_helpers = cf
        .written
        .productions()
        .filter(|(_, p)| p.nonterminals().any(|n| cf.model.is_helper(n)))
        .map(|(id, _)| id);
    let index = misfits(cf.written, fits).chain(with_helpers).min()?.index();
    let diagnostic = Diagnostic::new(
        span,
        headline(requirement, &format!("{} is not in that form", cf.production(index))),
    )
    .note(format!("each body must be {shape}; only a start symbol that no body uses may be empty"))
    .help(format!("`sentential rewrite {}` converts the grammar", requirement.name()));
    Some(blame(diagnostic, index))
}

/// For each `%require` that turns other diagnostics into errors, a line that sums up those shown.
pub(crate) fn summaries(claims: &[Claim], shown: &[Diagnostic]) -> Vec<Diagnostic> {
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
