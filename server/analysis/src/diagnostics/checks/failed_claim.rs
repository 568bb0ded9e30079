use sentential_render::prose::{code, counted};
use sentential_syntax::ast::{Directive, DirectiveKind};
use sentential_theory::Production;
use sentential_theory::rewrite::{is_cnf_body, is_gnf_body, is_regular_body, misfits};

use super::hierarchy_level::{level_name, level_obstacle};
use crate::diagnostics::diagnostic::Diagnostic;
use crate::diagnostics::requirements::{Claim, claims, expectations};
use crate::language::claims::sentence_claims;
use crate::language::outcome::{Detail, Outcome};
use crate::language::trial::Trial;
use crate::model::definitions::{Definitions, MAX_ROOTS};
use crate::model::document::Document;
use crate::model::grammar::view::{ContextFree, Rules};
use crate::model::refusal::{Controls, Refusal};
use crate::model::regular::expressions::{AUTOMATON_STEPS, too_large};
use crate::model::settings::Requirement;
use crate::model::tokeniser::Sentence;

/// The steps for one `%accept` or `%reject`, at effort 1.
const STEPS: u64 = 10_000_000;

pub(crate) fn check(document: &Document) -> Vec<Diagnostic> {
    if document.ensure_whole().is_err() {
        return Vec::new();
    }
    let mut found = Vec::new();
    for claim in claims(document) {
        found.extend(requirement(document, claim));
    }
    found.extend(document.context_free().map_or(Vec::new(), miscounts));
    found.extend(sentences(document));
    if let Some(definitions) = document.definitions() {
        for claim in document.file.directives_of(DirectiveKind::Equal) {
            found.extend(equality(definitions, claim));
        }
    }
    found
}

fn miscounts(cf: ContextFree) -> Vec<Diagnostic> {
    let counts = expectations(cf).into_iter().flatten();
    let mut found = Vec::new();
    for ((count, stated), what) in counts.zip(["shift/reduce conflict", "reduce/reduce conflict"]) {
        if let Some((stated, span)) = stated
            && stated != count
        {
            found.push(Diagnostic::new(
                span,
                format!("this expects {}, but the table has {count}", counted(stated, what)),
            ));
        }
    }
    found
}

