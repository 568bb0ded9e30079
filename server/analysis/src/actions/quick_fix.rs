//! From a diagnostic's quick fix to the change that it makes.

use sentential_syntax::{Edit, apply_edits};

use super::action::Change;
use crate::diagnostics::diagnostic::{Purpose, QuickFix};
use crate::edit::effect::{Effect, lost_example};
use crate::edit::intent::{Goal, Intent};
use crate::edit::verify::{Pinning, Verified, verify};
use crate::model::document::Document;
use crate::model::refusal::Refusal;

/// The change, and what its title must warn of.
pub(crate) fn carry_out(document: &Document, fix: &QuickFix) -> Result<(Change, Effect), Refusal> {
    let edits = fix.edits.clone();
    match &fix.purpose {
        Purpose::Edit(intent) => {
            let verified = verify(document, edits, Goal::Edit(intent), Pinning::IfNeeded)?;
            let effect = verified.effect().clone();
            Ok((Change::Verified(verified), effect))
        }
        Purpose::Tidy => {
            let verified = tidy(document, edits)?;
            Ok((Change::Verified(verified), Effect::Same))
        }
        Purpose::OtherReading => {
            let lost = lost_example(document, &apply_edits(document.text(), &edits));
            Ok((Change::Correction(edits), lost.unwrap_or(Effect::Same)))
        }
        Purpose::AddLexer => {
            let lost = lost_example(document, &apply_edits(document.text(), &edits));
            Ok((Change::Correction(edits), lost.unwrap_or(Effect::Unknown(None))))
        }
        Purpose::Correction => Ok((Change::Correction(edits), Effect::Same)),
    }
}

pub(crate) fn tidy(document: &Document, edits: Vec<Edit>) -> Result<Verified, Refusal> {
    verify(document, edits, Goal::Edit(&Intent::SameRules), Pinning::IfNeeded)?.without_effect()
}
