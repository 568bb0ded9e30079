use sentential_syntax::ProblemKind;

use crate::{Diagnostic, Document, Edit};

/// What `ε` and `λ` of the Greek, Chinese, Japanese and Korean code pages look like in Windows-1252.
const GARBLED_EMPTY: [&str; 8] = ["å", "ë", "¦Å", "¦Ë", "ƒÃ", "ƒÉ", "¥å", "¥ë"];

pub(super) fn check(document: &Document) -> Option<Vec<Diagnostic>> {
    let mut found = Diagnostic::of_problems(&document.file.problems, ProblemKind::Unclear);
    let alternatives = document
        .file
        .rules
        .iter()
        .filter(|_| document.settings.ascii)
        .flat_map(|rule| &rule.alternatives);
    for span in alternatives
        .map(|alternative| alternative.span)
        .filter(|span| GARBLED_EMPTY.contains(&span.of(document.text())))
    {
        let written = span.of(document.text());
        let diagnostic = Diagnostic::new(
            span,
            format!(
                "the file is read as Windows-1252, so this is `{written}`, but in another code \
                 page it is `ε` or `λ`"
            ),
        )
        .help("save the file as UTF-8")
        .fix("Read as a terminal", vec![Edit::new(span, format!("\"{written}\""))])
        .fix("Read as the empty string", vec![Edit::new(span, "%empty")]);
        found.push(diagnostic);
    }
    Some(found)
}
