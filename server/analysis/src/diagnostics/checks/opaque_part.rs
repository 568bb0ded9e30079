use sentential_render::prose::{code, shortened};
use sentential_syntax::Span;

use crate::diagnostics::diagnostic::Diagnostic;
use crate::model::grammar::view::Rules;

pub(crate) fn check(rules: Rules) -> Vec<Diagnostic> {
    let report = |span: Span, cause: &str, is_terminal: bool| {
        let words: Vec<&str> = span.of(rules.text).split_whitespace().collect();
        let text = code(shortened(&words.join(" "), 60));
        let (note, help) = if is_terminal {
            (
                "it counts as one terminal of its own, and the rest is analysed",
                "for an exact answer, write rules or a class in its place",
            )
        } else if rules.file.recogniser.is_some() {
            (
                "it is not run; a finding that depends on it says so, and is only advice",
                "allow this finding once the code is known to be right",
            )
        } else {
            (
                "it is taken to allow every match, and the rest is analysed",
                "for an exact answer, write the expression without it",
            )
        };
        let rule = rules.file.rule_at(span.start).map(|(index, _)| rules.file.rule_name(index));
        Diagnostic::new(span, format!("{text} {cause}"))
            .about(rule)
            .note(note.to_owned())
            .help(help)
    };
    let mut found: Vec<Diagnostic> = rules
        .file
        .opaque
        .iter()
        .map(|part| report(part.span, part.cause, part.terminal.is_some()))
        .collect();
    for exception in rules.levels().flat_map(|level| &level.model.opaque_exceptions) {
        found.push(report(exception.span, exception.cause, true));
    }
    found
}
