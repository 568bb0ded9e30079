use indexmap::IndexSet;
use sentential_render::prose::listed;
use sentential_theory::Nonterminal;
use sentential_theory::graph::Components;

use crate::diagnostics::diagnostic::Diagnostic;
use crate::model::grammar::view::ContextFree;

/// The unproductive nonterminals in the bodies of `n`.
fn needs(cf: ContextFree, n: Nonterminal) -> Vec<Nonterminal> {
    let used = cf.grammar.bodies(n).flatten().filter_map(|symbol| symbol.nonterminal());
    used.filter(|&m| !cf.plausibly_productive()[m]).collect()
}

pub(crate) fn why(cf: ContextFree, n: Nonterminal) -> String {
    let needed: IndexSet<Nonterminal> = needs(cf, n).into_iter().collect();
    match (needed.len(), needed.contains(&n)) {
        (1, true) => format!("every alternative uses {} again, so no derivation ends", cf.name(n)),
        _ => format!(
            "every alternative needs {}, from which no derivation ends",
            listed(needed.into_iter().map(|m| cf.name(m)), 6, "or")
        ),
    }
}

/// Only a group that needs nothing outside itself is a cause. The others follow from one, and are
/// named in its finding.
pub(crate) fn check(cf: ContextFree) -> Vec<Diagnostic> {
    let model = cf.model;
    let productive = cf.plausibly_productive();
    if model.defined().all(|n| productive[n]) {
        return Vec::new();
    }
    let mut edges = vec![Vec::new(); model.nonterminals.0.len()];
    let mut users = edges.clone();
    for n in model.all().filter(|&n| !productive[n]) {
        for needed in needs(cf, n) {
            edges[n.index()].push(needed.index());
            users[needed.index()].push(n.index());
        }
    }
    let components = Components::new(&edges);
    let named = |indexes: &[usize]| -> Vec<Nonterminal> {
        indexes.iter().map(|&i| Nonterminal::new(i)).filter(|&n| !model.is_helper(n)).collect()
    };
    let mut is_blamed = vec![false; edges.len()];
    let mut found = Vec::new();
    for group in components.iter() {
        let is_cause =
            group.iter().all(|&i| edges[i].iter().all(|&to| components.of[to] == components.of[i]));
        let members = named(group);
        // An unproductive start is reported as an empty language.
        if is_cause
            && members.first().is_some_and(|&n| !productive[n])
            && !members.contains(&model.start)
        {
            found.push(report(cf, &members, &named(&consequences(group, &users, &mut is_blamed))));
        }
    }
    found
}

/// What needs the group, directly or not, and has not been blamed on an earlier one. Nearest first.
fn consequences(group: &[usize], users: &[Vec<usize>], is_blamed: &mut [bool]) -> Vec<usize> {
    let mut affected = group.to_vec();
    for &member in group {
        is_blamed[member] = true;
    }
    let mut next = 0;
    while let Some(&needed) = affected.get(next) {
        for &user in &users[needed] {
            if !is_blamed[user] {
                is_blamed[user] = true;
                affected.push(user);
            }
        }
        next += 1;
    }
    affected.split_off(group.len())
}

fn report(cf: ContextFree, members: &[Nonterminal], others: &[Nonterminal]) -> Diagnostic {
    let verb = if members.len() == 1 { "derives" } else { "derive" };
    let headline = format!("{} {verb} no sentence", cf.names(members.iter().copied()));
    Diagnostic::new(cf.model.nonterminals[members[0]].span, headline)
        .about(members.iter().chain(others).map(|&n| &cf.model.nonterminals[n].name))
        .note(why(cf, members[0]))
        .note(
            (!others.is_empty()).then(|| {
                format!("this also makes {} unproductive", cf.names(others.iter().copied()))
            }),
        )
        .help("add a base case: an alternative with only terminals, or ε")
}
