//! The code actions of a file.

use sentential_syntax::Span;

use super::action::{Action, ActionKind, Change, Offer, parse_name};
use crate::diagnostics::diagnostic::{Diagnostic, QuickFix};
use crate::diagnostics::policy;
use crate::diagnostics::registry::Stage;
use crate::edit::effect::Effect;
use crate::edit::rewrite::forms::Form;
use crate::edit::verify::Verified;
use crate::model::document::Document;
use crate::model::grammar::facts::ContextFree;
use crate::model::refusal::Refusal;

/// To verify an edit is to read the file again. In a longer text that waits until the edit is picked.
const MAX_EAGER_LENGTH: usize = 50_000;
/// The most diagnostics in one span whose fixes are offered.
const MAX_DIAGNOSTICS: usize = 50;

impl Document {
    /// What can be done in a span, given the document's diagnostics. A rewrite that answers one
    /// of them comes twice, once as each kind.
    pub fn actions(&self, span: Span, diagnostics: &[Diagnostic]) -> Vec<Action> {
        let cf = self.context_free().filter(|_| {
            self.obstacle().is_none() && self.file.rules.iter().any(|rule| rule.span.meets(span))
        });
        let mut rewrites = Vec::new();
        for (title, name, answers) in cf.map_or(Vec::new(), |cf| self.offers(cf, span)) {
            rewrites.extend(self.rewrite_action(title, name).map(|action| (action, answers)));
        }
        let mut actions = Vec::new();
        let mut allows = Vec::new();
        let here = diagnostics.iter().filter(|diagnostic| diagnostic.span.meets(span));
        for diagnostic in here.take(MAX_DIAGNOSTICS) {
            let as_fix = |action: Action| Action {
                kind: ActionKind::QuickFix,
                diagnostic: Some(diagnostic.clone()),
                ..action
            };
            for fix in &diagnostic.fixes {
                actions.extend(self.fix_action(diagnostic, fix));
            }
            for (title, name) in diagnostic.actions.iter().filter(|_| cf.is_some()) {
                actions.extend(self.rewrite_action(title.clone(), name.clone()).map(as_fix));
            }
            for (action, answers) in &rewrites {
                if answers.contains(&diagnostic.code) {
                    actions.push(as_fix(action.clone()));
                }
            }
            if let Some(fix) = policy::allow_fix(self, diagnostic) {
                allows.extend(self.fix_action(diagnostic, &fix));
            }
        }
        actions.extend(allows);
        actions.extend(rewrites.into_iter().map(|(action, _)| action));
        actions
    }

    fn offers(&self, cf: ContextFree, span: Span) -> Vec<Offer> {
        if self.is_regular_definition() {
            return self.regular_offers(span);
        }
        let mut offers = Vec::new();
        for (form, title) in cf.form_titles() {
            offers.push((title.clone(), form.name.to_owned(), form.answers));
        }
        offers.extend(cf.local_offers(span));
        offers
    }

    /// Under precedence, a rewrite is tried at once, so that its title can say what it loses.
    fn rewrite_action(&self, title: String, name: String) -> Option<Action> {
        let kind = match name.split(' ').next() {
            Some("inline") => ActionKind::Inline,
            Some("extract") => ActionKind::Extract,
            _ => ActionKind::Rewrite,
        };
        let is_weighed = self.context_free().is_some_and(|cf| cf.has_precedence());
        if is_weighed && self.is_short() && Form::named(&name).is_none() {
            let verified = self.rewritten(&name).ok()?;
            if *verified.effect() != Effect::Same {
                let title = warning_title(&title, verified.effect())?;
                return Some(Action {
                    title,
                    kind,
                    diagnostic: None,
                    change: Change::Verified(verified),
                });
            }
        }
        Some(Action { title, kind, diagnostic: None, change: Change::Deferred(name) })
    }

    fn fix_action(&self, diagnostic: &Diagnostic, fix: &QuickFix) -> Option<Action> {
        let (title, change) = if self.is_short() || !fix.is_verified() {
            let (change, effect) = self.carry_out(fix).ok()?;
            (warning_title(&fix.title, &effect)?, change)
        } else {
            let Span { start, end } = diagnostic.span;
            (fix.title.clone(), Change::Deferred(format!("fix {start} {end} {}", fix.title)))
        };
        Some(Action {
            title,
            kind: ActionKind::QuickFix,
            diagnostic: Some(diagnostic.clone()),
            change,
        })
    }

    pub(crate) fn is_short(&self) -> bool {
        self.text().len() <= MAX_EAGER_LENGTH
    }

    /// The edit of a deferred action.
    pub fn resolve(&self, name: &str) -> Result<Verified, Refusal> {
        match (parse_name(name), Form::named(name)) {
            (Some(("fix", span)), _) => self.deferred_fix(span, name.splitn(4, ' ').last()),
            // What is not known of a whole rewrite is in its title, or its notes.
            (_, Some(_)) => self.rewritten(name),
            _ => self.rewritten(name)?.without_effect(),
        }
    }

    fn rewritten(&self, name: &str) -> Result<Verified, Refusal> {
        if let Some(reason) = self.obstacle() {
            return Refusal::because(reason);
        }
        match Form::named(name) {
            Some(form) => Ok(self.rewrite(form)?.result),
            None if self.is_regular_definition() => self.rewrite_regular(name),
            None => self.whole_context_free()?.rewrite_locally(name),
        }
    }

    fn deferred_fix(&self, span: Span, title: Option<&str>) -> Result<Verified, Refusal> {
        for stage in [Stage::Quick, Stage::Search] {
            for diagnostic in self.diagnostics(stage).iter().filter(|found| found.span == span) {
                let allow = policy::allow_fix(self, diagnostic);
                let mut fixes = diagnostic.fixes.iter().chain(&allow);
                if let Some(fix) = fixes.find(|fix| Some(fix.title.as_str()) == title)
                    && let (Change::Verified(verified), _) = self.carry_out(fix)?
                {
                    return verified.without_effect();
                }
            }
        }
        Refusal::because("the finding that this was a fix for is gone")
    }

    /// What keeps the editor from offering any rewrite.
    fn obstacle(&self) -> Option<String> {
        let cf = match self.whole_context_free() {
            Ok(cf) => cf,
            Err(refusal) => return Some(refusal.0),
        };
        match cf.model.undefined().next() {
            _ if !self.is_editable() => Some("a yacc file is never rewritten in place".to_owned()),
            Some(n) => Some(format!("{} has no rule", cf.name(n))),
            None => cf.is_empty().then(|| "the language is empty".to_owned()),
        }
    }
}

/// The title with what the action loses. One that lets in sentences which the declarations were
/// written to reject is not offered.
fn warning_title(title: &str, effect: &Effect) -> Option<String> {
    match (effect, effect.warning()) {
        (Effect::Gains(_), _) => None,
        (_, Some(warning)) => Some(format!("{title} ({warning})")),
        (_, None) => Some(title.to_owned()),
    }
}
