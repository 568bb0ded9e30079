use super::unproductive_nonterminal::why;
use crate::{Diagnostic, Document};

pub(super) fn check(document: &Document) -> Option<Vec<Diagnostic>> {
    let cf = document.context_free()?;
    let start = Some(cf.grammar.start()).filter(|&start| !cf.plausibly_productive()[start])?;
    let info = &cf.model.nonterminals[start];
    let diagnostic = Diagnostic::new(
        info.span,
        format!("the language is empty: the start symbol {} derives no sentence", cf.name(start)),
    );
    Some(vec![
        diagnostic
            .about([&info.name])
            .note(why(cf, start))
            .help("add a base case: an alternative with only terminals, or ε"),
    ])
}
