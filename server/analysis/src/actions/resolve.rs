//! The edit of an action that was deferred.

use sentential_syntax::Span;

use super::action::Change;
use super::quick_fix::carry_out;
use super::registry::{obstacle, refactor};
use crate::diagnostics::policy::allow_fix;
use crate::diagnostics::registry::Stage;
use crate::diagnostics::run::find_diagnostics;
use crate::edit::action_id::ActionId;
use crate::edit::rewrite::apply::rewrite_to;
use crate::edit::verify::Verified;
use crate::model::document::Document;
use crate::model::refusal::Refusal;

pub fn resolve_action(document: &Document, id: &ActionId) -> Result<Verified, Refusal> {
    match id {
        // What is not known of a whole rewrite is in its title, or its notes.
        &ActionId::Rewrite(form) => {
            obstacle(document)?;
            Ok(rewrite_to(document, form)?.result)
        }
        &ActionId::Refactor(refactoring, span) => {
            refactor(document, refactoring, span)?.without_effect()
        }
        ActionId::Fix(span, title) => deferred_fix(document, *span, title),
        ActionId::NewGrammarFile => Err(id.unknown()),
    }
}

fn deferred_fix(document: &Document, span: Span, title: &str) -> Result<Verified, Refusal> {
    for stage in [Stage::Quick, Stage::Search] {
        for diagnostic in
            find_diagnostics(document, stage).iter().filter(|found| found.span == span)
        {
            let allow = allow_fix(document, diagnostic);
            if let Some(fix) = diagnostic.fixes.iter().chain(&allow).find(|fix| fix.title == title)
                && let (Change::Verified(verified), _) = carry_out(document, fix)?
            {
                return verified.without_effect();
            }
        }
    }
    Err(Refusal::Unsuitable("the finding that this was a fix for is gone".to_owned()))
}
