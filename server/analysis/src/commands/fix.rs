//! `check --fix`.

use crate::actions::quick_fix::tidy;
use crate::diagnostics::diagnostic::{Diagnostic, Purpose, QuickFix};
use crate::edit::verify::Verified;
use crate::model::document::Document;

/// As many as can be applied at once of the fixes that keep the language and lose nothing, and
/// their number. `None` if there is none. The diagnostics are in text order, and so are the edits of
/// each fix, of which there is at least one.
pub fn safe_fixes(document: &Document, diagnostics: &[Diagnostic]) -> Option<(Verified, usize)> {
    /// How many are tried one by one, if all together do not verify.
    const MAX_TRIES: usize = 20;
    document.ensure_whole().ok().filter(|()| document.is_editable())?;
    let mut fixes: Vec<&QuickFix> = Vec::new();
    let mut end = 0;
    for diagnostic in diagnostics {
        let safe = diagnostic.fixes.iter().find(|fix| fix.purpose == Purpose::Tidy);
        if let Some(fix) = safe.filter(|fix| end <= fix.edits[0].span.start) {
            end = fix.edits[fix.edits.len() - 1].span.end;
            fixes.push(fix);
        }
    }
    if fixes.is_empty() {
        return None;
    }
    let all = fixes.iter().flat_map(|fix| fix.edits.iter().cloned()).collect();
    if let Ok(verified) = tidy(document, all) {
        return Some((verified, fixes.len()));
    }
    let one = fixes.iter().take(MAX_TRIES).find_map(|fix| tidy(document, fix.edits.clone()).ok());
    Some((one?, 1))
}
