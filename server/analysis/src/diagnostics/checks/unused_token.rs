use rustc_hash::{FxHashMap, FxHashSet};
use sentential_render::prose::code;
use sentential_syntax::CharClass;
use sentential_syntax::ast::Rule;
use sentential_syntax::ast::{Emission, Item, ItemKind, MentionKind, Name};

use crate::diagnostics::diagnostic::Diagnostic;
use crate::edit::intent::Intent;
use crate::model::grammar::view::Rules;

pub(crate) fn check(rules: Rules) -> Vec<Diagnostic> {
    let file = rules.file;
    let Some(recogniser) = file.recogniser.as_ref().filter(|_| file.is_whole()) else {
        return Vec::new();
    };
    let mut used: FxHashSet<Name> = file.unread.iter().map(|&(name, _)| name).collect();
    used.extend(
        file.mentions
            .iter()
            .filter(|mention| mention.kind != MentionKind::Definition)
            .map(|mention| mention.name),
    );
    for rule in &file.rules {
        let is_lexical =
            rule.head[0].nonterminal().is_some_and(|name| recogniser.lexical.contains(&name));
        for item in rule.items().filter(|item| item.kind != rule.head[0].kind) {
            match item.kind {
                ItemKind::Nonterminal(name) => _ = used.insert(name),
                ItemKind::Terminal(name) if !is_lexical => {
                    used.extend(recogniser.aliases.get(&name))
                }
                _ => {}
            }
        }
    }
    let emissions: FxHashMap<Name, &Emission> = recogniser
        .token_rules
        .iter()
        .filter_map(|rule| Some((rule.pattern.nonterminal()?, &rule.emission)))
        .collect();
    // Code may skip such a token, or make another of it.
    let steered = recogniser.token_rules.iter().filter(|rule| rule.action.is_some());
    used.extend(steered.filter_map(|rule| rule.pattern.nonterminal()));
    let mut found = Vec::new();
    for (index, rule) in file.rules.iter().enumerate() {
        let Some(name) = rule.head[0]
            .nonterminal()
            .filter(|name| recogniser.lexical.contains(name) && !used.contains(name))
        else {
            continue;
        };
        let text = &file.names[name];
        let is_own_token = |emission: &Emission| matches!(emission, Emission::Token(made) if made.kind == rule.head[0].kind);
        let diagnostic = match emissions.get(&name) {
            None if !recogniser.is_imported => of_fragment(rules, index, text),
            Some(emission)
                if recogniser.names_its_tokens
                    && is_own_token(emission)
                    && !catches_the_rest(rule) =>
            {
                of_token(rule, text)
            }
            _ => continue,
        };
        found.push(diagnostic.about([text]));
    }
    found
}

fn of_fragment(rules: Rules, index: usize, name: &str) -> Diagnostic {
    let span = rules.file.rules[index].head_span();
    let title = format!("Delete the rule for {}", code(name));
    Diagnostic::new(span, format!("no rule uses the fragment {}", code(name)))
        .help("use it, or delete it")
        .fix(title, vec![rules.input.delete_rule(index)], Intent::Delete(name.to_owned()))
}

fn of_token(rule: &Rule, name: &str) -> Diagnostic {
    let headline = format!("no rule of the parser uses the token {}", code(name));
    let help =
        "use it, skip it with `-> skip`, or delete it; for a reserved word, allow this finding";
    Diagnostic::new(rule.head_span(), headline)
        .note("an input that holds it is always rejected".to_owned())
        .help(help)
}

/// A rule such as `OTHER: .;` is there to make the parser report what the lexer does not know.
fn catches_the_rest(rule: &Rule) -> bool {
    let is_any =
        |item: &Item| matches!(&item.kind, ItemKind::Class(class) if *class == CharClass::any());
    rule.items().all(|item| {
        is_any(item) || matches!(item.kind, ItemKind::Repeat { .. } | ItemKind::Group(_))
    })
}
