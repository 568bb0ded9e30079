//! What every analysis starts from.

use sentential_render::prose::{code, shortened};
use sentential_syntax::ast::FileKind;
use sentential_syntax::{Editing, Span, Syntax};
use sentential_theory::{Budget, Cancel};

use super::settings::Settings;

/// A text with its tree, the settings that it is analysed under, and the flag that ends its searches.
#[derive(Clone)]
pub struct Input {
    pub(crate) syntax: Syntax,
    pub(crate) settings: Settings,
    pub(crate) cancel: Cancel,
}

impl std::ops::Deref for Input {
    type Target = Syntax;

    fn deref(&self) -> &Syntax {
        &self.syntax
    }
}

impl Input {
    /// A budget of `steps` times the effort.
    pub(crate) fn budget(&self, steps: u64) -> Budget {
        Budget::new(steps.saturating_mul(self.settings.effort), &self.cancel)
    }

    /// How much of its budget the running search has spent.
    pub fn percent_searched(&self) -> u8 {
        self.cancel.percent_done()
    }

    pub fn is_editable(&self) -> bool {
        self.format.editing == Editing::InPlace
    }

    /// Whether a part of the file is a test that is not decided, and so is taken to hold.
    pub(crate) fn has_conditions(&self) -> bool {
        self.conditions().next().is_some()
    }

    /// The text of each such part, within a message.
    pub(crate) fn conditions(&self) -> impl Iterator<Item = String> {
        let parts = self.file.opaque.iter().filter(|part| part.terminal.is_none());
        parts.map(|part| self.excerpt(part.span))
    }

    /// A short form of the text, within a message.
    pub(crate) fn excerpt(&self, span: Span) -> String {
        let written = span.of(self.text());
        let lines: Vec<&str> = written.lines().take(60).map(str::trim).collect();
        code(shortened(&if lines.len() > 1 { lines.join(" ") } else { written.to_owned() }, 60))
    }

    /// Whether it holds regular definitions or a pattern, even if they could not be read.
    pub(crate) fn is_regular_definition(&self) -> bool {
        self.kind == FileKind::Regular
    }
}
