//! Findings in each output format.

pub mod csv;
pub mod human;
pub mod json;
pub mod lines;
pub mod sarif;

use std::collections::HashSet;

use ropey::Rope;
use sentential_analysis::Diagnostic;

/// One file's diagnostics, with what it takes to place them.
pub struct Findings {
    pub name: String,
    pub diagnostics: Vec<Diagnostic>,
    text: Rope,
}

impl Findings {
    pub fn new(name: &str, text: &str, diagnostics: Vec<Diagnostic>) -> Findings {
        Findings { name: name.to_owned(), diagnostics, text: Rope::from_str(text) }
    }

    /// Adds those that it lacks, from another reading of the same file.
    pub fn merge(&mut self, other: Findings) {
        let key = |one: &Diagnostic| (one.code, one.span, one.headline.clone());
        let known: HashSet<_> = self.diagnostics.iter().map(key).collect();
        self.diagnostics
            .extend(other.diagnostics.into_iter().filter(|one| !known.contains(&key(one))));
        self.diagnostics.sort_by_key(|one| one.span.start);
    }

    /// The line and column of an offset, from 1, in characters.
    fn position(&self, offset: usize) -> (usize, usize) {
        let line = self.text.byte_to_line(offset);
        (line + 1, self.text.byte_to_char(offset) - self.text.line_to_char(line) + 1)
    }
}
