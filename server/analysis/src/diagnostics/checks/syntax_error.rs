use sentential_syntax::ast::{Argument, DirectiveKind};
use sentential_syntax::{Edit, ProblemKind, nearest};

use crate::diagnostics::diagnostic::Diagnostic;
use crate::model::document::Document;
use crate::model::settings::Requirement;

pub(crate) fn check(document: &Document) -> Vec<Diagnostic> {
    let file = &document.file;
    let mut found = Diagnostic::of_problems(&file.problems, ProblemKind::Syntax);
    for argument in
        file.directives_of(DirectiveKind::Require).flat_map(|directive| &directive.arguments)
    {
        if let Err(complaint) = argument.text.parse::<Requirement>() {
            found.push(unknown_word(
                argument,
                complaint,
                Requirement::ALL.iter().map(|entry| entry.1),
            ));
        }
    }
    found
}

/// For an argument that is none of the known words, with a fix if one of them is near.
pub(crate) fn unknown_word<'a>(
    argument: &Argument,
    complaint: String,
    known: impl Iterator<Item = &'a str>,
) -> Diagnostic {
    let diagnostic = Diagnostic::new(argument.span, complaint);
    match nearest(&argument.text, known) {
        Some(meant) => diagnostic
            .correction(format!("Change to `{meant}`"), vec![Edit::new(argument.span, meant)]),
        None => diagnostic,
    }
}
