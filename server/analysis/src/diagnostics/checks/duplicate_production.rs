use sentential_render::prose::code;
use sentential_syntax::Span;

use crate::diagnostics::diagnostic::Diagnostic;
use crate::model::grammar::model::Place;
use crate::model::grammar::view::Rules;

pub(crate) fn check(rules: Rules) -> Vec<Diagnostic> {
    let report = |&(place, first): &(Place, Span)| {
        let rule = &rules.file.rules[place.rule];
        let head = rule.head_span().of(rules.text);
        let is_blank = rule.arrow == place.span || rule.bars.binary_search(&place.span).is_ok();
        let what = if is_blank {
            "the empty alternative".to_owned()
        } else {
            code(rules.text_of(place.span))
        };
        Diagnostic::new(place.span, format!("{what} is already an alternative of {}", code(head)))
            .about([head.trim_start_matches('<').trim_end_matches('>')])
            .related(first, "first written here")
            .help(if rules.file.generator.counts_repeats && rules.file.recogniser.is_none() {
                "delete the repeat; the parser never takes it"
            } else {
                "delete the repeat; it is counted once, so it makes no ambiguity"
            })
            .safe_fix("Delete the repeated alternative", rules.input.delete_alternative(place))
    };
    rules.model.duplicates.iter().map(report).collect()
}
