//! Runs the rules, under `%require`, `%allow` and the configured severities.

use rustc_hash::FxHashSet;
use sentential_syntax::ast::{Directive, DirectiveKind};
use sentential_syntax::{Dialect, Span};
use sentential_theory::both;

use super::checks::{failed_claim, ll1_conflict, unused_allow};
use super::diagnostic::{Diagnostic, Purpose, QuickFix, Severity};
use super::focus::Focus;
use super::registry::{RULES, Rule, Stage, rule_for};
use crate::edit::intent::Intent;
use crate::model::document::Document;
use crate::model::settings::Requirement;

/// A requirement, and the `%require` argument that asks for it, if one does.
pub(crate) type Claim = (Requirement, Option<Span>);

pub(crate) fn claims(document: &Document) -> Vec<Claim> {
    let arguments = document
        .file
        .directives_of(DirectiveKind::Require)
        .flat_map(|directive| &directive.arguments);
    let mut claims: Vec<Claim> = arguments
        .filter_map(|argument| Some((argument.text.parse().ok()?, Some(argument.span))))
        .collect();
    for &requirement in &document.settings.require {
        claims.extend(
            claims.iter().all(|claim| claim.0 != requirement).then_some((requirement, None)),
        );
    }
    claims
}

pub(crate) fn severity(document: &Document, claims: &[Claim], rule: &Rule) -> Option<Severity> {
    let top_down = matches!(rule.code, "ll1-conflict" | "left-recursion");
    let is_yacc = document.dialect == Dialect::Yacc;
    match document.settings.severities.get(rule.code) {
        _ if !rule.applies_to(document) => None,
        _ if claims.iter().any(|(requirement, _)| requirement.promotes().contains(&rule.code)) => {
            Some(Severity::Error)
        }
        _ if top_down
            && (is_yacc || claims.iter().any(|claim| claim.0.promotes() == ["lr-conflict"])) =>
        {
            None
        }
        Some(&configured) => configured,
        None if is_yacc && rule.code == "lr-conflict" => Some(Severity::Error),
        None => rule.default,
    }
}

/// What an `%allow` can name: a code, with a symbol or for the whole file.
pub(crate) type Allowance<'a> = (&'a str, Option<&'a str>);

fn allowances(allow: &Directive) -> impl Iterator<Item = Allowance<'_>> {
    let (code, names) = (allow.arguments[0].text.as_str(), &allow.arguments[1..]);
    let named = names.iter().map(|name| Some(name.text.as_str()));
    named.chain(names.is_empty().then_some(None)).map(move |name| (code, name))
}

/// Those that silence the diagnostic.
pub(crate) fn silencers(diagnostic: &Diagnostic) -> impl Iterator<Item = Allowance<'_>> {
    let named = diagnostic.symbols.iter().map(|name| Some(name.as_str()));
    named.chain([None]).map(|name| (diagnostic.code, name))
}

impl Document {
    /// The diagnostics of all stages up to this one, in text order.
    pub fn diagnostics(&self, stage: Stage) -> Vec<Diagnostic> {
        std::thread::scope(|scope| {
            // The verdict is the longest job, and the other findings need not wait for it.
            if let Some(cf) = self.context_free().filter(|_| {
                stage == Stage::Search
                    && self.text().len() > 100_000
                    && self.regular.is_none()
                    && self.is_on("ambiguous")
            }) {
                _ = std::thread::Builder::new().spawn_scoped(scope, move || _ = cf.verdict());
            }
            self.diagnostics_with(stage, None, Vec::new)
        })
    }

    pub(crate) fn is_on(&self, code: &str) -> bool {
        rule_for(code).is_ok_and(|rule| severity(self, &claims(self), rule).is_some())
    }

