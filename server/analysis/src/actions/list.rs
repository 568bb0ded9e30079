//! The code actions of a file.

use sentential_syntax::{Edit, Span};

use super::action::{Action, ActionKind, Change, Offer, is_short};
use super::quick_fix::carry_out;
use super::registry::{obstacle, offers_at, refactor};
use crate::diagnostics::diagnostic::{Diagnostic, QuickFix};
use crate::diagnostics::policy;
use crate::edit::action_id::{ActionId, Refactoring};
use crate::edit::effect::Effect;
use crate::model::document::Document;

/// The most diagnostics in one span whose fixes are offered.
const MAX_DIAGNOSTICS: usize = 50;

/// What can be done in a span, given the document's diagnostics. A rewrite that answers one
/// of them comes twice, once as each kind.
pub fn list_actions(document: &Document, span: Span, diagnostics: &[Diagnostic]) -> Vec<Action> {
    let is_in_rule = document.file.rules.iter().any(|rule| rule.span.meets(span));
    let cf = obstacle(document).ok().filter(|_| is_in_rule);
    let mut rewrites = Vec::new();
    for (id, Offer { title, answers }) in cf.map_or(Vec::new(), |cf| offers_at(document, cf, span))
    {
        rewrites.extend(rewrite_action(document, title, id).map(|action| (action, answers)));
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
            actions.extend(fix_action(document, diagnostic, fix));
        }
        for (title, id) in diagnostic.actions.iter().filter(|_| cf.is_some()) {
            actions.extend(rewrite_action(document, title.clone(), id.clone()).map(as_fix));
        }
        for (action, answers) in &rewrites {
            if answers.contains(&diagnostic.code) {
                actions.push(as_fix(action.clone()));
            }
        }
        if let Some(fix) = policy::allow_fix(document, diagnostic) {
            allows.extend(fix_action(document, diagnostic, &fix));
        }
    }
    actions.extend(allows);
    actions.extend(rewrites.into_iter().map(|(action, _)| action));
    actions
}

/// A fix with its edits, for a report.
pub struct ReadyFix {
    pub title: String,
    pub edits: Vec<Edit>,
}

/// The diagnostic's own fixes, as the editor offers them. None of them waits to be computed.
pub fn ready_fixes(document: &Document, diagnostic: &Diagnostic) -> Vec<ReadyFix> {
    let mut ready = Vec::new();
    for action in diagnostic.fixes.iter().filter_map(|fix| fix_action(document, diagnostic, fix)) {
        let edits = match action.change {
            Change::Verified(verified) => verified.edits().to_vec(),
            Change::Correction(edits) => edits,
            Change::Deferred(_) => continue,
        };
        if !edits.is_empty() && edits.iter().all(|edit| document.owns(edit.span)) {
            ready.push(ReadyFix { title: action.title, edits });
        }
    }
    ready
}

/// Under precedence, a rewrite is tried at once, so that its title can say what it loses.
fn rewrite_action(document: &Document, title: String, id: ActionId) -> Option<Action> {
    let kind = match id {
        ActionId::Refactor(Refactoring::Inline, _) => ActionKind::Inline,
        ActionId::Refactor(Refactoring::Extract, _) => ActionKind::Extract,
        _ => ActionKind::Rewrite,
    };
    let has_precedence = document.context_free().is_some_and(|cf| cf.has_precedence());
    if let ActionId::Refactor(refactoring, span) = id
        && has_precedence
        && is_short(document)
    {
        let verified = refactor(document, refactoring, span).ok()?;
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
    Some(Action { title, kind, diagnostic: None, change: Change::Deferred(id) })
}

fn fix_action(document: &Document, diagnostic: &Diagnostic, fix: &QuickFix) -> Option<Action> {
    let (title, change) = if is_short(document) || !fix.is_verified() {
        let (change, effect) = carry_out(document, fix).ok()?;
        (warning_title(&fix.title, &effect)?, change)
    } else {
        (fix.title.clone(), Change::Deferred(ActionId::Fix(diagnostic.span, fix.title.clone())))
    };
    Some(Action { title, kind: ActionKind::QuickFix, diagnostic: Some(diagnostic.clone()), change })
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
