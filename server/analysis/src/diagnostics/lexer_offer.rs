//! The fix for a grammar that is read by characters, but was written with a lexer in mind.

use indexmap::IndexSet;
use rustc_hash::FxHashSet;
use sentential_syntax::ast::{Item, ItemKind, Name, Rule};
use sentential_theory::ambiguity::Witness;
use sentential_theory::tree::Node;
use sentential_theory::{Nonterminal, Symbol};

use crate::model::grammar::lower::levels::reached_names;
use crate::model::grammar::view::ContextFree;

/// The line `%lexical …` for the rules that look like tokens, if the witness cuts through one, and
/// the other rules have keywords but no white space between them.
pub(crate) fn lexical_directive(cf: ContextFree, witness: &Witness) -> Option<String> {
    let is_sound = cf.file.is_whole() && cf.model.undefined().next().is_none();
    if !cf.characters || !is_sound || cf.regular.is_some() || cf.input.format.spaces_count {
        return None;
    }
    let (file, model) = (cf.file, cf.model);
    let spelling = spelling_rules(cf);
    let mut tokens: IndexSet<Nonterminal> = IndexSet::new();
    let mut has_keyword = false;
    for rule in file.rules.iter().filter(|rule| !spelling.contains(&rule.head[0].nonterminal())) {
        for item in rule.items() {
            match item.kind {
                ItemKind::Terminal(name) if file.names[name].trim().is_empty() => return None,
                ItemKind::Terminal(_) => has_keyword = true,
                ItemKind::Nonterminal(name) if spelling.contains(&Some(name)) => {
                    tokens.extend(model.by_name.get(&name).copied())
                }
                _ => {}
            }
        }
    }
    let begins_with_space = |&n: &Nonterminal| {
        cf.sets().first.of(n).iter().flatten().any(|t| cf.letter(t).text.trim().is_empty())
    };
    let is_token =
        |node: &Node| node.symbol(cf.grammar).nonterminal().is_some_and(|n| tokens.contains(&n));
    let cuts_token = witness.phrases.iter().any(|phrase| {
        phrase.0.iter().any(|node| matches!(node, Node::Branch(_)) && is_token(node))
    });
    if !(has_keyword || tokens.iter().all(|&n| is_in_capitals(&model.nonterminals[n].name)))
        || !cuts_token
        || tokens.iter().any(begins_with_space)
    {
        return None;
    }
    tokens.sort_unstable();
    Some(format!(
        "lexical {}",
        tokens.iter().map(|&n| model.nonterminals[n].label.as_str()).collect::<Vec<_>>().join(" ")
    ))
}

fn is_in_capitals(name: &str) -> bool {
    name.chars().nth(1).is_some() && !name.contains(char::is_lowercase)
}

/// The rules that spell words: those in capitals, if some are and the start is not; or else those that
/// have a class, or are made of such rules alone.
fn spelling_rules(cf: ContextFree) -> FxHashSet<Option<Name>> {
    let file = cf.file;
    let start = file.names.get(&cf.model.nonterminals[cf.model.start].name);
    let heads = || file.rules.iter().filter_map(|rule| rule.head[0].nonterminal());
    let mut roots: Vec<Name> = heads().filter(|&name| is_in_capitals(&file.names[name])).collect();
    let is_lower = |name: &Name| file.names[*name].starts_with(char::is_lowercase);
    if roots.is_empty() && start.is_some_and(|start| !is_lower(&start)) {
        // Go's specification has its lexical rules in lower case.
        roots = heads().filter(is_lower).collect();
        if !reached_names(file, roots.clone(), |_| false).iter().all(is_lower) {
            roots.clear();
        }
    }
    if roots.is_empty() || start.is_some_and(|start| roots.contains(&start)) {
        let is_class = |item: &Item| matches!(item.kind, ItemKind::Class(_));
        let rules = file.rules.iter().filter(|rule| rule.items().any(is_class));
        let with_class: FxHashSet<Name> =
            rules.filter_map(|rule| rule.head[0].nonterminal()).collect();
        roots = with_class.iter().copied().collect();
        // `letter (letter | digit)*` is a word too.
        let is_letter = |name: Name| {
            let is_single =
                |&n: &Nonterminal| cf.written.bodies(n).all(|body| matches!(body, [Symbol::T(_)]));
            with_class.contains(&name) && cf.model.by_name.get(&name).is_some_and(is_single)
        };
        let is_word = |rule: &&Rule| {
            rule.items().any(|item| item.nonterminal().is_some())
                && rule.items().filter_map(Item::nonterminal).all(is_letter)
        };
        let words: Vec<Name> = file
            .rules
            .iter()
            .filter(is_word)
            .filter_map(|rule| rule.head[0].nonterminal())
            .collect();
        roots.extend(words);
    }
    roots.retain(|&name| Some(name) != start);
    let reached = reached_names(file, roots, |_| false);
    if start.is_some_and(|start| reached.contains(&start)) {
        FxHashSet::default()
    } else {
        reached.into_iter().map(Some).collect()
    }
}
