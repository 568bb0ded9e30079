//! Alternatives that are read as terminals, but may mean ε, "and so on", or a range.

use rustc_hash::{FxHashMap, FxHashSet};

use super::textbook::is_one_nonterminal;
use crate::Problem;
use crate::ast::file::{File, Notation};
use crate::ast::rule::{Alternative, Item, ItemKind, Rule};
use crate::literal::{quote, unquote};

/// The characters from one to another, spelled like them.
fn range(low: &str, high: &str) -> Option<Vec<String>> {
    let mark = low.chars().next().filter(|c| ['"', '\''].contains(c));
    let character = |written: &str| {
        if mark.is_some() { unquote(written).parse::<char>().ok() } else { written.parse().ok() }
    };
    let spell = |c: char| {
        if mark.is_none() && !c.is_uppercase() {
            c.to_string()
        } else {
            quote(&c.to_string(), mark.unwrap_or('"'))
        }
    };
    Some((character(low)?..=character(high)?).take(200).map(spell).collect::<Vec<_>>())
        .filter(|all| all.len() < 200)
}

pub(super) fn as_terminals(text: &str, items: &[Item]) -> String {
    items.iter().map(|item| quote(item.span.of(text), '"')).collect::<Vec<_>>().join(" ")
}

pub(super) fn lone_marks(text: &str, file: &File) -> Vec<Problem> {
    let mut census =
        Census { text, file, alternatives: FxHashMap::default(), in_company: FxHashSet::default() };
    for rule in &file.rules {
        *census.alternatives.entry(rule.head_span().of(text)).or_default() +=
            rule.alternatives.len();
        let long = rule.alternatives.iter().filter(|alternative| alternative.items.len() > 1);
        let spans = long.flat_map(|alternative| &alternative.items).map(|item| item.span);
        // Only the marks of one character are looked up.
        let short = spans.filter(|span| span.range().len() <= '∈'.len_utf8());
        census.in_company.extend(short.map(|span| span.of(text)));
    }
    let mut found = Vec::new();
    for rule in &file.rules {
        let mut items = rule.alternatives.iter().flat_map(|alternative| &alternative.items);
        let recurs = items.any(|item| item.kind == rule.head[0].kind);
        let is_compact = file.notation == Notation::Textbook;
        let goes_on = |alternative: &Alternative| {
            alternative.items.len() > 1
                && alternative.items.iter().any(|item| item.nonterminal().is_some())
        };
        let recurs = recurs || (is_compact && rule.alternatives.iter().any(goes_on));
        for index in 0..rule.alternatives.len() {
            found.extend(census.doubt(rule, index, recurs));
        }
    }
    found
}

/// What the rest of the file says about a lone mark.
struct Census<'a> {
    text: &'a str,
    file: &'a File,
    /// How many each head has.
    alternatives: FxHashMap<&'a str, usize>,
    /// The marks that stand beside other symbols somewhere.
    in_company: FxHashSet<&'a str>,
}

impl Census<'_> {
    fn doubt(&self, rule: &Rule, index: usize, recurs: bool) -> Option<Problem> {
        let alternative = &rule.alternatives[index];
        let written = alternative.span.of(self.text);
        let has_terminal =
            alternative.items.iter().any(|item| matches!(item.kind, ItemKind::Terminal(_)));
        if !has_terminal && !written.contains('-') {
            return None;
        }
        let write_out = "Write the alternatives out";
        if is_one_terminal(alternative) && self.may_be_empty(rule, written, recurs) {
            let other = ("Read as the empty string", "ε".to_owned());
            return Some(self.report(
                alternative,
                "though some write the empty string so",
                Some(other),
            ));
        }
        if matches!(written, "..." | "…") {
            let beside =
                |i: usize| rule.alternatives.get(i).map_or("", |other| other.span.of(self.text));
            let all =
                range(beside(index.wrapping_sub(1)), beside(index + 1)).filter(|all| all.len() > 2);
            let other = all.map(|all| (write_out, all[1..all.len() - 1].join(" | ")));
            return Some(self.report(alternative, "not as \"and so on\"", other));
        }
        if !written.contains(['.', '…', '-']) {
            return None;
        }
        let (low, high) =
            ["...", "..", "…", "-"].iter().find_map(|dash| written.split_once(dash))?;
        let ends = (low.trim(), high.trim());
        if !matches!(ends, ("0" | "1", "9") | ("a", "z" | "f") | ("A", "Z" | "F")) {
            return None;
        }
        let other = (write_out, range(ends.0, ends.1)?.join(" | "));
        Some(self.report(alternative, "not as a range", Some(other)))
    }

    fn may_be_empty(&self, rule: &Rule, written: &str, recurs: bool) -> bool {
        let head = rule.head_span().of(self.text);
        let is_base_case = || recurs && !self.in_company.contains(written);
        let looks_empty = match written {
            "#" | "є" | "∊" | "ℇ" | "ƛ" | "ԑ" | "⋋" | "𝜺" | "𝝐" | "𝛜" | "𝝀" | "𝛌" | "empty" => {
                true
            }
            "∈" | "€" | "^" | "∧" | "∅" | "φ" | "ϕ" | "ø" => is_base_case(),
            "null" | "nil" | "_" => {
                is_base_case() && is_one_nonterminal(head) && self.file.names.get("true").is_none()
            }
            // With a `d` in the file, `e` is only the next letter.
            "e" => {
                let has = |letters: &str| {
                    letters.split(' ').any(|name| self.file.names.get(name).is_some())
                };
                let is_odd_one =
                    self.file.notation == Notation::Textbook && has("a 0") && !has("f i o u");
                (recurs || is_odd_one)
                    && !self.in_company.contains(written)
                    && !has("d")
                    && (head.len() == 1 || is_one_nonterminal(head))
            }
            _ => false,
        };
        looks_empty && self.alternatives[head] > 1
    }

    /// `other` is the title and the text of the fix for the other reading.
    fn report(
        &self,
        alternative: &Alternative,
        doubt: &str,
        other: Option<(&str, String)>,
    ) -> Problem {
        let span = alternative.span;
        let kept = as_terminals(self.text, &alternative.items);
        let what = if is_one_terminal(alternative) { "a terminal" } else { "terminals" };
        let problem =
            Problem::unclear(span, format!("`{}` is read as {what}, {doubt}", span.of(self.text)))
                .fix("Read as terminals", span, &kept);
        match other {
            Some((title, new)) => problem
                .help(format!("write `{kept}` to keep that, or else `{new}`"))
                .fix(title, span, new),
            None => problem.help(format!("write `{kept}` to keep that")),
        }
    }
}

fn is_one_terminal(alternative: &Alternative) -> bool {
    matches!(alternative.items[..], [Item { kind: ItemKind::Terminal(_), .. }])
}
