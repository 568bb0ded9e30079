//! One finding.

use sentential_render::prose::{listed, shortened};
use sentential_syntax::{Edit, Problem, ProblemKind, Span};

use crate::edit::action_id::ActionId;
use crate::edit::intent::Intent;
use crate::model::settings::Severity;

/// Its edits reach the user only as an [`Action`](Action), which is where they are verified.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct QuickFix {
    pub title: String,
    pub(crate) edits: Vec<Edit>,
    pub(crate) purpose: Purpose,
}

#[derive(Clone, Debug, PartialEq, Eq)]
pub(crate) enum Purpose {
    /// It keeps the rules and loses nothing that the user meant, so `check --fix` may apply it.
    Tidy,
    Edit(Intent),
    /// It picks a reading of an unclear text other than the one taken.
    OtherReading,
    /// It has a lexer cut the text, which may change the language in ways that no few examples show.
    AddLexer,
    /// It mends what could not be read as it stands.
    Correction,
}

impl QuickFix {
    pub(crate) fn is_verified(&self) -> bool {
        matches!(self.purpose, Purpose::Tidy | Purpose::Edit(_))
    }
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
    /// It depends on a part whose meaning is not known.
    pub is_conditional: bool,
    /// What tells it from the others of its code and symbol, where the headline may vary. A finding
    /// that stands for several faults has one for each. Most are filled in only for a baseline.
    pub(crate) essences: Vec<String>,
    /// It is `info` where others of its code are warnings.
    pub(crate) is_advice: bool,
    /// The fixes that are computed only when picked, each with its title.
    pub(crate) actions: Vec<(String, ActionId)>,
}

impl Diagnostic {
    /// The registry fills in the code and the severity.
    pub(crate) fn new(span: Span, headline: impl Into<String>) -> Diagnostic {
        Diagnostic {
            code: "",
            severity: Severity::Info,
            span,
            headline: headline.into(),
            symbols: Vec::new(),
            related: Vec::new(),
            notes: Vec::new(),
            help: None,
            fixes: Vec::new(),
            is_conditional: false,
            essences: Vec::new(),
            is_advice: false,
            actions: Vec::new(),
        }
    }

    pub(crate) fn of_problems(problems: &[Problem], kind: ProblemKind) -> Vec<Diagnostic> {
        let mut found = Vec::new();
        for problem in problems.iter().filter(|problem| problem.kind == kind) {
            let headline = shortened(&problem.message, 300);
            let mut diagnostic = Diagnostic::new(problem.span, headline);
            diagnostic.help.clone_from(&problem.help);
            for (index, fix) in problem.fixes.iter().enumerate() {
                let purpose = match (kind, index) {
                    (ProblemKind::Unclear, 0) => Purpose::Edit(Intent::SameRules),
                    (ProblemKind::Unclear, _) => Purpose::OtherReading,
                    _ => Purpose::Correction,
                };
                diagnostic = diagnostic.with_fix(&fix.title, fix.edits.clone(), purpose);
            }
            found.push(diagnostic);
        }
        found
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

    /// Says that it depends on these opaque parts, if there are any.
    pub(crate) fn depending_on(mut self, parts: impl IntoIterator<Item = String>) -> Diagnostic {
        let parts = listed(parts, 3, "and");
        if !parts.is_empty() {
            self.notes.push(format!("this depends on {parts}, whose meaning is not known"));
            self.is_conditional = true;
            self.is_advice = true;
        }
        self
    }

    pub(crate) fn help(self, help: impl Into<String>) -> Diagnostic {
        Diagnostic { help: Some(help.into()), ..self }
    }

    /// Adds nothing if there are no edits.
    pub(crate) fn with_fix(
        mut self,
        title: impl Into<String>,
        edits: Vec<Edit>,
        purpose: Purpose,
    ) -> Diagnostic {
        if !edits.is_empty() {
            self.fixes.push(QuickFix { title: title.into(), edits, purpose });
        }
        self
    }

    pub(crate) fn fix(
        self,
        title: impl Into<String>,
        edits: Vec<Edit>,
        intent: Intent,
    ) -> Diagnostic {
        self.with_fix(title, edits, Purpose::Edit(intent))
    }

    pub(crate) fn safe_fix(self, title: impl Into<String>, edits: Vec<Edit>) -> Diagnostic {
        self.with_fix(title, edits, Purpose::Tidy)
    }

    pub(crate) fn correction(self, title: impl Into<String>, edits: Vec<Edit>) -> Diagnostic {
        self.with_fix(title, edits, Purpose::Correction)
    }

    /// What stays the same for as long as the finding does, wherever its lines move.
    pub fn essences(&self) -> &[String] {
        if self.essences.is_empty() { std::slice::from_ref(&self.headline) } else { &self.essences }
    }

    /// All of it as one text.
    pub fn message(&self) -> String {
        let notes = self.notes.iter().flat_map(|note| ["\n", note]);
        let help = self.help.iter().flat_map(|help| ["\nhelp: ", help]);
        [self.headline.as_str()].into_iter().chain(notes).chain(help).collect::<Vec<_>>().concat()
    }
}
