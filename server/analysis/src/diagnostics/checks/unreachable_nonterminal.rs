use sentential_syntax::ast::DirectiveKind;
use sentential_syntax::is_slip;
use sentential_theory::hierarchy::possibly_reachable;
use sentential_theory::{Nonterminal, Symbol, graph};

use crate::diagnostics::diagnostic::Diagnostic;
use crate::edit::intent::Intent;
use crate::model::document::Document;

pub(crate) fn check(document: &Document) -> Option<Vec<Diagnostic>> {
    let rules = document.rules()?;
    let model = rules.model;
    // Without `%start`, each regular definition may be wanted for itself.
    let all_count = document.regular.is_some()
        && rules.file.directives_of(DirectiveKind::Start).next().is_none();
    if all_count || model.nonterminals[model.start].rules.is_empty() {
        return None;
    }
    // What a syntax error or a typo cuts off is not a second mistake. A name that is merely similar
    // to an undefined one, and further than a slip away from it, gets no such excuse.
    let unread = rules.file.unread.iter().filter_map(|(name, _)| model.by_name.get(name).copied());
    let is_excused = |&&(wrong, meant): &&(Nonterminal, Option<Nonterminal>)| {
        meant.is_some_and(|meant| {
            is_slip(&model.nonterminals[wrong].name, &model.nonterminals[meant].name)
        })
    };
    let roots: Vec<Nonterminal> = rules
        .typos()
        .iter()
        .filter(is_excused)
        .filter_map(|typo| typo.1)
        .chain(unread)
        .chain([model.start])
        .collect();
    let reachable = match document.context_free() {
        _ if let Some(regular) = &document.regular => graph::reach(
            &regular.uses,
            roots.iter().flat_map(|&n| model.nonterminals[n].rules.clone()),
        ),
        Some(cf) => graph::reach(cf.uses(), roots.iter().map(|n| n.index())),
        None => {
            let seen = possibly_reachable(&model.productions, &roots);
            model.all().map(|n| seen.contains(&Symbol::N(n))).collect()
        }
    };
    model.defined().find(|n| !reachable[n.index()])?;
    let mut users = vec![None; model.nonterminals.0.len()];
    for production in &model.productions {
        let owner = production
            .head
            .iter()
            .find_map(|symbol| symbol.nonterminal())
            .map(|n| model.nonterminals[n].owner);
        for n in production
            .body
            .iter()
            .filter_map(|symbol| symbol.nonterminal())
            .filter(|&n| Some(n) != owner)
        {
            users[n.index()] = users[n.index()].or(owner);
        }
    }
    let set_start = document.directive_setter(DirectiveKind::Start, "start");
    let report = |n: Nonterminal| {
        let (info, name, start) = (&model.nonterminals[n], rules.name(n), rules.name(model.start));
        let diagnostic = Diagnostic::new(
            info.span,
            format!("{name} cannot be reached from the start symbol {start}"),
        )
        .about([&info.name]);
        match users[n.index()] {
            Some(user) => diagnostic
                .note(format!(
                    "it is used by {}, but only in rules that never apply",
                    rules.name(user)
                ))
                .help("use one of these rules from a reachable one, or delete them"),
            None => diagnostic
                .help(format!(
                    "use it in another rule, delete it, or make it the start with `%start {}`",
                    info.label
                ))
                .fix(
                    format!("Delete the rule for {name}"),
                    info.rules.iter().map(|&rule| document.delete_rule(rule)).collect(),
                    Intent::Delete(info.name.clone()),
                )
                .fix(
                    format!("Make {name} the start symbol"),
                    set_start(&info.label),
                    Intent::Start(info.name.clone()),
                ),
        }
    };
    Some(model.defined().filter(|n| !reachable[n.index()]).map(report).collect())
}
