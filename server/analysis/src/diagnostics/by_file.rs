//! The findings of a grammar that is made of several files, each in its own.

use sentential_render::prose::code;
use sentential_syntax::Part;

use super::diagnostic::Diagnostic;
use crate::model::document::Document;
use crate::model::settings::Severity;

/// Each other file that has findings comes after the file itself, which is `None`. The spans are
/// within each file, and so the marks and fixes that reach into another are dropped.
pub fn by_file(
    document: &Document,
    diagnostics: Vec<Diagnostic>,
) -> Vec<(Option<&Part>, Vec<Diagnostic>)> {
    let mut files: Vec<(Option<&Part>, Vec<Diagnostic>)> = vec![(None, Vec::new())];
    for mut diagnostic in diagnostics {
        let (part, span) = document.locate(diagnostic.span);
        diagnostic.span = span;
        diagnostic.related.retain(|(span, _)| document.locate(*span).0 == part);
        for (span, _) in &mut diagnostic.related {
            *span = document.locate(*span).1;
        }
        diagnostic
            .fixes
            .retain(|fix| part.is_none() && fix.edits.iter().all(|edit| document.owns(edit.span)));
        match files.iter_mut().find(|(known, _)| *known == part) {
            Some((_, found)) => found.push(diagnostic),
            None => files.push((part, vec![diagnostic])),
        }
    }
    files
}

/// For an editor, which shows one file's findings. Another file's errors bear on this one, and an
/// import's ambiguities show only from here. So those stand where that file is named.
pub fn own_findings(document: &Document, diagnostics: Vec<Diagnostic>) -> Vec<Diagnostic> {
    const MOST: usize = 10;
    let mut own = Vec::new();
    for (part, found) in by_file(document, diagnostics) {
        let Some(Part { file_name, span }) = part else {
            own = found;
            continue;
        };
        let stem = file_name.rsplit_once('.').map_or("", |(stem, _)| stem);
        let mut words =
            document.file.tokens.iter().map(|token| token.span).filter(|&span| document.owns(span));
        let place = words.find(|word| word.of(document.text()) == stem).unwrap_or_default();
        let matters = |one: &Diagnostic| one.severity == Severity::Error || one.code == "ambiguous";
        for one in found.into_iter().filter(matters).take(MOST) {
            let line = 1 + span.of(document.text())[..one.span.start].matches('\n').count();
            let headline = format!("in {}, line {line}: {}", code(file_name), one.headline);
            own.push(Diagnostic { span: place, headline, related: Vec::new(), ..one });
        }
    }
    own
}
