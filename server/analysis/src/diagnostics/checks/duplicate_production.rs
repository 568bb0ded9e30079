use sentential_render::prose::code;
use sentential_syntax::Span;

use crate::diagnostics::diagnostic::Diagnostic;
use crate::model::document::Document;
use crate::model::grammar::model::Place;

pub(crate) fn check(document: &Document) -> Option<Vec<Diagnostic>> {
    let rules = document.rules()?;
    let report = |&(place, first): &(Place, Span)| {
        let rule = &rules.file.rules[place.rule];
        let head = rule.head_span().of(rules.text);
        let is_blank =
            rule.arrow == place.span || place.span.of(rules.text) == rules.file.style.bar;
        let what = if is_blank {
            "the empty alternative".to_owned()
        } else {
            code(rules.text_of(place.span))
        };
        Diagnostic::new(place.span, format!("{what} is already an alternative of {}", code(head)))
            .about([head.trim_start_matches('<').trim_end_matches('>')])
            .related(first, "first written here")
            .help("delete the repeat; it is counted once, so it makes no ambiguity")
            .safe_fix("Delete the repeated alternative", document.delete_alternative(place))
    };
    Some(rules.model.duplicates.iter().map(report).collect())
}
