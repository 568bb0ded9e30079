use sentential_syntax::ProblemKind;
use sentential_theory::Exhausted;

use crate::diagnostics::diagnostic::Diagnostic;
use crate::model::document::Document;
use crate::model::regular::expressions::too_large;

pub(crate) fn check(document: &Document) -> Vec<Diagnostic> {
    let mut found = Diagnostic::of_problems(&document.file.problems, ProblemKind::Limit);
    let dfa = document.definitions().and_then(|all| all.dfa_of(all.start_rule()?));
    if let Some(Err(Exhausted)) = dfa {
        let help = "parsing, FIRST, FOLLOW and the checks that need no DFA still work";
        found.push(Diagnostic::new(document.start_span(), too_large("the automaton")).help(help));
    }
    found
}
