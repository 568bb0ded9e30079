use sentential_syntax::ast::ItemKind;
use sentential_syntax::{Edit, Span};
use sentential_theory::{Symbol, useful};

use crate::diagnostics::diagnostic::Diagnostic;
use crate::model::grammar::view::ContextFree;

pub(crate) fn check(cf: ContextFree) -> Vec<Diagnostic> {
    let is_a_parser = cf.file.recogniser.as_ref().is_some_and(|one| !one.is_imported);
    let Some(index) = cf.start_rule().filter(|_| is_a_parser && cf.file.is_whole()) else {
        return Vec::new();
    };
    let (start, end) = (cf.model.start, cf.model.choices.end);
    let without_end = cf.grammar.restricted(|production| Some(Symbol::N(production.head)) != end);
    if !useful::productive(&without_end, &[])[start] {
        return Vec::new();
    }
    let (info, rule) = (&cf.model.nonterminals[start], &cf.file.rules[index]);
    let headline = format!("the start rule {} can end before the input does", cf.name(start));
    let diagnostic = Diagnostic::new(info.span, headline).about([&info.name]).note(
        "ANTLR then takes the part that fits, and passes over the rest without an error".to_owned(),
    );
    let is_used = cf.file.items().any(|item| item.kind == rule.head[0].kind);
    let has_end = rule.items().any(|item| item.kind == ItemKind::End);
    vec![match &rule.alternatives[..] {
        [only] if !is_used && !has_end => {
            let edit = Edit::new(Span::at(only.span.end), " EOF");
            diagnostic.help("end it with `EOF`").correction(
                "End the rule with `EOF`, which loses the inputs that go on",
                vec![edit],
            )
        }
        _ => {
            let mut name = format!("{}File", info.name);
            // A label may not have the name either, in whatever case.
            let text = cf.text.to_lowercase();
            while text.contains(&name.to_lowercase()) {
                name.push('_');
            }
            let line = format!("{name}: {} EOF;", info.name);
            let edit = cf.input.insert_after_rule(index, &line);
            diagnostic
                .help(format!("add the rule `{line}`, and start from that"))
                .correction(format!("Add the start rule `{name}`"), vec![edit])
        }
    }]
}
