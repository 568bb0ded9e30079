use rustc_hash::FxHashSet;
use sentential_render::prose::code;
use sentential_syntax::ast::Name;
use sentential_syntax::quote;

use crate::diagnostics::diagnostic::Diagnostic;
use crate::diagnostics::idle_tokens;
use crate::model::grammar::lower::levels::skipped_names;
use crate::model::grammar::view::Rules;

pub(crate) fn check(rules: Rules) -> Vec<Diagnostic> {
    if let Some(modal) = rules.modal() {
        return idle_tokens::find(modal, rules);
    }
    let Some(Ok(lexing)) = rules.lexing() else { return Vec::new() };
    let info = |token: usize| &lexing.characters.model.nonterminals[lexing.kinds[token].root];
    let mut found = skipped_but_wanted(rules);
    for (token, example, winner) in lexing.lexer.shadowed() {
        let (loser, winner) = (info(token), info(winner));
        if loser.rules.is_empty() {
            continue;
        }
        let example = code(quote(&lexing.text_of(&example), '"'));
        let headline = format!(
            "the lexer never produces {}: an earlier token matches each of its texts",
            code(&loser.label)
        );
        let diagnostic = Diagnostic::new(loser.span, headline)
            .about([&loser.name])
            .note(format!("{example} is read as {}", code(&winner.label)));
        found.push(if winner.rules.is_empty() {
            diagnostic.help("a text that stands in a phrase wins over every rule; use the token there, or delete its rule")
        } else {
            diagnostic.related(winner.span, "this wins").help("of two matches of one length the first rule wins, so move this one up")
        });
    }
    found
}

fn skipped_but_wanted(rules: Rules) -> Vec<Diagnostic> {
    let mut skipped: FxHashSet<Name> = skipped_names(rules.file).collect();
    let mut found = Vec::new();
    for rule in rules.model.defined().flat_map(|n| &rules.model.nonterminals[n].rules) {
        for item in rules.file.rules[*rule].items() {
            if let Some(name) = item.nonterminal().filter(|name| skipped.remove(name)) {
                let name = &rules.file.names[name];
                let diagnostic = Diagnostic::new(
                    item.span,
                    format!("the parser never gets {}: it is skipped", code(name)),
                );
                found.push(
                    diagnostic.about([name]).help("take it out of the phrases, or do not skip it"),
                );
            }
        }
    }
    found
}
