use sentential_syntax::cfg::quote;

use crate::edit::Intent;
use crate::prose::code;
use crate::{Diagnostic, Document, Edit};

pub(super) fn check(document: &Document) -> Option<Vec<Diagnostic>> {
    let claims = document.sentence_claims();
    claims.first()?;
    let tokeniser = document.alphabet().tokeniser();
    let mut found = Vec::new();
    for claim in claims {
        let Some(read) = document.without_ignored_spaces(&tokeniser, &claim.sentence) else {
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
    Some(found)
}
