//! Things that the editor can offer to do.

use sentential_syntax::{Edit, Span};

use crate::diagnostics::diagnostic::Diagnostic;
use crate::edit::verify::Verified;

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
    /// Too costly to compute before it is picked; the document resolves it by this name.
    Deferred(String),
}

#[derive(Clone, Debug)]
pub struct Action {
    pub title: String,
    pub kind: ActionKind,
    /// The diagnostic that it answers.
    pub diagnostic: Option<Diagnostic>,
    pub change: Change,
}

/// The verb and the span in the name of a deferred action on a part of the file.
pub(crate) fn parse_name(name: &str) -> Option<(&str, Span)> {
    let mut words = name.split(' ');
    Some((words.next()?, Span::new(words.next()?.parse().ok()?, words.next()?.parse().ok()?)))
}

/// An action's title, its name, and the diagnostics that it answers.
pub(crate) type Offer = (String, String, &'static [&'static str]);
