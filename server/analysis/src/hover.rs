//! What is shown under the pointer.

use crate::Span;

#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Hover {
    pub span: Span,
    /// The user's text that this is about.
    pub subject: String,
    /// What it is, in our words.
    pub summary: String,
    /// Labels of ours, with values that may hold the user's text.
    pub facts: Vec<(&'static str, String)>,
}

impl Hover {
    pub fn markdown(&self) -> String {
        let facts = self
            .facts
            .iter()
            .map(|(label, value)| format!("\n- **{label}**: {}", code_span(value)));
        format!("{}: {}\n{}", code_span(&self.subject), self.summary, facts.collect::<String>())
    }

    pub fn plain(&self) -> String {
        let facts = self.facts.iter().map(|(label, value)| format!("\n{label}: {value}"));
        format!("{}: {}{}", self.subject, self.summary, facts.collect::<String>())
    }
}

/// A Markdown code span that shows any one-line text as it is.
pub(crate) fn code_span(text: &str) -> String {
    let longest_run = text.split(|c| c != '`').map(str::len).max().unwrap_or(0);
    let (fence, pad) =
        ("`".repeat(longest_run + 1), if longest_run > 0 || text.is_empty() { " " } else { "" });
    format!("{fence}{pad}{}{pad}{fence}", text.replace(['\r', '\n'], " "))
}
