use indexmap::IndexSet;
use sentential_render::prose::listed;
use sentential_theory::Nonterminal;
use sentential_theory::graph::Components;

use crate::diagnostics::diagnostic::Diagnostic;
use crate::model::document::Document;
use crate::model::grammar::facts::ContextFree;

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

pub(crate) fn check(document: &Document) -> Option<Vec<Diagnostic>> {
    let cf = document.context_free()?;
    let (model, productive) = (cf.model, cf.plausibly_productive());
    model.defined().find(|&n| !productive[n])?;
    let of = |n: Nonterminal| {
        if productive[n] { Vec::new() } else { needs(cf, n).iter().map(|m| m.index()).collect() }
    };
    let edges: Vec<Vec<usize>> = model.all().map(of).collect();
    let components = Components::new(&edges);
    let mut users = vec![Vec::new(); edges.len()];
    edges
        .iter()
        .enumerate()
        .for_each(|(from, out)| out.iter().for_each(|&to| users[to].push(from)));

    // Only a group that needs nothing outside itself is a cause. The others follow from it.
    let mut blamed = vec![false; edges.len()];
    let mut found = Vec::new();
    for group in components.iter() {
        let is_cause =
            group.iter().all(|&i| edges[i].iter().all(|&to| components.of[to] == components.of[i]));
        let named = |indexes: &[usize]| {
            indexes
                .iter()
                .map(|&i| Nonterminal::new(i))
                .filter(|&n| !model.is_helper(n))
                .collect::<Vec<_>>()
        };
        let members = named(group);
        let Some(&n) = members
            .first()
            .filter(|&&n| is_cause && !productive[n] && !members.contains(&model.start))
        else {
            continue;
        };
        let mut affected = group.to_vec();
        group.iter().for_each(|&i| blamed[i] = true);
        let mut next = 0;
        while let Some(&i) = affected.get(next) {
            affected.extend(
                users[i].iter().filter(|&&user| !std::mem::replace(&mut blamed[user], true)),
            );
            next += 1;
        }
        let (all, others) = (named(&affected), named(&affected[group.len()..]));
        let verb = if members.len() == 1 { "derives" } else { "derive" };
        let diagnostic = Diagnostic::new(
            model.nonterminals[n].span,
            format!("{} {verb} no sentence", cf.names(members.iter().copied())),
        )
        .about(all.iter().map(|&n| &model.nonterminals[n].name))
        .note(why(cf, n))
        .note(
            (!others.is_empty())
                .then(|| format!("this also makes {} unproductive", cf.names(others))),
        )
        .help("add a base case: an alternative with only terminals, or ε");
        found.push(diagnostic);
    }
    Some(found)
}
