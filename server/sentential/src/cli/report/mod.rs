//! Findings in each output format.

pub mod csv;
pub mod human;
pub mod identity;
pub mod json;
pub mod lines;
mod paths;
pub mod sarif;

use std::collections::{HashMap, HashSet};

use ropey::Rope;
use sentential_analysis::{Diagnostic, Document, ReadyFix, Span, ready_fixes};

/// Each fix is verified by reading the file again, so only this many findings of a file get theirs.
const MAX_FIXED: usize = 100;

type Key = (&'static str, Span, String);

fn key(diagnostic: &Diagnostic) -> Key {
    (diagnostic.code, diagnostic.span, diagnostic.headline.clone())
}

/// One file's diagnostics, with what it takes to place them.
pub struct Findings {
    pub name: String,
    pub diagnostics: Vec<Diagnostic>,
    text: Rope,
    fixes: HashMap<Key, Vec<ReadyFix>>,
}

impl Findings {
    pub fn new(name: &str, text: &str, diagnostics: Vec<Diagnostic>) -> Findings {
        Findings {
            name: name.to_owned(),
            diagnostics,
            text: Rope::from_str(text),
            fixes: HashMap::new(),
        }
    }

    pub fn find_fixes(&mut self, document: &Document) {
        let fixable = self.diagnostics.iter().filter(|diagnostic| !diagnostic.fixes.is_empty());
        for diagnostic in fixable.take(MAX_FIXED) {
            self.fixes.insert(key(diagnostic), ready_fixes(document, diagnostic));
        }
    }

    fn fixes_of(&self, diagnostic: &Diagnostic) -> &[ReadyFix] {
        self.fixes.get(&key(diagnostic)).map_or(&[], Vec::as_slice)
    }

    /// Adds those that it lacks, from another reading of the same file.
    pub fn merge(&mut self, other: Findings) {
        self.fixes.extend(other.fixes);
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
