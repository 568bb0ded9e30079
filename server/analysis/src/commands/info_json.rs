//! The report of `sentential info`, as JSON.

use sentential_render::Json;
use sentential_syntax::CharClass;
use sentential_theory::ambiguity::{Verdict, Witness};
use sentential_theory::{Nonterminal, Symbol, TerminalSet, useful};

use super::info::{Section, class_rows, least_k_rows};
use super::verdict::proof_names;
use crate::language::words::{extent, hidden_automaton};
use crate::model::document::Document;
use crate::model::grammar::view::{ContextFree, Rules};

/// Only the sections asked for are computed. `None` if the file has no rules.
pub fn info_json(document: &Document, sections: &[Section]) -> Option<Json> {
    let (Some(rules), cf) = (document.rules(), document.context_free()) else {
        return Some(Json::document(
            summary_json(document)?.into_iter().chain(partial_json(document)),
        ));
    };
    let mut fields = Vec::new();
    for (section, _) in Section::ALL.into_iter().filter(|(section, _)| sections.contains(section)) {
        match section {
            Section::Grammar => {
                fields.extend(summary_json(document)?.into_iter().chain(grammar_json(rules)))
            }
            Section::Sets => fields.push(("nonterminals", cf.map_or(Json::object([]), sets_json))),
            Section::Classes => {
                let members = class_rows(cf).map(|(key, _, member)| (key, Json::of(member)));
                let least = least_k_rows(cf).map(|(key, _, k)| {
                    (key, k.map_or(Json::of(()), |k| k.map_or(Json::of(false), Json::of)))
                });
                fields.push(("classes", Json::object(members.into_iter().chain(least))));
            }
            Section::Ambiguity => fields.push(("ambiguity", ambiguity_json(cf))),
        }
    }
    let has_verdicts =
        sections.contains(&Section::Classes) || sections.contains(&Section::Ambiguity);
    let dropped = cf.filter(|_| has_verdicts).map_or(Vec::new(), |cf| cf.dropped());
    if !dropped.is_empty() {
        let names = dropped.iter().map(|&n| Json::of(&rules.model.nonterminals[n].name));
        fields.push(("dropped", Json::array(names)));
    }
    fields.extend(partial_json(document));
    Some(Json::document(fields))
}

/// What is said of a file of any kind.
fn summary_json(document: &Document) -> Option<Vec<(&'static str, Json)>> {
    let mut fields = vec![
        ("notation", Json::of(document.file.notation.name())),
        ("level", Json::of(document.level()?)),
        ("language", Json::of(extent(document))),
    ];
    fields.extend(hidden_automaton(document).map(|states| ("dfa_states", Json::of(states))));
    if let Some(definitions) = document.definitions() {
        let sizes = definitions.dfa_sizes().into_iter().enumerate().map(|(rule, states)| {
            (document.file.rule_name(rule), Json::object([("states", Json::of(states))]))
        });
        fields.push(("definitions", Json::object(sizes)));
    }
    if let Some(automaton) = document.automaton() {
        let input: Vec<&str> =
            automaton.input.iter().map(|t| automaton.letters[t.index()].text.as_str()).collect();
        let facts = [
            ("kind", Json::of(automaton.kind_names().0)),
            ("deterministic", Json::of(automaton.is_deterministic())),
            ("states", Json::of(&automaton.states.0)),
            ("alphabet", Json::of(input)),
        ];
        fields.push(("machine", Json::object(facts)));
    }
    Some(fields)
}

fn partial_json(document: &Document) -> Option<(&'static str, Json)> {
    (!document.file.is_whole()).then(|| ("partial", Json::of(true)))
}

fn class_json(class: &CharClass) -> Json {
    Json::object([("class", Json::of(class.ranges()))])
}

fn grammar_json(Rules { model, file, .. }: Rules) -> [(&'static str, Json); 3] {
    let symbol = |&symbol: &Symbol| match symbol {
        Symbol::N(n) => Json::object([("n", Json::of(&model.nonterminals[n].name))]),
        Symbol::T(t) => model
            .terminal(t)
            .class
            .as_ref()
            .map_or_else(|| Json::object([("t", Json::of(&model.terminal(t).text))]), class_json),
    };
    let productions = model.productions.iter().map(|production| {
        let sides = [("lhs", &production.head), ("rhs", &production.body)]
            .map(|(key, side)| (key, Json::array(side.iter().map(symbol))));
        let helper = production.head[0].nonterminal().is_some_and(|n| model.is_helper(n));
        Json::object(sides.into_iter().chain(helper.then(|| ("helper", Json::of(true)))))
    });
    [
        ("terminals", Json::of(if file.characters { "characters" } else { "tokens" })),
        ("start", Json::of(&model.nonterminals[model.start].name)),
        ("productions", Json::array(productions)),
    ]
}

fn sets_json(cf: ContextFree) -> Json {
    let sets = cf.sets();
    let reachable = useful::reachable(cf.grammar);
    let members = |set: &TerminalSet| cf.members_json(set);
    let entry = |n: Nonterminal| {
        let facts = [
            ("nullable", Json::of(sets.first.nullable[n])),
            ("reachable", Json::of(reachable[n])),
            ("productive", Json::of(cf.shortest().length(n).is_some())),
            ("first", members(sets.first.of(n))),
            ("follow", members(&sets.follow[n])),
        ];
        (cf.model.nonterminals[n].name.as_str(), Json::object(facts))
    };
    Json::object(cf.model.defined().chain(cf.model.undefined()).map(entry))
}

fn ambiguity_json(cf: Option<ContextFree>) -> Json {
    let (verdict, details) = match cf.map(|cf| (cf, cf.verdict())) {
        Some((cf, Verdict::Ambiguous(witnesses))) => {
            let one = |witness: &Witness| {
                let trees = Json::array(witness.trees.iter().map(|tree| cf.tree_json(tree, &[])));
                let mut fields =
                    vec![("sentence", cf.sentence_json(&witness.sentence)), ("trees", trees)];
                fields.extend(cf.text_for(&witness.sentence).map(|text| ("text", Json::of(text))));
                fields.extend(cf.is_conditional(witness).then(|| ("conditional", Json::of(true))));
                Json::object(fields)
            };
            (
                "ambiguous",
                vec![
                    ("witness", one(&witnesses[0])),
                    ("other_witnesses", Json::array(witnesses[1..].iter().map(one))),
                ],
            )
        }
        // What was not read may be ambiguous.
        Some((cf, _)) if !cf.file.is_whole() => ("unknown", vec![("checked_length", Json::of(()))]),
        Some((_, &Verdict::Unambiguous(proof))) => {
            ("unambiguous", vec![("proof", Json::of(proof_names(proof).0))])
        }
        Some((_, Verdict::Unknown { checked_length, .. })) => {
            ("unknown", vec![("checked_length", Json::of(checked_length))])
        }
        None => ("unknown", vec![("checked_length", Json::of(()))]),
    };
    let mut fields = vec![("verdict", Json::of(verdict))];
    fields.extend(details);
    if cf.is_some_and(|cf| cf.relies_on_precedence()) {
        fields.push(("precedence", Json::of(true)));
    }
    if cf.is_some_and(|cf| !cf.conditions().is_empty()) {
        fields.push(("conditional", Json::of(true)));
    }
    Json::object(fields)
}
