//! The report of `sentential info`, as text.

use sentential_render::prose::counted;
use sentential_render::{Block, Page, Table};
use sentential_syntax::quote;
use sentential_theory::lr::Classes;
use sentential_theory::{Exhausted, Nonterminal, Symbol, useful};

use super::verdict::{ambiguity_text, losses_text};
use crate::diagnostics::checks::hierarchy_level;
use crate::language::words::{extent, hidden_automaton};
use crate::model::document::Document;
use crate::model::grammar::facts::LeastK;
use crate::model::grammar::view::{ContextFree, Rules};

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

/// Each class by its name in JSON and in text.
pub(super) fn class_rows(
    cf: Option<ContextFree>,
) -> [(&'static str, &'static str, Option<bool>); 5] {
    let lr = cf.map_or(Classes::NONE, |cf| cf.classes());
    [
        ("ll1", "LL(1)", Some(cf.is_some_and(|cf| cf.ll1_conflicts().is_empty()))),
        ("lr0", "LR(0)", lr.lr0),
        ("slr1", "SLR(1)", lr.slr1),
        ("lalr1", "LALR(1)", lr.lalr1),
        ("lr1", "LR(1)", lr.lr1),
    ]
}

pub(super) fn least_k_rows(cf: Option<ContextFree>) -> [(&'static str, &'static str, LeastK); 2] {
    let (ll, lr) = cf.map_or((Ok(None), Ok(None)), |cf| cf.least_k());
    [("least_ll_k", "LL(k)", ll), ("least_lr_k", "LR(k)", lr)]
}

fn summary_text(document: &Document) -> Option<Vec<String>> {
    let level = hierarchy_level::describe(document)?;
    Some(
        [level.headline]
            .into_iter()
            .chain(level.notes)
            .chain(extent(document).map(|extent| format!("the language is {extent}")))
            .chain(hidden_automaton(document).map(|states| {
                format!("it is regular, although a rule embeds itself: a DFA of {} is proved to have it", counted(states, "state"))
            }))
            .collect(),
    )
}

/// The file's place in the hierarchy, and which parsers can take it.
pub(super) fn classes_page(document: &Document) -> Page {
    let mut page = Page::default();
    if let Some(summary) = summary_text(document) {
        page.heading("Chomsky hierarchy").append(Page::of_messages(summary));
    }
    if let Some(cf) = document.context_free().filter(|_| document.regular().is_none()) {
        let classes = class_rows(Some(cf));
        let answer = |is_member| if is_member { "yes" } else { "no" };
        let answers = classes.map(|(.., is_member)| is_member.map_or("unknown", answer).to_owned());
        let table = Table::new(classes.map(|(_, name, _)| name), [answers]);
        page.heading("Parsers").add(Block::Table(table));
        page.append(Page::of_messages(cf.scope_remark()));
    }
    page
}

/// Only the sections asked for are computed. `None` if the file has no rules.
pub fn info_text(document: &Document, sections: &[Section]) -> Option<String> {
    let Some(rules) = document.rules() else {
        return Some(summary_text(document)?.join("\n") + "\n");
    };
    let mut parts = Vec::new();
    for (section, name) in
        Section::ALL.into_iter().filter(|(section, _)| sections.contains(section))
    {
        let lines = match (section, rules.context_free()) {
            (Section::Grammar, _) => [
                summary_text(document).unwrap_or_default(),
                vec![String::new()],
                grammar_text(rules),
            ]
            .concat(),
            (_, None) => vec!["defined only for context-free grammars".to_owned()],
            (Section::Sets, Some(cf)) => sets_text(cf),
            (Section::Classes, Some(cf)) => classes_text(cf),
            (Section::Ambiguity, Some(cf)) => {
                ambiguity_text(cf).into_iter().chain(losses_text(cf)).collect()
            }
        };
        let mut part = format!("{name}\n");
        for line in lines.iter().flat_map(|text| text.split('\n')) {
            let indent = if line.is_empty() { "" } else { "  " };
            part.extend([indent, line, "\n"]);
        }
        parts.push(part);
    }
    Some(parts.join("\n"))
}

fn classes_text(cf: ContextFree) -> Vec<String> {
    const UNKNOWN: &str = "unknown: the budget did not settle it";
    let mut lines = Vec::new();
    for (_, name, is_member) in class_rows(Some(cf)) {
        let answer = is_member.map_or(UNKNOWN, |is_member| if is_member { "yes" } else { "no" });
        lines.push(format!("{name:8} {answer}"));
    }
    for (_, name, k) in least_k_rows(Some(cf)) {
        lines.push(match k {
            Ok(Some(k)) => format!("{name:8} yes, from k = {k}"),
            Ok(None) => {
                format!("{name:8} not for any k up to {}", sentential_theory::lookahead::MAX_K)
            }
            Err(Exhausted) => format!("{name:8} {UNKNOWN}"),
        });
    }
    lines.extend(cf.scope_remark());
    lines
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
    let written = model
        .productions
        .iter()
        .filter(|p| !p.head[0].nonterminal().is_some_and(|n| model.is_helper(n)));
    lines.extend(
        written.map(|production| {
            format!("{} -> {}", spell(&production.head), spell(&production.body))
        }),
    );
    lines
}

fn sets_text(cf: ContextFree) -> Vec<String> {
    let sets = cf.sets();
    let reachable = useful::reachable(cf.grammar);
    let entry = |n: Nonterminal| {
        let flags = [
            (sets.first.nullable[n], "nullable"),
            (!reachable[n], "unreachable"),
            (cf.shortest().length(n).is_none(), "unproductive"),
        ];
        let flags: String =
            flags.iter().filter(|flag| flag.0).map(|flag| format!(", {}", flag.1)).collect();
        let first = cf.set(sets.first.of(n), sets.first.nullable[n], usize::MAX);
        let follow = cf.set(&sets.follow[n], false, usize::MAX);
        format!("{}{flags}\n  FIRST  {first}\n  FOLLOW {follow}", cf.model.label(Symbol::N(n)))
    };
    cf.model.defined().map(entry).collect()
}
