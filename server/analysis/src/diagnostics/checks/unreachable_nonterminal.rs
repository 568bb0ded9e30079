use sentential_syntax::ast::DirectiveKind;
use sentential_syntax::is_slip;
use sentential_theory::hierarchy::possibly_reachable;
use sentential_theory::{Nonterminal, Symbol, graph};

use crate::diagnostics::diagnostic::Diagnostic;
use crate::edit::intent::Intent;
use crate::model::grammar::model::Model;
use crate::model::grammar::view::Rules;

pub(crate) fn check(rules: Rules) -> Vec<Diagnostic> {
    let model = rules.model;
    // Without `%start`, each regular definition may be wanted for itself.
    let all_count = rules.regular.is_some() && !rules.file.has_directive(DirectiveKind::Start);
    if all_count || rules.start_rule().is_none() {
        return Vec::new();
    }
    let reachable = reachable_from(rules, &roots(rules));
    let unreachable: Vec<Nonterminal> = model.defined().filter(|n| !reachable[n.index()]).collect();
    if unreachable.is_empty() {
        return Vec::new();
    }
    let users = first_users(model);
    let set_start = rules.input.directive_setter(DirectiveKind::Start, "start");
    let mut found = Vec::new();
    for n in unreachable {
        let info = &model.nonterminals[n];
        let name = rules.name(n);
        let headline =
            format!("{name} cannot be reached from the start symbol {}", rules.name(model.start));
        let diagnostic = Diagnostic::new(info.span, headline).about([&info.name]);
        found.push(match users[n.index()] {
            Some(user) => diagnostic
                .note(format!(
                    "it is used by {}, but only in rules that never apply",
                    rules.name(user)
                ))
                .help("use one of these rules from a reachable one, or delete them"),
            None => {
                let deletions =
                    info.rules.iter().map(|&rule| rules.input.delete_rule(rule)).collect();
                diagnostic
                    .help(format!(
                        "use it in another rule, delete it, or make it the start with `%start {}`",
                        info.label
                    ))
                    .fix(
                        format!("Delete the rule for {name}"),
                        deletions,
                        Intent::Delete(info.name.clone()),
                    )
                    .fix(
                        format!("Make {name} the start symbol"),
                        set_start(&info.label),
                        Intent::Start(info.name.clone()),
                    )
            }
        });
    }
    found
}

/// What a syntax error or a typo cuts off is not a second mistake. A name that is merely similar
/// to an undefined one, and further than a slip away from it, gets no such excuse.
fn roots(rules: Rules) -> Vec<Nonterminal> {
    let model = rules.model;
    let mut roots = vec![model.start];
    for &(wrong, meant) in rules.typos() {
        roots.extend(meant.filter(|&meant| {
            is_slip(&model.nonterminals[wrong].name, &model.nonterminals[meant].name)
        }));
    }
    roots.extend(rules.file.unread.iter().filter_map(|(name, _)| model.by_name.get(name)));
    roots
}

/// By the index of each defined nonterminal.
fn reachable_from(rules: Rules, roots: &[Nonterminal]) -> Vec<bool> {
    let model = rules.model;
    // An intersection is lowered to its automaton, which no longer shows the definitions in it.
    if let Some(regular) = rules.regular {
        return graph::reach(
            &regular.uses,
            roots.iter().flat_map(|&n| model.nonterminals[n].rules.clone()),
        );
    }
    if let Some(cf) = rules.context_free() {
        return graph::reach(cf.uses(), roots.iter().map(|n| n.index()));
    }
    let seen = possibly_reachable(&model.productions, roots);
    model.all().map(|n| seen.contains(&Symbol::N(n))).collect()
}

/// For each nonterminal, the first other one in whose rule it stands.
fn first_users(model: &Model) -> Vec<Option<Nonterminal>> {
    let mut users = vec![None; model.nonterminals.0.len()];
    for production in &model.productions {
        let head = production.head.iter().find_map(|symbol| symbol.nonterminal());
        let owner = head.map(|n| model.nonterminals[n].owner);
        for n in production.body.iter().filter_map(|symbol| symbol.nonterminal()) {
            if Some(n) != owner && users[n.index()].is_none() {
                users[n.index()] = owner;
            }
        }
    }
    users
}
