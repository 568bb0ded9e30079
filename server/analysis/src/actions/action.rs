//! Things that the editor can offer to do.

use sentential_syntax::Edit;

use crate::diagnostics::diagnostic::Diagnostic;
use crate::edit::action_id::ActionId;
use crate::edit::verify::Verified;
use crate::model::input::Input;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum ActionKind {
    QuickFix,
    Rewrite,
    Inline,
    Extract,
}

#[derive(Clone, Debug, PartialEq, Eq)]
pub enum Change {
    Verified(Verified),
    /// It mends an error or picks another reading, and makes no claim about the language.
    Correction(Vec<Edit>),
    /// Too costly to compute before it is picked; the document resolves it by this identity.
    Deferred(ActionId),
}

#[derive(Clone, Debug)]
pub struct Action {
    pub title: String,
    pub kind: ActionKind,
    /// The diagnostic that it answers.
    pub diagnostic: Option<Diagnostic>,
    pub change: Change,
}

/// What a refactoring says of itself where it applies.
pub(super) struct Offer {
    pub title: String,
    /// The codes of the diagnostics that it is a quick fix for.
    pub answers: &'static [&'static str],
}

/// To verify an edit is to read the file again. In a longer text that waits until the edit is picked.
const MAX_EAGER_LENGTH: usize = 50_000;

pub(super) fn is_short(input: &Input) -> bool {
    input.text().len() <= MAX_EAGER_LENGTH
}
