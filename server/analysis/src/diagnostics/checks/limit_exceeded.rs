use sentential_syntax::ProblemKind;

use crate::diagnostics::diagnostic::Diagnostic;
use crate::model::document::Document;
use crate::model::regular::expressions::too_large;

pub(crate) fn check(document: &Document) -> Option<Vec<Diagnostic>> {
    let beyond_limits = document
        .regular
        .as_ref()
        .and(document.start_rule())
        .filter(|&rule| document.dfa_of(rule).is_some_and(|dfa| dfa.is_err()));
    let beyond_limits = beyond_limits.map(|_| {
        Diagnostic::new(document.start_span(), too_large("the automaton"))
            .help("parsing, FIRST, FOLLOW and the checks that need no DFA still work")
    });
    Some(
        Diagnostic::of_problems(&document.file.problems, ProblemKind::Limit)
            .into_iter()
            .chain(beyond_limits)
            .collect(),
    )
}
