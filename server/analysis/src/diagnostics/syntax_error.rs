use sentential_syntax::ProblemKind;
use sentential_syntax::cfg::{Argument, DirectiveKind};

use super::RULES;
use crate::{Diagnostic, Document, Edit, Requirement};

pub(super) fn check(document: &Document) -> Option<Vec<Diagnostic>> {
    let file = &document.file;
    let mut found = Diagnostic::of_problems(&file.problems, ProblemKind::Syntax);
    let mut report = |argument: &Argument, complaint: Option<String>, known: Vec<&str>| {
        let diagnostic = complaint.map(|complaint| Diagnostic::new(argument.span, complaint));
        found.extend(diagnostic.map(|diagnostic| {
            match sentential_syntax::nearest(&argument.text, known) {
                Some(meant) => diagnostic.correction(
                    format!("Change to `{meant}`"),
                    vec![Edit::new(argument.span, meant)],
                ),
                None => diagnostic,
            }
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
        report(code, super::rule(&code.text).err(), RULES.iter().map(|rule| rule.code).collect());
    }
    Some(found)
}
