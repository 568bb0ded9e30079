//! The other ways in which a file could have been read.

use sentential_syntax::ast::{DirectiveKind, FileKind, Notation};
use sentential_syntax::{ProblemKind, apply_edits, line_end_of};

use crate::model::document::Document;

/// A longer file is no exercise, and reading it again would take time.
const MAX_LENGTH: usize = 10_000;
const MAX_DOUBTS: usize = 4;

pub(super) struct OtherReading {
    /// What the user would do to get it.
    pub way: String,
    pub document: Document,
}

/// Those that the warnings offer, and then the notations that nothing has ruled out.
pub(super) fn other_readings(document: &Document) -> Vec<OtherReading> {
    let text = document.text();
    if text.len() > MAX_LENGTH || !document.is_editable() {
        return Vec::new();
    }
    let mut texts = Vec::new();
    let doubts =
        document.file.problems.iter().filter(|problem| problem.kind == ProblemKind::Unclear);
    for fix in doubts.take(MAX_DOUBTS).flat_map(|problem| problem.fixes.iter().skip(1)) {
        texts.push((format!("the fix \"{}\"", fix.title), apply_edits(text, &fix.edits)));
    }
    let is_pinned = document.file.has_directive(DirectiveKind::Notation)
        || document.settings.notation.is_some();
    let notations: &[Notation] = match document.kind {
        _ if is_pinned => &[],
        FileKind::Regular => &[Notation::Textbook, Notation::Posix],
        FileKind::Grammar if document.format.guesses() => &Notation::ALL,
        _ => &[],
    };
    for notation in notations.iter().filter(|&&notation| notation != document.file.notation) {
        let pin = format!("%notation {}", notation.name());
        texts.push((format!("`{pin}`"), format!("{pin}{}{text}", line_end_of(text))));
    }
    let read =
        |(way, text): (String, String)| OtherReading { way, document: document.same_but(&text) };
    texts.into_iter().map(read).collect()
}
