use indexmap::IndexSet;

use crate::diagnostics::diagnostic::Diagnostic;
use crate::model::grammar::view::ContextFree;

pub(crate) fn check(cf: ContextFree) -> Vec<Diagnostic> {
    let mut found = Vec::new();
    for cycle in cf.loops(cf.cycles()) {
        let name = cf.name(cycle.head);
        if cf.model.is_helper(cycle.head) {
            let diagnostic = cf.loop_diagnostic(
                &cycle,
                format!(
                    "{name} repeats something that can be empty, so it can go round without \
                     reading anything"
                ),
            );
            found.push(diagnostic.help("make the repeated part non-empty"));
            continue;
        }
        let beside = cycle.chain.iter().flat_map(|&(id, at)| {
            cf.grammar[id].body.iter().enumerate().filter(move |(i, _)| *i != at)
        });
        let vanishing: IndexSet<_> =
            beside.filter_map(|(_, symbol)| symbol.nonterminal()).collect();
        let mut diagnostic = cf
            .loop_diagnostic(
                &cycle,
                format!("{name} derives itself, so whatever it derives has infinitely many trees"),
            )
            .note(
                (!vanishing.is_empty())
                    .then(|| format!("{} can be empty", cf.names(vanishing.iter().copied()))),
            );
        diagnostic = match (&cycle.chain[..], vanishing.is_empty()) {
            (&[(id, _)], true) if cf.grammar.alternatives(cycle.head).len() > 1 => {
                diagnostic.help("delete this alternative, which adds nothing").safe_fix(
                    "Delete the alternative",
                    cf.input.delete_alternative(cf.model.places[id.index()]),
                )
            }
            (_, true) => {
                diagnostic.help("these nonterminals all derive the same; merge them into one")
            }
            _ => diagnostic.help("let the recursive alternative always read something"),
        };
        found.push(diagnostic);
    }
    found
}
