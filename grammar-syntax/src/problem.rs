//! What a reader has to say about a text.

use crate::{Edit, Span};

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum ProblemKind {
    Syntax,
    /// The text has two plausible readings, and the likelier was taken.
    Unclear,
    Limit,
    /// It is read, but the tool that owns the format would refuse it.
    Rejected,
}

#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Fix {
    pub title: String,
    pub edits: Vec<Edit>,
}

#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Problem {
    pub kind: ProblemKind,
    pub span: Span,
    pub message: String,
    pub help: Option<String>,
    /// For an unclear text, the first pins the reading that was taken.
    pub fixes: Vec<Fix>,
}

impl Problem {
    fn new(kind: ProblemKind, span: Span, message: String) -> Problem {
        Problem { kind, span, message, help: None, fixes: Vec::new() }
    }

    pub fn syntax(span: Span, message: impl Into<String>) -> Problem {
        Problem::new(ProblemKind::Syntax, span, message.into())
    }

    pub fn unclear(span: Span, message: impl Into<String>) -> Problem {
        Problem::new(ProblemKind::Unclear, span, message.into())
    }

    pub fn limit(span: Span, message: impl Into<String>) -> Problem {
        Problem::new(ProblemKind::Limit, span, message.into())
    }

    pub fn rejected(span: Span, message: impl Into<String>) -> Problem {
        Problem::new(ProblemKind::Rejected, span, message.into())
    }

    pub fn help(self, help: impl Into<String>) -> Problem {
        Problem { help: Some(help.into()), ..self }
    }

    pub fn fix(self, title: impl Into<String>, span: Span, text: impl Into<String>) -> Problem {
        self.fix_all(title, vec![Edit::new(span, text)])
    }

    pub fn fix_all(mut self, title: impl Into<String>, edits: Vec<Edit>) -> Problem {
        self.fixes.push(Fix { title: title.into(), edits });
        self
    }
}

/// What was read, or the problem that ended the reading.
pub(crate) type Parsed<T> = Result<T, Box<Problem>>;
