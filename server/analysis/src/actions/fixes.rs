//! From a diagnostic's quick fix to the change that it makes, and `check --fix`.

use sentential_syntax::{Edit, apply_edits};

use super::action::Change;
use crate::diagnostics::diagnostic::{Diagnostic, Purpose, QuickFix};
use crate::edit::effect::{Effect, lost_example};
use crate::edit::intent::{Goal, Intent};
use crate::edit::verify::{Pinning, Verified, verify};
use crate::model::document::Document;
use crate::model::refusal::Refusal;

impl Document {
    /// The change, and what its title must warn of.
    pub(crate) fn carry_out(&self, fix: &QuickFix) -> Result<(Change, Effect), Refusal> {
        let edits = fix.edits.clone();
        match &fix.purpose {
            Purpose::Edit(intent) => {
                let verified = verify(self, edits, Goal::Edit(intent), Pinning::IfNeeded)?;
                let effect = verified.effect().clone();
                Ok((Change::Verified(verified), effect))
            }
            Purpose::Tidy => {
                let verified = self.tidy(edits)?;
                Ok((Change::Verified(verified), Effect::Same))
            }
            Purpose::OtherReading => {
                let lost = lost_example(self, &apply_edits(self.text(), &edits));
                Ok((Change::Correction(edits), lost.unwrap_or(Effect::Same)))
            }
            Purpose::Correction => Ok((Change::Correction(edits), Effect::Same)),
        }
    }

    fn tidy(&self, edits: Vec<Edit>) -> Result<Verified, Refusal> {
        verify(self, edits, Goal::Edit(&Intent::SameRules), Pinning::IfNeeded)?.without_effect()
    }

    /// As many as can be applied at once of the fixes that keep the language and lose nothing, and
    /// their number. `None` if there is none.
    pub fn safe_fixes(&self, diagnostics: &[Diagnostic]) -> Option<(Verified, usize)> {
        /// How many are tried one by one, if all together do not verify.
        const MAX_TRIES: usize = 20;
        self.ensure_whole().ok()?;
        let mut fixes: Vec<&QuickFix> = Vec::new();
        let mut end = 0;
        for diagnostic in diagnostics {
            let safe = diagnostic.fixes.iter().find(|fix| fix.purpose == Purpose::Tidy);
            if let Some(fix) = safe.filter(|fix| end <= fix.edits[0].span.start) {
                end = fix.edits[fix.edits.len() - 1].span.end;
                fixes.push(fix);
            }
        }
        fixes.first()?;
        let all = fixes.iter().flat_map(|fix| fix.edits.iter().cloned()).collect();
        if let Ok(verified) = self.tidy(all) {
            return Some((verified, fixes.len()));
        }
        let one = fixes.iter().take(MAX_TRIES).find_map(|fix| self.tidy(fix.edits.clone()).ok());
        Some((one?, 1))
    }
}
