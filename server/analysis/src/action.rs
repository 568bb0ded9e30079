//! Things that the editor can offer to do.

use crate::{Diagnostic, Edit};

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum ActionKind {
    QuickFix,
    Rewrite,
}

#[derive(Clone, Debug, PartialEq, Eq)]
pub enum Change {
    Ready(Vec<Edit>),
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
