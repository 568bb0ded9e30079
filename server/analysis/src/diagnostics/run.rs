//! Runs the checks that are on, and puts their findings in order.

use rustc_hash::FxHashSet;
use sentential_syntax::Editing;
use sentential_syntax::ast::DirectiveKind;
use sentential_theory::both;

use super::checks::{failed_claim, ll1_conflict, syntax_error};
use super::diagnostic::{Diagnostic, Purpose, QuickFix};
use super::focus::Focus;
use super::policy::{self, Allowance, is_on, silencers};
use super::registry::{RULES, Rule, Stage, rule_for};
use super::requirements::{Claim, claims};
use super::unused_allow;
use crate::edit::intent::Intent;
use crate::model::document::Document;
use crate::model::settings::{Requirement, Severity};

/// The diagnostics of all stages up to this one, in text order.
pub fn find_diagnostics(document: &Document, stage: Stage) -> Vec<Diagnostic> {
    let is_long_search = stage == Stage::Search
        && document.text().len() > 100_000
        && document.regular().is_none()
        && is_on(document, "ambiguous");
    std::thread::scope(|scope| {
        // The verdict is the longest job, and the other findings need not wait for it.
        if let Some(cf) = document.context_free().filter(|_| is_long_search) {
            _ = std::thread::Builder::new().spawn_scoped(scope, move || cf.verdict());
        }
        diagnostics_with(document, stage, None, Vec::new)
    })
}

/// `ambiguities` gives findings of `ambiguous` that are known without its search.
pub(crate) fn diagnostics_with(
    document: &Document,
    stage: Stage,
    focus: Option<Focus>,
    ambiguities: impl FnOnce() -> Vec<Diagnostic>,
) -> Vec<Diagnostic> {
    let allowed =
        document.file.directives_of(DirectiveKind::Allow).flat_map(policy::allowances).collect();
    let run = Run { document, claims: claims(document), allowed, focus };
    let mut rules: Vec<&Rule> =
        RULES.iter().filter(|rule| rule.stage <= stage && run.severity(rule).is_some()).collect();
    // The quick ones first: they run while the verdict is found on another thread.
    rules.sort_by_key(|rule| rule.stage);
    // This takes about as long as all else, and from this size on longer than starting a thread.
    let is_heavy = |rule: &&Rule| rule.code == "ll1-conflict" && document.text().len() > 10_000;
    let (heavy_rules, light_rules): (Vec<&Rule>, Vec<&Rule>) =
        rules.into_iter().partition(is_heavy);
    let light = || (run.findings(&light_rules), ambiguities());
    let (heavy, (light, ambiguities)) = if heavy_rules.is_empty() {
        (Vec::new(), light())
    } else {
        both(|| run.findings(&heavy_rules), light)
    };

    let all = light.into_iter().chain(heavy).chain(run.stamped("ambiguous", ambiguities));
    let (silenced, mut shown): (Vec<_>, Vec<_>) = all.partition(|found| run.is_allowed(found));
    if stage == Stage::Search {
        run.add_last_findings(&mut shown, silenced);
    }
    if let Some(focus) = focus {
        focus.retain(&mut shown, |found| (found.severity == Severity::Info).then_some(found.span));
    }
    if !document.is_editable() {
        for diagnostic in &mut shown {
            diagnostic.fixes.retain(|fix| is_sparing(document, fix));
        }
    }
    shown.sort_by_cached_key(|found| {
        (found.span.start, found.severity, RULES.iter().position(|rule| rule.code == found.code))
    });
    shown
}

/// Whether a file that holds code can take the fix.
fn is_sparing(document: &Document, fix: &QuickFix) -> bool {
    let file = &document.file;
    let is_small = match &fix.purpose {
        Purpose::Correction | Purpose::Edit(Intent::Correct { .. }) => true,
        Purpose::Edit(Intent::Delete(name)) => {
            file.mentions.iter().all(|mention| file.names[mention.name] != *name)
        }
        Purpose::Edit(Intent::Start(_)) => true,
        // New declarations, of precedence or of tokens.
        Purpose::Edit(_) => {
            file.generator.declarations_end.is_some()
                && fix.edits.iter().all(|edit| edit.span.start == edit.span.end)
        }
        _ => false,
    };
    is_small && document.format.editing == Editing::Sparingly
}

