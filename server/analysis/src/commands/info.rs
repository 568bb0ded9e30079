//! The report of `sentential info`, as text and as JSON.

use sentential_render::Json;
use sentential_syntax::{CharClass, quote};
use sentential_theory::ambiguity::{Verdict, Witness};
use sentential_theory::lr::Classes;
use sentential_theory::{Nonterminal, Symbol, TerminalSet, useful};

use crate::diagnostics::checks::hierarchy_level;
use crate::model::document::Document;
use crate::model::grammar::facts::{ContextFree, LeastK, Rules};
use crate::model::grammar::verdict::{ambiguity_text, losses_text, proof_names};

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Section {
    Grammar,
    Sets,
    Classes,
    Ambiguity,
}

impl Section {
    pub const ALL: [(Section, &'static str); 4] = [
        (Self::Grammar, "grammar"),
        (Self::Sets, "sets"),
        (Self::Classes, "classes"),
        (Self::Ambiguity, "ambiguity"),
    ];
}

fn class_json(class: &CharClass) -> Json {
    Json::object([("class", Json::of(class.ranges()))])
}

/// Each class by its name in JSON and in text.
fn classes(cf: Option<ContextFree>) -> [(&'static str, &'static str, Option<bool>); 5] {
    let lr = cf.map_or(Classes::NONE, |cf| cf.classes());
    [
        ("ll1", "LL(1)", Some(cf.is_some_and(|cf| cf.ll1_conflicts().is_empty()))),
        ("lr0", "LR(0)", lr.lr0),
        ("slr1", "SLR(1)", lr.slr1),
        ("lalr1", "LALR(1)", lr.lalr1),
        ("lr1", "LR(1)", lr.lr1),
    ]
}

fn least_k(cf: Option<ContextFree>) -> [(&'static str, &'static str, LeastK); 2] {
    let (ll, lr) = cf.map_or((Ok(None), Ok(None)), |cf| cf.least_k());
    [("least_ll_k", "LL(k)", ll), ("least_lr_k", "LR(k)", lr)]
}

impl Document {
    /// What is said of a file of any kind.
    fn summary_json(&self) -> Option<Vec<(&'static str, Json)>> {
        let mut fields = vec![
            ("notation", Json::of(self.file.notation.name())),
            ("level", Json::of(self.level()?)),
            ("language", Json::of(self.extent())),
        ];
        if self.regular.is_some() {
            let sizes = self.dfa_sizes().enumerate().map(|(rule, states)| {
                (self.rule_name(rule), Json::object([("states", Json::of(states))]))
            });
            fields.push(("definitions", Json::object(sizes)));
        }
        if let Some(automaton) = &self.automaton {
            let input: Vec<&str> = automaton
                .input
                .iter()
                .map(|t| automaton.letters[t.index()].text.as_str())
                .collect();
            let facts = [
                ("kind", Json::of(automaton.kind_names().0)),
                ("deterministic", Json::of(automaton.is_deterministic())),
                ("states", Json::of(&automaton.states)),
                ("alphabet", Json::of(input)),
            ];
            fields.push(("machine", Json::object(facts)));
        }
        Some(fields)
    }

    fn summary_text(&self) -> Option<Vec<String>> {
        let level = hierarchy_level::describe(self)?;
        Some(
            [level.headline]
                .into_iter()
                .chain(level.notes)
                .chain(self.extent().map(|extent| format!("the language is {extent}")))
                .collect(),
        )
    }

