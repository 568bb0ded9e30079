use sentential_syntax::ast::{Argument, DirectiveKind};
use sentential_syntax::{Edit, ProblemKind, nearest};

use crate::diagnostics::diagnostic::Diagnostic;
use crate::diagnostics::registry::{RULES, rule_for};
use crate::model::document::Document;
use crate::model::settings::Requirement;

pub(crate) fn check(document: &Document) -> Option<Vec<Diagnostic>> {
    let file = &document.file;
    let mut found = Diagnostic::of_problems(&file.problems, ProblemKind::Syntax);
    let mut report =
        |argument: &Argument, complaint: Option<String>, known: Vec<&str>| {
            let diagnostic = complaint.map(|complaint| Diagnostic::new(argument.span, complaint));
            found.extend(diagnostic.map(|diagnostic| match nearest(&argument.text, known) {
                Some(meant) => diagnostic.correction(
                    format!("Change to `{meant}`"),
                    vec![Edit::new(argument.span, meant)],
                ),
                None => diagnostic,
            }));
        };
    for argument in
        file.directives_of(DirectiveKind::Require).flat_map(|directive| &directive.arguments)
    {
        report(
            argument,
            argument.text.parse::<Requirement>().err(),
            Requirement::ALL.iter().map(|entry| entry.1).collect(),
        );
    }
    for code in file.directives_of(DirectiveKind::Allow).map(|directive| &directive.arguments[0]) {
        report(code, rule_for(&code.text).err(), RULES.iter().map(|rule| rule.code).collect());
    }
    Some(found)
}
