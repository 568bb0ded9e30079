use sentential_syntax::ProblemKind;

use crate::{Diagnostic, Document};

pub(super) fn check(document: &Document) -> Option<Vec<Diagnostic>> {
    let too_large = document
        .regular
        .as_ref()
        .and(document.start_rule())
        .filter(|&rule| document.dfa_of(rule).is_some_and(|dfa| dfa.is_err()));
    let too_large = too_large.map(|_| {
        Diagnostic::new(document.start_span(), crate::rx::too_large("the automaton"))
            .help("parsing, FIRST, FOLLOW and the checks that need no DFA still work")
    });
    Some(
        Diagnostic::of_problems(&document.file.problems, ProblemKind::Limit)
            .into_iter()
            .chain(too_large)
            .collect(),
    )
}
