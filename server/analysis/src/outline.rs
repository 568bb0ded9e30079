//! What an editor shows of a document's structure.

use crate::Span;

/// A named thing and one place that defines it.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Definition {
    pub name: String,
    pub detail: String,
    pub name_span: Span,
    pub span: Span,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Occurrence {
    pub span: Span,
    pub defines: bool,
}

/// How a piece of text was read.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Colour {
    Definition,
    Nonterminal,
    Terminal,
    Class,
    Empty,
    Operator,
    Directive,
    Comment,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum CompletionKind {
    Nonterminal,
    Terminal,
    Keyword,
}

#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Completion {
    pub text: String,
    pub kind: CompletionKind,
    pub detail: String,
}

/// A document's verdicts in a few words, for a status line.
#[derive(Clone, Debug, PartialEq, Eq, serde::Serialize)]
pub struct Status {
    pub notation: &'static str,
    pub level: u8,
    /// `ambiguous`, `unambiguous` or `unknown`. `None` where it does not apply, or is not known yet.
    pub verdict: Option<&'static str>,
}
