use sentential_render::prose::code;
use sentential_syntax::{Edit, quote};

use crate::diagnostics::diagnostic::Diagnostic;
use crate::edit::intent::Intent;
use crate::language::claims::{sentence_claims, without_ignored_spaces};
use crate::model::document::Document;

pub(crate) fn check(document: &Document) -> Vec<Diagnostic> {
    let claims = sentence_claims(document);
    if claims.is_empty() {
        return Vec::new();
    }
    let tokeniser = document.alphabet().tokeniser();
    let mut found = Vec::new();
    for claim in claims {
        let Some(read) = without_ignored_spaces(document, &tokeniser, &claim.sentence) else {
            continue;
        };
        let headline = format!(
            "this is read as {}, without its spaces, which the language does not have",
            code(&read)
        );
        let diagnostic = Diagnostic::new(claim.words, headline)
            .help("leave the spaces out; or put the sentence in quotes, where they count")
            .fix(
                "Leave the spaces out",
                vec![Edit::new(claim.words, quote(&read, '"'))],
                Intent::SameRules,
            );
        found.push(diagnostic);
    }
    found
}
