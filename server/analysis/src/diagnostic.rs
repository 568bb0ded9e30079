//! One finding.

use sentential_syntax::{Problem, ProblemKind};

use crate::{Edit, Span};

#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub enum Severity {
    Error,
    Warning,
    Info,
}

impl Severity {
    pub fn name(self) -> &'static str {
        match self {
            Severity::Error => "error",
            Severity::Warning => "warning",
            Severity::Info => "info",
        }
    }
}

#[derive(Clone, Debug, PartialEq, Eq)]
pub struct QuickFix {
    pub title: String,
    pub edits: Vec<Edit>,
    /// It keeps the language and loses nothing that the user meant, so `check --fix` may apply it.
    pub safe: bool,
}

#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Diagnostic {
    pub code: &'static str,
    pub severity: Severity,
    pub span: Span,
    /// One line.
    pub headline: String,
    /// The nonterminals that it is about, the main one first. `%allow` can name any of them.
    pub symbols: Vec<String>,
    pub related: Vec<(Span, String)>,
    /// The cause and the example. A note of several lines is a drawing.
    pub notes: Vec<String>,
    /// The way out.
    pub help: Option<String>,
    pub fixes: Vec<QuickFix>,
    /// The titles and names of fixes that are computed only when picked.
    pub(crate) actions: Vec<(String, String)>,
}

impl Diagnostic {
    /// The registry fills in the code and the severity.
    pub(crate) fn new(span: Span, headline: impl Into<String>) -> Diagnostic {
        let (symbols, related, notes, help, fixes, actions) = Default::default();
        Diagnostic {
            code: "",
            severity: Severity::Info,
            span,
            headline: headline.into(),
            symbols,
            related,
            notes,
            help,
            fixes,
            actions,
        }
    }

    pub(crate) fn of_problems(problems: &[Problem], kind: ProblemKind) -> Vec<Diagnostic> {
        let convert = |problem: &Problem| Diagnostic {
            help: problem.help.clone(),
            fixes: problem
                .fixes
                .iter()
                .map(|fix| QuickFix {
                    title: fix.title.clone(),
                    edits: fix.edits.clone(),
                    safe: false,
                })
                .collect(),
            ..Diagnostic::new(problem.span, crate::prose::shortened(&problem.message, 300))
        };
        problems.iter().filter(|problem| problem.kind == kind).map(convert).collect()
    }

    pub(crate) fn about(
        mut self,
        symbols: impl IntoIterator<Item = impl Into<String>>,
    ) -> Diagnostic {
        self.symbols.extend(symbols.into_iter().map(Into::into));
        self
    }

    pub(crate) fn related(mut self, span: Span, label: impl Into<String>) -> Diagnostic {
        self.related.push((span, label.into()));
        self
    }

    pub(crate) fn note(mut self, note: impl Into<Option<String>>) -> Diagnostic {
        self.notes.extend(note.into());
        self
    }

    pub(crate) fn help(self, help: impl Into<String>) -> Diagnostic {
        Diagnostic { help: Some(help.into()), ..self }
    }

    pub(crate) fn fix(mut self, title: impl Into<String>, edits: Vec<Edit>) -> Diagnostic {
        self.fixes.extend((!edits.is_empty()).then(|| QuickFix {
            title: title.into(),
            edits,
            safe: false,
        }));
        self
    }

    pub(crate) fn safe_fix(mut self, title: impl Into<String>, edits: Vec<Edit>) -> Diagnostic {
        self.fixes.extend((!edits.is_empty()).then(|| QuickFix {
            title: title.into(),
            edits,
            safe: true,
        }));
        self
    }

    /// All of it as one text.
    pub fn message(&self) -> String {
        let notes = self.notes.iter().flat_map(|note| ["\n", note]);
        let help = self.help.iter().flat_map(|help| ["\nhelp: ", help]);
        [self.headline.as_str()].into_iter().chain(notes).chain(help).collect::<Vec<_>>().concat()
    }
}