    pub(crate) fn diagnostics_with(
        &self,
        stage: Stage,
        focus: Option<Focus>,
        ambiguities: impl FnOnce() -> Vec<Diagnostic>,
    ) -> Vec<Diagnostic> {
        let claims = claims(self);
        let stamp = |code: &str, found: Vec<Diagnostic>| {
            let rule = rule_for(code)
                .ok()
                .and_then(|rule| Some((rule.code, severity(self, &claims, rule)?)));
            found.into_iter().filter_map(move |diagnostic| {
                rule.map(|(code, severity)| Diagnostic { code, severity, ..diagnostic })
            })
        };
        let allowed: FxHashSet<Allowance> =
            self.file.directives_of(DirectiveKind::Allow).flat_map(allowances).collect();
        let is_allowed =
            |diagnostic: &Diagnostic| silencers(diagnostic).any(|one| allowed.contains(&one));
        let mut running: Vec<_> = RULES
            .iter()
            .filter(|rule| rule.stage <= stage && severity(self, &claims, rule).is_some())
            .collect();
        // The quick ones first: they run while the verdict is found on another thread.
        running.sort_by_key(|rule| rule.stage);
        let check = |rule: &Rule| match rule.code {
            "ll1-conflict"
                if self.regular.is_none()
                    && allowed.iter().all(|&(code, _)| code != rule.code)
                    && severity(self, &claims, rule) == Some(Severity::Info) =>
            {
                ll1_conflict::around(self, focus)
            }
            _ => (rule.check)(self),
        };
        let run = |picks: &dyn Fn(&Rule) -> bool| {
            let found = |rule: &&Rule| stamp(rule.code, check(rule).unwrap_or_default());
            running.iter().filter(|rule| picks(rule)).flat_map(found).collect::<Vec<_>>()
        };
        // This takes about as long as all else, and from this size on longer than starting a thread.
        let is_heavy = |rule: &Rule| rule.code == "ll1-conflict" && self.text().len() > 10_000;
        let light = || (run(&|rule| !is_heavy(rule)), ambiguities());
        let (heavy, (light, ambiguities)) = match running.iter().any(|rule| is_heavy(rule)) {
            true => both(|| run(&is_heavy), light),
            false => (Vec::new(), light()),
        };
        let all = light.into_iter().chain(heavy).chain(stamp("ambiguous", ambiguities));
        let (mut silenced, mut shown): (Vec<_>, Vec<_>) = all.partition(is_allowed);
        if stage == Stage::Search {
            let (more_silenced, more): (Vec<_>, Vec<_>) =
                stamp("failed-claim", failed_claim::summaries(&claims, &shown))
                    .partition(is_allowed);
            silenced.extend(more_silenced);
            shown.extend(more);
            shown.extend(
                stamp("unused-allow", unused_allow::among(self, &claims, &silenced))
                    .filter(|diagnostic| !is_allowed(diagnostic)),
            );
        }
        if let Some(focus) = focus {
            focus.retain(&mut shown, |found| {
                (found.severity == Severity::Info).then_some(found.span)
            });
        }
        if !self.is_editable() {
            shown.iter_mut().for_each(|diagnostic| diagnostic.fixes.clear());
        }
        shown.sort_by_cached_key(|diagnostic| {
            (
                diagnostic.span.start,
                diagnostic.severity,
                RULES.iter().position(|rule| rule.code == diagnostic.code),
            )
        });
        shown
    }

    /// What a command that goes on to work with the grammar should tell the user first.
    pub fn reading_problems(&self) -> Vec<Diagnostic> {
        let rules = RULES.iter().filter(|rule| {
            ["syntax-error", "unclear-notation", "undefined-nonterminal", "undefined-state"]
                .contains(&rule.code)
                || (rule.code == "limit-exceeded" && !self.file.is_whole())
        });
        let stamped = |rule: &'static Rule| {
            let severity = if rule.code.starts_with("undefined") {
                Severity::Warning
            } else {
                rule.default.unwrap_or(Severity::Warning)
            };
            (rule.check)(self).unwrap_or_default().into_iter().map(move |diagnostic| Diagnostic {
                code: rule.code,
                severity,
                ..diagnostic
            })
        };
        rules.flat_map(stamped).collect()
    }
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
