use super::unproductive_nonterminal::why;
use crate::{Diagnostic, Document};

pub(super) fn check(document: &Document) -> Option<Vec<Diagnostic>> {
    if let Some(automaton) = document.automaton.as_ref().filter(|_| document.file.is_whole()) {
        let by_stack = matches!(
            automaton.machine.kind,
            sentential_theory::machine::Kind::Pushdown { by_empty_stack: true, .. }
        );
        let is_typo = (0..automaton.states.len())
            .any(|state| super::undefined_state::is_undefined(automaton, state));
        let [_, alive] = automaton.machine.nfa().useful();
        let is_empty =
            !is_typo && !by_stack && automaton.machine.starts.iter().all(|&start| !alive[start]);
        let diagnostic = Diagnostic::new(
            document.start_span(),
            "the language is empty: no moves lead from the start to a final state",
        );
        return is_empty.then(|| {
            vec![diagnostic.help("mark a final state with `%final`, or with `*` in a table")]
        });
    }
    let cf = document.context_free()?;
    if document.regular.is_some() {
        let empty =
            cf.model.defined().filter(|&n| !cf.plausibly_productive()[n] && cf.file.is_whole());
        return Some(
            empty
                .map(|n| {
                    Diagnostic::new(
                        cf.model.nonterminals[n].span,
                        format!("{} matches no string", cf.name(n)),
                    )
                    .about([&cf.model.nonterminals[n].name])
                })
                .collect(),
        );
    }
    let start = Some(cf.grammar.start()).filter(|&start| !cf.plausibly_productive()[start])?;
    let info = &cf.model.nonterminals[start];
    let diagnostic = Diagnostic::new(
        info.span,
        format!("the language is empty: the start symbol {} derives no sentence", cf.name(start)),
    );
    Some(vec![
        diagnostic
            .about([&info.name])
            .note(why(cf, start))
            .help("add a base case: an alternative with only terminals, or ε"),
    ])
}
