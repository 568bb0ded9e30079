use sentential_render::prose::code;
use sentential_syntax::quote;

use crate::diagnostics::diagnostic::Diagnostic;
use crate::model::grammar::view::Rules;

pub(crate) fn check(rules: Rules) -> Vec<Diagnostic> {
    let Some(Ok(lexing)) = rules.lexing() else { return Vec::new() };
    let info = |token: usize| &lexing.characters.model.nonterminals[lexing.kinds[token].root];
    let mut found = Vec::new();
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
