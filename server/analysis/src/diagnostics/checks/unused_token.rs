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
    let mut found = Vec::new();
    for (index, rule) in file.rules.iter().enumerate() {
        let Some(name) = rule.head[0]
            .nonterminal()
            .filter(|name| recogniser.lexical.contains(name) && !used.contains(name))
        else {
            continue;
        };
        let text = &file.names[name];
        let diagnostic = match emissions.get(&name) {
            None if !recogniser.is_imported => Diagnostic::new(rule.head_span(), format!("no rule uses the fragment {}", code(text)))
                .help("use it, or delete it")
                .fix(format!("Delete the rule for {}", code(text)), vec![rules.input.delete_rule(index)], Intent::Delete(text.to_owned())),
            Some(Emission::Token(made)) if recogniser.names_its_tokens && made.kind == rule.head[0].kind && !catches_the_rest(rule) => {
                Diagnostic::new(rule.head_span(), format!("no rule of the parser uses the token {}", code(text)))
                    .note("an input that holds it is always rejected".to_owned())
                    .help("use it, skip it with `-> skip`, or delete it; for a reserved word, allow this finding")
            }
            _ => continue,
        };
        found.push(diagnostic.about([text]));
    }
    found
}

/// A rule such as `OTHER: .;` is there to make the parser report what the lexer does not know.
fn catches_the_rest(rule: &Rule) -> bool {
    let is_any =
        |item: &Item| matches!(&item.kind, ItemKind::Class(class) if *class == CharClass::any());
    rule.items().all(|item| {
        is_any(item) || matches!(item.kind, ItemKind::Repeat { .. } | ItemKind::Group(_))
    })
}