    /// Only the sections asked for are computed. `None` if the file has no rules.
    pub fn info_json(&self, sections: &[Section]) -> Option<Json> {
        let (Some(rules), cf) = (self.rules(), self.context_free()) else {
            return Some(Json::document(
                self.summary_json()?.into_iter().chain(self.partial_json()),
            ));
        };
        let mut fields = Vec::new();
        for (section, _) in
            Section::ALL.into_iter().filter(|(section, _)| sections.contains(section))
        {
            match section {
                Section::Grammar => {
                    fields.extend(self.summary_json()?.into_iter().chain(grammar_json(rules)))
                }
                Section::Sets => {
                    fields.push(("nonterminals", cf.map_or(Json::object([]), sets_json)))
                }
                Section::Classes => {
                    let members = classes(cf).map(|(key, _, member)| (key, Json::of(member)));
                    let least = least_k(cf).map(|(key, _, k)| {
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
        fields.extend(self.partial_json());
        Some(Json::document(fields))
    }

    fn partial_json(&self) -> Option<(&'static str, Json)> {
        (!self.file.is_whole()).then(|| ("partial", Json::of(true)))
    }

    pub fn info_text(&self, sections: &[Section]) -> Option<String> {
        let (Some(rules), cf) = (self.rules(), self.context_free()) else {
            return Some(self.summary_text()?.join("\n") + "\n");
        };
        let section = |(section, name): (Section, &str)| {
            let lines = match (section, cf) {
                (Section::Grammar, _) => [
                    self.summary_text().unwrap_or_default(),
                    vec![String::new()],
                    grammar_text(rules),
                ]
                .concat(),
                (_, None) => vec!["defined only for context-free grammars".to_owned()],
                (Section::Sets, Some(cf)) => sets_text(cf),
                (Section::Classes, Some(own)) => {
                    let word = |member: Option<bool>| {
                        member.map_or("unknown: the budget did not settle it", |member| {
                            if member { "yes" } else { "no" }
                        })
                    };
                    let least = least_k(cf).map(|(_, name, k)| match k {
                        Ok(Some(k)) => format!("{name:8} yes, from k = {k}"),
                        Ok(None) => format!(
                            "{name:8} not for any k up to {}",
                            sentential_theory::lookahead::MAX_K
                        ),
                        Err(_) => format!("{name:8} {}", word(None)),
                    });
                    classes(cf)
                        .map(|(_, name, member)| format!("{name:8} {}", word(member)))
                        .into_iter()
                        .chain(least)
                        .chain(own.scope_remark())
                        .collect()
                }
                (Section::Ambiguity, Some(cf)) => {
                    ambiguity_text(cf).into_iter().chain(losses_text(cf)).collect()
                }
            };
            let indent =
                |line: &str| if line.is_empty() { "\n".to_owned() } else { format!("  {line}\n") };
            format!(
                "{name}\n{}",
                lines.iter().flat_map(|text| text.split('\n')).map(indent).collect::<String>()
            )
        };
        Some(
            Section::ALL
                .into_iter()
                .filter(|(section, _)| sections.contains(section))
                .map(section)
                .collect::<Vec<_>>()
                .join("\n"),
        )
    }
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

fn grammar_text(rules: Rules) -> Vec<String> {
    let mut lines = Vec::new();
    let model = rules.model;
    // Spaced and quoted, to show where each symbol ends and which are terminals.
    let spell = |symbols: &[Symbol]| {
        let label = |&symbol: &Symbol| match symbol
            .terminal()
            .map(|t| model.terminal(t))
            .filter(|info| info.class.is_none())
        {
            Some(info) => quote(&info.text, '"'),
            None => model.label(symbol).to_owned(),
        };
        if symbols.is_empty() {
            "ε".to_owned()
        } else {
            symbols.iter().map(label).collect::<Vec<_>>().join(" ")
        }
    };
    let own = model
        .productions
        .iter()
        .filter(|p| !p.head[0].nonterminal().is_some_and(|n| model.is_helper(n)));
    lines.extend(
        own.map(|production| format!("{} -> {}", spell(&production.head), spell(&production.body))),
    );
    lines
}

fn sets_json(cf: ContextFree) -> Json {
    let (sets, reachable) = (cf.sets(), useful::reachable(cf.grammar));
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

fn sets_text(cf: ContextFree) -> Vec<String> {
    let (sets, reachable) = (cf.sets(), useful::reachable(cf.grammar));
    let entry = |n: Nonterminal| {
        let flags = [
            (sets.first.nullable[n], "nullable"),
            (!reachable[n], "unreachable"),
            (cf.shortest().length(n).is_none(), "unproductive"),
        ];
        let flags: String =
            flags.iter().filter(|flag| flag.0).map(|flag| format!(", {}", flag.1)).collect();
        let (first, follow) = (
            cf.set(sets.first.of(n), sets.first.nullable[n], usize::MAX),
            cf.set(&sets.follow[n], false, usize::MAX),
        );
        format!("{}{flags}\n  FIRST  {first}\n  FOLLOW {follow}", cf.model.label(Symbol::N(n)))
    };
    cf.model.defined().map(entry).collect()
}

fn ambiguity_json(cf: Option<ContextFree>) -> Json {
    let (verdict, details) = match cf.map(|cf| (cf, cf.verdict())) {
        Some((cf, Verdict::Ambiguous(witnesses))) => {
            let one = |witness: &Witness| {
                let trees = Json::array(witness.trees.iter().map(|tree| cf.tree_json(tree, &[])));
                Json::object([("sentence", cf.sentence_json(&witness.sentence)), ("trees", trees)])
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
    let precedence =
        cf.is_some_and(|cf| cf.relies_on_precedence()).then(|| ("precedence", Json::of(true)));
    Json::object([("verdict", Json::of(verdict))].into_iter().chain(details).chain(precedence))
}
