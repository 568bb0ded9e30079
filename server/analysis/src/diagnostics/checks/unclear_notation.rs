use sentential_render::prose::code;
use sentential_syntax::ast::DirectiveKind;
use sentential_syntax::{Edit, ProblemKind, Span, quote};

use crate::diagnostics::diagnostic::{Diagnostic, Purpose};
use crate::edit::intent::Intent;
use crate::model::document::Document;

/// What `ε` and `λ` of the Greek, Chinese, Japanese and Korean code pages look like in Windows-1252.
const GARBLED_EMPTY: [&str; 8] = ["å", "ë", "¦Å", "¦Ë", "ƒÃ", "ƒÉ", "¥å", "¥ë"];

pub(crate) fn check(document: &Document) -> Vec<Diagnostic> {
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
        .fix(
            "Read as a terminal",
            vec![Edit::new(span, format!("\"{written}\""))],
            Intent::SameRules,
        )
        .with_fix(
            "Read as the empty string",
            vec![Edit::new(span, "%empty")],
            Purpose::OtherReading,
        );
        found.push(diagnostic);
    }
    found.extend(foreign_moves(document));
    found
}

/// The first move on each symbol that `%alphabet` lacks.
fn foreign_moves(document: &Document) -> Vec<Diagnostic> {
    let declaration = document.file.directives_of(DirectiveKind::Alphabet).last();
    let (Some(automaton), Some(declaration)) = (document.automaton(), declaration) else {
        return Vec::new();
    };
    let mut found = Vec::new();
    for (&t, &span) in &automaton.foreign {
        let text = &automaton.letters[t.index()].text;
        let is_word = text.chars().all(char::is_alphanumeric);
        let spelled = if is_word { text.clone() } else { quote(text, '"') };
        let symbol = code(text);
        let end = Span::at(declaration.arguments[declaration.arguments.len() - 1].span.end);
        let diagnostic = Diagnostic::new(
            span,
            format!("{symbol} is not in the alphabet, so the moves that read it are left out"),
        )
        .related(declaration.span, "the alphabet")
        .help("add it to `%alphabet`, or correct the move")
        .correction(
            format!("Add {symbol} to the alphabet"),
            vec![Edit::new(end, format!(" {spelled}"))],
        );
        found.push(diagnostic);
    }
    found
}