struct Run<'a> {
    document: &'a Document,
    claims: Vec<Claim>,
    allowed: FxHashSet<Allowance<'a>>,
    focus: Option<Focus>,
}

impl Run<'_> {
    fn severity(&self, rule: &Rule) -> Option<Severity> {
        policy::severity(self.document, &self.claims, rule)
    }

    fn is_allowed(&self, diagnostic: &Diagnostic) -> bool {
        silencers(diagnostic).any(|one| self.allowed.contains(&one))
    }

    /// The findings with their code and severity; none if the rule is off.
    fn stamped(&self, code: &str, found: Vec<Diagnostic>) -> Vec<Diagnostic> {
        let Ok(rule) = rule_for(code) else { return Vec::new() };
        self.severity(rule).map_or(Vec::new(), |severity| stamp(found, rule, severity))
    }

    fn findings(&self, rules: &[&Rule]) -> Vec<Diagnostic> {
        let mut all = Vec::new();
        for rule in rules {
            let found = match self.document.context_free().filter(|_| self.may_focus(rule)) {
                Some(cf) => ll1_conflict::around(cf, self.focus),
                None => findings_of(rule, self.document),
            };
            all.extend(self.stamped(rule.code, found));
        }
        all
    }

    /// Whether the findings far from the focus would be dropped anyway, and nothing else needs them.
    fn may_focus(&self, rule: &Rule) -> bool {
        rule.code == "ll1-conflict"
            && self.document.regular().is_none()
            && self.allowed.iter().all(|&(code, _)| code != rule.code)
            && self.severity(rule) == Some(Severity::Info)
    }

    /// Those that are about the other findings.
    fn add_last_findings(&self, shown: &mut Vec<Diagnostic>, mut silenced: Vec<Diagnostic>) {
        for summary in self.stamped("failed-claim", failed_claim::summaries(&self.claims, shown)) {
            if self.is_allowed(&summary) {
                silenced.push(summary);
            } else {
                shown.push(summary);
            }
        }
        let unused = self
            .stamped("unused-allow", unused_allow::among(self.document, &self.claims, &silenced));
        shown.extend(unused.into_iter().filter(|found| !self.is_allowed(found)));
    }
}

fn stamp(mut found: Vec<Diagnostic>, rule: &Rule, severity: Severity) -> Vec<Diagnostic> {
    for diagnostic in &mut found {
        diagnostic.code = rule.code;
        diagnostic.severity = if diagnostic.is_advice && severity == Severity::Warning {
            Severity::Info
        } else {
            severity
        };
    }
    found
}

fn findings_of(rule: &Rule, document: &Document) -> Vec<Diagnostic> {
    let mut found = rule.check.findings(document);
    // A check cannot ask the registry that it stands in, so the codes in `%allow` are checked here.
    if rule.code == "syntax-error" {
        for allow in document.file.directives_of(DirectiveKind::Allow) {
            let argument = &allow.arguments[0];
            if let Err(complaint) = rule_for(&argument.text) {
                found.push(syntax_error::unknown_word(
                    argument,
                    complaint,
                    RULES.iter().map(|rule| rule.code),
                ));
            }
        }
    }
    found
}

/// Why the file lacks a property, whatever its own `%allow` and the severities say.
pub(crate) fn unmet(document: &Document, requirement: Requirement) -> Option<String> {
    let name = requirement.name();
    if !requirement.applies_to(document.kind) {
        return Some(format!("`{name}` is required, which this kind of file cannot be"));
    }
    if let Some(failure) = failed_claim::requirement(document, (requirement, None)) {
        return Some(failure.headline);
    }
    let mut rules = requirement.promotes().iter().filter_map(|code| rule_for(code).ok());
    let first = rules.find_map(|rule| findings_of(rule, document).into_iter().next())?;
    Some(format!("`{name}` is required, and fails: {}", first.headline))
}

/// What a command that goes on to work with the grammar should tell the user first.
pub fn reading_problems(document: &Document) -> Vec<Diagnostic> {
    let mut found = Vec::new();
    for rule in RULES {
        let severity = match rule.code {
            "syntax-error" => Severity::Error,
            "limit-exceeded" if !document.file.is_whole() => Severity::Error,
            "unclear-notation" | "undefined-nonterminal" | "undefined-state" => Severity::Warning,
            _ => continue,
        };
        found.extend(stamp(findings_of(rule, document), rule, severity));
    }
    found
}
