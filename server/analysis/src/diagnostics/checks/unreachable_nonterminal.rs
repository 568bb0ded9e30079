use sentential_render::prose::code;
use sentential_syntax::ast::DirectiveKind;
use sentential_syntax::is_slip;
use sentential_theory::hierarchy::possibly_reachable;
use sentential_theory::{Nonterminal, Symbol, graph};

use crate::diagnostics::diagnostic::Diagnostic;
use crate::edit::intent::Intent;
use crate::model::grammar::lower::levels::{reached_names, skipped_names};
use crate::model::grammar::model::Model;
use crate::model::grammar::view::Rules;

pub(crate) fn check(rules: Rules) -> Vec<Diagnostic> {
    let model = rules.model;
    // Without `%start`, each regular definition may be wanted for itself.
    let all_count = rules.regular.is_some() && !rules.file.has_directive(DirectiveKind::Start);
    if all_count || rules.start_rule().is_none() {
        return Vec::new();
    }
    let entry_points = rules.other_entry_points();
    let roots = [roots(rules), entry_points.clone()].concat();
    let mut found = Vec::from_iter(other_entry_points(rules, &entry_points));
    // The rules of ANTLR's lexer are a matter for `unused-token`.
    if (rules.lowered.tokens.is_none() && model.in_exceptions.is_empty())
        || rules.file.recogniser.is_some()
    {
        let reachable = reachable_from(rules, &roots);
        found.extend(report(
            rules,
            rules,
            model.defined().filter(|n| !reachable[n.index()]).collect(),
        ));
        return found;
    }
    // The productions show neither what an exception takes away, nor what a token is made of.
    let name =
        |level: Rules, n: Nonterminal| rules.file.names.get(&level.model.nonterminals[n].name);
    let named = roots.iter().filter_map(|&n| name(rules, n)).chain(skipped_names(rules.file));
    let mut seen = reached_names(
        rules.file,
        named.chain(rules.file.unread.iter().map(|&(name, _)| name)),
        |_| false,
    );
    for level in rules.levels() {
        let mut unreachable = Vec::new();
        for n in level.model.defined() {
            if name(level, n).is_some_and(|name| seen.insert(name)) {
                unreachable.push(n);
            }
        }
        found.extend(report(rules, level, unreachable));
    }
    found
}

/// One finding for all the rules of a specification that are wanted for themselves.
fn other_entry_points(rules: Rules, entry_points: &[Nonterminal]) -> Option<Diagnostic> {
    let model = rules.model;
    let first = *entry_points.first().filter(|_| rules.file.generator.other_starts.is_empty())?;
    let what = if entry_points.len() == 1 {
        "is taken for an entry point"
    } else {
        "are taken for entry points"
    };
    let headline = format!(
        "no other rule uses {}, which {what} beside {}",
        rules.names(entry_points.iter().copied()),
        rules.name(model.start)
    );
    let start = code(rules.input.directive_line("start NAME").trim_end());
    let diagnostic = Diagnostic::new(model.nonterminals[first].span, headline)
        .about(entry_points.iter().map(|&n| &model.nonterminals[n].name))
        .help(format!("if only one rule is meant, name it with {start}"));
    Some(Diagnostic { is_advice: true, ..diagnostic })
}

/// `rules` has the nonterminals, and `phrases` the start symbol.
fn report(phrases: Rules, rules: Rules, unreachable: Vec<Nonterminal>) -> Vec<Diagnostic> {
    let model = rules.model;
    if unreachable.is_empty() {
        return Vec::new();
    }
    let users = first_users(model);
    let set_start = rules.input.directive_setter(DirectiveKind::Start, "start");
    let mut found = Vec::new();
    for n in unreachable {
        let info = &model.nonterminals[n];
        let name = rules.name(n);
        let headline = format!(
            "{name} cannot be reached from the start symbol {}",
            phrases.name(phrases.model.start)
        );
        let diagnostic = Diagnostic::new(info.span, headline).about([&info.name]);
        let diagnostic = match users[n.index()] {
            Some(user) => diagnostic
                .note(format!(
                    "it is used by {}, but only in rules that never apply",
                    rules.name(user)
                ))
                .help("use one of these rules from a reachable one, or delete them"),
            None => {
                let deletions =
                    info.rules.iter().map(|&rule| rules.input.delete_rule(rule)).collect();
                let diagnostic = diagnostic.fix(
                    format!("Delete the rule for {name}"),
                    deletions,
                    Intent::Delete(info.name.clone()),
                );
                // The format's owner starts from a name of its own, and a token is no start.
                if rules.file.start_name.is_some() || rules.characters != phrases.characters {
                    found.push(diagnostic.help("use it in another rule, or delete it"));
                    continue;
                }
                let marker = rules.input.format.writer.directive_marker.filter(|_| {
                    rules.file.style.spelling.has_strict_names || rules.file.recogniser.is_some()
                });
                let line = format!("{}start {}", marker.unwrap_or("%"), info.label);
                diagnostic
                    .help(format!(
                        "use it in another rule, delete it, or make it the start with `{line}`"
                    ))
                    .fix(
                        format!("Make {name} the start symbol"),
                        set_start(&info.label),
                        Intent::Start(info.name.clone()),
                    )
            }
        };
        found.push(diagnostic);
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
    if rules.file.recogniser.is_some() {
        roots.extend(
            rules
                .file
                .generator
                .other_starts
                .iter()
                .filter_map(|(name, _)| model.by_name.get(name)),
        );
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
