//! The tokens that ANTLR's lexer never gives its parser.

use indexmap::IndexMap;
use rustc_hash::{FxHashMap, FxHashSet};
use sentential_render::prose::code;
use sentential_syntax::ast::{Emission, Item, ItemKind, Name};
use sentential_syntax::{CharClass, Edit, Span, nearest};
use sentential_theory::Terminal;

use super::diagnostic::Diagnostic;
use crate::model::grammar::modal::{Idleness, Modal};
use crate::model::grammar::view::Rules;

pub(crate) fn find(modal: Modal, rules: Rules) -> Vec<Diagnostic> {
    let mut found = Vec::new();
    let mut cut_off_modes = FxHashSet::default();
    // A rule that is shadowed may still serve as a part of others.
    let parts: FxHashSet<usize> = modal.characters.uses().iter().flatten().copied().collect();
    let wanted = wanted_terminals(rules);
    for (token, idleness) in modal.idleness().into_iter().enumerate() {
        let (rule, kind) = (&modal.recogniser.token_rules[token], modal.kinds[token]);
        let info = &modal.characters.model.nonterminals[kind.root];
        let never = |why: &str| {
            Diagnostic::new(
                info.span,
                format!("the lexer never produces {}: {why}", code(&info.label)),
            )
            .about([&info.name])
        };
        match idleness {
            Some(Idleness::Shadowed(example, winner)) => {
                let diagnostic = shadowed(
                    modal,
                    never("an earlier token matches each of its texts"),
                    &example,
                    winner,
                );
                let is_wanted = kind.terminal.is_some_and(|t| wanted.contains_key(&t));
                let is_for_nobody =
                    kind.terminal.is_some() && !is_wanted && modal.recogniser.names_its_tokens;
                found.push(if parts.contains(&kind.root.index()) && !is_wanted {
                    let edit = Edit::new(Span::at(info.span.start), "fragment ");
                    Diagnostic { is_advice: true, ..diagnostic }
                        .help("it serves only as a part of other tokens, so make it a fragment")
                        .correction("Make it a fragment", vec![edit])
                } else if is_for_nobody
                    || example.chars().count() == 1 && takes_any_character(modal, token)
                {
                    diagnostic.help("the earlier rules leave nothing for it, so it can go")
                } else {
                    diagnostic
                });
            }
            Some(Idleness::CutOff) if cut_off_modes.insert(rule.mode) => {
                let mode = &modal.recogniser.modes[rule.mode];
                let why = format!("no command leads into its mode {}", code(mode));
                found.push(
                    never(&why)
                        .help(format!("add `-> pushMode({mode})` to a rule, or delete the mode")),
                );
            }
            Some(Idleness::MatchesNothing)
                if modal.characters.plausibly_productive()[kind.root] || !rules.file.is_whole() => {
            }
            Some(Idleness::MatchesNothing) => {
                found.push(never("it matches no text").help("add a base case"))
            }
            _ => {}
        }
    }
    found.extend(without_rule(modal, rules, &wanted));
    found
}

fn shadowed(modal: Modal, diagnostic: Diagnostic, example: &str, winner: usize) -> Diagnostic {
    let winner = &modal.characters.model.nonterminals[modal.kinds[winner].root];
    let example = modal.characters.file.style.quoted(example);
    let (label, help) = if winner.rules.is_empty() {
        let help = "a literal in a parser's rule wins over every rule of the lexer; write the token's name there";
        (format!("the parser's literal {}", code(&winner.label)), help)
    } else {
        (
            code(&winner.label),
            "of two matches of one length the first rule wins, so move this one up",
        )
    };
    diagnostic
        .note(format!("{} is read as {label}", code(example)))
        .related(winner.span, "this wins")
        .help(help)
}

/// Moving such a rule up would only shadow the others.
fn takes_any_character(modal: Modal, token: usize) -> bool {
    let file = modal.characters.file;
    let rule = file.rule_at(modal.recogniser.token_rules[token].pattern.span.start);
    rule.is_some_and(|(_, rule)| {
        rule.items().any(|item| item.kind == ItemKind::Class(CharClass::any()))
    })
}

/// The terminals that a rule names, each with the first production that does.
fn wanted_terminals(rules: Rules) -> IndexMap<Terminal, usize> {
    let mut wanted = IndexMap::new();
    for (index, production) in rules.model.productions.iter().enumerate() {
        if production.head[0].nonterminal().is_some_and(|n| !rules.model.nonterminals[n].is_derived)
        {
            for t in production.body.iter().filter_map(|symbol| symbol.terminal()) {
                wanted.entry(t).or_insert(index);
            }
        }
    }
    wanted
}

/// The tokens that the parser asks for and no rule makes.
fn without_rule(modal: Modal, rules: Rules, wanted: &IndexMap<Terminal, usize>) -> Vec<Diagnostic> {
    let (file, recogniser) = (rules.file, modal.recogniser);
    let made: FxHashSet<Terminal> = modal.kinds.iter().filter_map(|kind| kind.terminal).collect();
    let emissions: FxHashMap<Name, &Emission> = recogniser
        .token_rules
        .iter()
        .filter_map(|rule| Some((rule.pattern.nonterminal()?, &rule.emission)))
        .collect();
    let is_steered = modal.is_steered();
    let declared: FxHashSet<Name> =
        recogniser.declared.iter().filter_map(Item::nonterminal).collect();
    let mut found = Vec::new();
    for (&t, &production) in wanted.iter().filter(|(t, _)| !made.contains(t) && file.is_whole()) {
        let label = &rules.letter(t).label;
        let rule = &file.rules[rules.model.places[production].rule];
        let Some(item) = rule.items().find(|item| item.span.of(rules.text) == label) else {
            continue;
        };
        let name = match item.kind {
            ItemKind::Terminal(literal) => recogniser.aliases.get(&literal).copied(),
            _ => item.nonterminal(),
        };
        let Some(name) = name else { continue };
        let is_fragment = modal
            .characters
            .model
            .by_name
            .get(&name)
            .is_some_and(|&n| !modal.characters.model.nonterminals[n].rules.is_empty());
        let (why, help) = match emissions.get(&name) {
            _ if recogniser.is_imported => continue,
            _ if is_steered && (declared.contains(&name) || emissions.contains_key(&name)) => {
                continue;
            }
            Some(Emission::Skipped) => {
                ("it is skipped", "take it out of the parser's rules, or remove `-> skip`")
            }
            Some(Emission::Hidden) => (
                "it goes to another channel",
                "take it out of the parser's rules, or remove the command",
            ),
            Some(_) => ("its rule makes another token", "write the name of that one"),
            None if is_fragment => {
                ("it is only a fragment", "remove `fragment`, or write a token that uses it")
            }
            None => ("no rule makes it", "write a rule for it"),
        };
        let headline = format!("the parser never gets {}: {why}", code(label));
        let mut diagnostic =
            Diagnostic::new(item.span, headline).about([&file.names[name]]).help(help);
        let tokens = recogniser
            .token_rules
            .iter()
            .filter_map(|rule| Some(&file.names[rule.pattern.nonterminal()?]));
        let is_unknown = found.len() < 50 && !is_fragment && !declared.contains(&name);
        if let Some(meant) = nearest(label, tokens.filter(|_| is_unknown)) {
            diagnostic = diagnostic
                .help(format!("did you mean `{meant}`?"))
                .correction(format!("Change to `{meant}`"), vec![Edit::new(item.span, meant)]);
        }
        found.push(
            diagnostic.depending_on(recogniser.lexer_code.map(|span| rules.input.excerpt(span))),
        );
    }
    found
}