fn sentences(document: &Document) -> Vec<Diagnostic> {
    let claims = sentence_claims(document);
    if claims.is_empty() {
        return Vec::new();
    }
    let controls = document.settings.controls;
    let mut from_start = Trial::new(document);
    let mut found = Vec::new();
    for claim in claims {
        let outcome = match claim.definition {
            Some(name) => {
                outcome(&mut Trial::new(&document.starting_from(name)), &claim.sentence, controls)
            }
            None => outcome(&mut from_start, &claim.sentence, controls),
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

fn outcome(trial: &mut Result<Trial, Refusal>, sentence: &Sentence, controls: Controls) -> Outcome {
    match trial {
        Ok(trial) => trial.run_within(sentence, Detail::default(), STEPS),
        Err(refusal) => Outcome::new(None, &format!(": {}", refusal.message(controls))),
    }
}

fn equality(definitions: Definitions, claim: &Directive) -> Option<Diagnostic> {
    let Definitions { input, regular, .. } = definitions;
    let mut rules = Vec::new();
    for argument in &claim.arguments {
        let Some(rule) = regular.named(&input.file, &argument.text) else {
            return Some(Diagnostic::new(
                argument.span,
                format!("{} is not defined", code(&argument.text)),
            ));
        };
        rules.push(rule);
    }
    let unchecked =
        || Diagnostic::new(claim.span, too_large("this cannot be checked: an automaton"));
    let (Ok(one), Ok(other)) = (definitions.dfa_of(rules[0])?, definitions.dfa_of(rules[1])?)
    else {
        return Some(unchecked());
    };
    let Ok(difference) = one.difference(other, &mut input.budget(AUTOMATON_STEPS)) else {
        return Some(unchecked());
    };
    let word = difference?;
    let sides = if one.accepts(&word) { [0, 1] } else { [1, 0] };
    let [has, lacks] = sides.map(|side| code(&claim.arguments[side].text));
    let word = code(regular.alphabet().sentence(&word));
    Some(Diagnostic::new(
        claim.span,
        format!("they are not equal: {has} matches {word}, and {lacks} does not"),
    ))
}

fn headline(requirement: Requirement, reason: &str) -> String {
    format!("`{}` is required, but {reason}", requirement.name())
}

pub(crate) fn requirement(
    document: &Document,
    (requirement, stated_at): Claim,
) -> Option<Diagnostic> {
    let span = stated_at.unwrap_or(document.start_span());
    let failure = |reason: &str| Diagnostic::new(span, headline(requirement, reason));
    // What is required of all files is passed over where it means nothing, but not what a file asks for itself.
    if stated_at.is_some() && !requirement.applies_to(document.kind) {
        let help = "remove it, or `sentential convert` the file to a kind that has the property";
        return Some(failure("that is not checked in this kind of file").help(help));
    }
    if matches!(requirement, Requirement::Unambiguous | Requirement::Ll1)
        && document.definitions().is_some_and(|all| all.other_root_rules().len() > MAX_ROOTS)
    {
        let reason = format!("only {MAX_ROOTS} of the definitions that no other uses are checked");
        return Some(failure(&reason).help("split the file"));
    }
    if let Some(level) =
        document.level().filter(|&level| level < least_level(document, requirement))
    {
        let diagnostic = failure(&format!("this is of {}", level_name(level)));
        let Some(rules) = document.rules() else { return Some(diagnostic) };
        let (why, production) = level_obstacle(rules);
        return Some(blaming(diagnostic.note(why), rules, production));
    }

    let (fits, shape): (fn(&[_]) -> bool, _) = match requirement {
        Requirement::StrictlyRegular => {
            (is_regular_body, "a terminal and a nonterminal, or one terminal, or empty")
        }
        Requirement::Cnf | Requirement::CnfNewStart => {
            (is_cnf_body, "two nonterminals or one terminal")
        }
        Requirement::Gnf => (is_gnf_body, "one terminal and then only nonterminals"),
        _ => return None,
    };
    let cf = document.context_free().filter(|cf| cf.regular.is_none())?;
    let is_regular = requirement == Requirement::StrictlyRegular;
    let is_misfit = |(_, production): &(_, &Production)| {
        let is_barred = |n| requirement == Requirement::CnfNewStart && n == cf.model.start;
        production.nonterminals().any(|n| cf.model.is_helper(n) || is_barred(n))
    };
    let others = cf.written.productions().filter(is_misfit).map(|(id, _)| id);
    let misfits =
        misfits(cf.written, fits).filter(|&id| !(is_regular && fits(&cf.written[id].body)));
    let index = misfits.chain(others).min()?.index();
    let (form, condition) = match requirement {
        Requirement::StrictlyRegular => ("regular", ""),
        Requirement::CnfNewStart => {
            (requirement.name(), "; no body may use the start symbol, which alone may be empty")
        }
        _ => (requirement.name(), "; only a start symbol that no body uses may be empty"),
    };
    let diagnostic = failure(&format!("{} is not in that form", cf.production(index)))
        .note(format!("each body must be {shape}{condition}"))
        .help(format!("`sentential rewrite {form}` converts the grammar"));
    Some(blaming(diagnostic, *cf, Some(index)))
}

/// The type in the Chomsky hierarchy that a file needs at least, to have the property.
fn least_level(document: &Document, requirement: Requirement) -> u8 {
    match requirement {
        Requirement::Regular => 3,
        Requirement::ContextFree => 2,
        Requirement::ContextSensitive | Requirement::LinearBounded => 1,
        Requirement::Deterministic => 0,
        _ if document.automaton().is_some() => 0,
        _ => 2,
    }
}

fn blaming(diagnostic: Diagnostic, rules: Rules, production: Option<usize>) -> Diagnostic {
    match production {
        Some(index) => diagnostic.related(rules.model.places[index].span, "this is in the way"),
        None => diagnostic,
    }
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
