//! Bare text that is read as terminals, but that people also write for something else.

use std::sync::LazyLock;

use regex_lite::Regex;
use rustc_hash::FxHashMap;

use super::outline::starts_line;
use crate::ast::file::{Alternative, File, Item, ItemKind, Notation, Rule};
use crate::literal::{quote, unquote};
use crate::{Edit, Fix, Problem, Span};

/// Those that a rule raises by itself are looked for only in `rules`.
pub(super) fn find(text: &str, file: &File, rules: &[Rule], has_quotes: bool) -> Vec<Problem> {
    let mut found = Vec::new();
    let is_short = |alternative: &Alternative| {
        alternative.span.end - alternative.span.start <= 6
            && !alternative.span.of(text).starts_with(['"', '\''])
    };
    if file.rules.iter().flat_map(|rule| &rule.alternatives).any(|a| {
        is_short(a) && !matches!(a.items[..], [Item { kind: ItemKind::Nonterminal(_), .. }])
    }) {
        found.extend(lone_marks(text, file));
    }
    for rule in rules.iter().filter(|_| file.notation != Notation::Ebnf) {
        found.extend(lines_as_alternatives(text, rule));
        found.extend(rule.alternatives.last().and_then(|last| remark(text, last)));
    }
    if !has_quotes {
        found.extend(slashes(text, file));
        found.extend(trailing_commas(text, file));
    }
    found
}

fn as_terminals(text: &str, items: &[Item]) -> String {
    items.iter().map(|item| quote(item.span.of(text), '"')).collect::<Vec<_>>().join(" ")
}

/// Alternatives that may mean ε, "and so on", or a range.
fn lone_marks(text: &str, file: &File) -> Vec<Problem> {
    let (mut alternatives, mut uses) =
        (FxHashMap::<&str, usize>::default(), FxHashMap::<&str, usize>::default());
    for rule in &file.rules {
        *alternatives.entry(rule.head_span().of(text)).or_default() += rule.alternatives.len();
        rule.alternatives
            .iter()
            .filter(|a| a.items.len() > 1)
            .flat_map(|a| &a.items)
            // Only the marks of one character are looked up.
            .filter(|item| item.span.range().len() <= '∈'.len_utf8())
            .for_each(|item| *uses.entry(item.span.of(text)).or_default() += 1);
    }
    let mut found = Vec::new();
    for rule in &file.rules {
        let recurs = rule
            .alternatives
            .iter()
            .flat_map(|a| &a.items)
            .any(|item| item.kind == rule.head[0].kind);
        for (i, Alternative { span, items, .. }) in rule.alternatives.iter().enumerate() {
            let (span, written) = (*span, span.of(text));
            if !items.iter().any(|item| matches!(item.kind, ItemKind::Terminal(_)))
                && !written.contains('-')
            {
                continue;
            }
            let is_terminal = matches!(items[..], [Item { kind: ItemKind::Terminal(_), .. }]);
            let may_be_empty = is_terminal
                && alternatives[rule.head_span().of(text)] > 1
                && match written {
                    "#" | "є" | "∊" | "ℇ" | "empty" => true,
                    "∈" | "€" | "^" => recurs && !uses.contains_key(written),
                    "e" => {
                        recurs
                            && !uses.contains_key(written)
                            && file.names.get("d").is_none()
                            && rule.head_span().of(text).len() == 1
                    }
                    _ => false,
                };
            let doubt = |other: &str, title: &str, replacement: Option<String>| {
                let kept = as_terminals(text, items);
                let problem = Problem::unclear(
                    span,
                    format!(
                        "`{written}` is read as {}, {other}",
                        if is_terminal { "a terminal" } else { "terminals" }
                    ),
                )
                .help(format!(
                    "write `{kept}` to keep that{}",
                    replacement
                        .as_ref()
                        .map_or(String::new(), |text| format!(", or else `{text}`"))
                ))
                .fix("Read as terminals", span, kept);
                replacement
                    .into_iter()
                    .fold(problem, |problem, text| problem.fix(title, span, text))
            };
            let ends = ["...", "..", "…", "-"]
                .iter()
                .find_map(|dash| {
                    written.contains(['.', '…', '-']).then(|| written.split_once(dash))?
                })
                .map(|(low, high)| (low.trim(), high.trim()));
            if may_be_empty {
                found.push(doubt(
                    "though some write the empty string so",
                    "Read as the empty string",
                    Some("ε".to_owned()),
                ));
            } else if matches!(written, "..." | "…") {
                let around =
                    |i: usize| rule.alternatives.get(i).map_or("", |other| other.span.of(text));
                let between =
                    range(around(i.wrapping_sub(1)), around(i + 1)).filter(|all| all.len() > 2);
                found.push(doubt(
                    "not as \"and so on\"",
                    "Write the alternatives out",
                    between.map(|all| all[1..all.len() - 1].join(" | ")),
                ));
            } else if let Some(all) = ends
                .filter(|ends| {
                    matches!(ends, ("0" | "1", "9") | ("a", "z" | "f") | ("A", "Z" | "F"))
                })
                .and_then(|(low, high)| range(low, high))
            {
                found.push(doubt(
                    "not as a range",
                    "Write the alternatives out",
                    Some(all.join(" | ")),
                ));
            }
        }
    }
    found
}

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

/// A rule's number or probability at its end.
fn remark(text: &str, alternative: &Alternative) -> Option<Problem> {
    static REMARK: LazyLock<Regex> = LazyLock::new(|| {
        Regex::new(r"(?:(?:  |\t)(\(\d+\))|\s([01]\.\d+))$").expect("the pattern is valid")
    });
    let (span, written) = (alternative.span, alternative.span.of(text));
    let tail = written.floor_char_boundary(written.len().saturating_sub(24));
    let found = written
        .trim_end_matches(')')
        .ends_with(|c: char| c.is_ascii_digit())
        .then(|| REMARK.captures(&written[tail..]))??;
    let span = Span::new(span.end - found.get(1).or(found.get(2))?.len(), span.end);
    let items = &alternative.items
        [alternative.items.iter().position(|item| item.span.start == span.start)?..];
    let problem = Problem::unclear(
        span,
        format!("`{}` is read as terminals, not as a remark on the rule", span.of(text)),
    )
    .help("quote them, or make the remark a comment")
    .fix("Read as terminals", span, as_terminals(text, items))
    .fix("Read as a comment", span, format!("/* {} */", span.of(text)));
    Some(problem)
}

/// Language standards put one alternative on each line below a bare arrow.
fn lines_as_alternatives(text: &str, rule: &Rule) -> Option<Problem> {
    let [Alternative { items, .. }] = &rule.alternatives[..] else { return None };
    items.first().filter(|first| {
        rule.terminator.is_none()
            && rule.bars.is_empty()
            && starts_line(text, rule.arrow, first.span)
    })?;
    let breaks: Vec<&[Item]> =
        items.windows(2).filter(|pair| starts_line(text, pair[0].span, pair[1].span)).collect();
    breaks.first()?;
    let mut problem = Problem::unclear(
        rule.head_span(),
        "the lines of this rule are read as one alternative, not as one each",
    )
    .help("start each alternative with `|`, or begin the body on the arrow's line")
    .fix("Read as one alternative", Span::new(rule.arrow.end, items[0].span.start), " ");
    problem.fixes.push(Fix {
        title: "Read as one alternative a line".into(),
        edits: breaks.iter().map(|pair| Edit::new(Span::at(pair[1].span.start), "| ")).collect(),
    });
    Some(problem)
}

/// One report for marks throughout the file, which are all terminals or all something else.
fn throughout(marks: &[Span], text: &str, other: &str, replacement: &str) -> Option<Problem> {
    let written = marks.first()?.of(text);
    let fix = |title: String, new: &str| Fix {
        title,
        edits: marks.iter().map(|&span| Edit::new(span, new)).collect(),
    };
    let problem =
        Problem::unclear(marks[0], format!("`{written}` is read as a terminal, not as {other}"))
            .help(format!("write `\"{written}\"` for a terminal"));
    Some(Problem {
        fixes: vec![
            fix("Read as terminals".into(), &quote(written, '"')),
            fix(format!("Read as {other}"), replacement),
        ],
        ..problem
    })
}

fn slashes(text: &str, file: &File) -> Option<Problem> {
    let is_arithmetic = ["+", "*", "-"].iter().any(|operator| file.names.get(operator).is_some());
    (file.names.get("/").is_some()
        && !is_arithmetic
        && file.rules.iter().all(|rule| rule.bars.is_empty()))
    .then_some(())?;
    let items = file
        .rules
        .iter()
        .flat_map(|rule| &rule.alternatives)
        .flat_map(|alternative| alternative.items.iter().skip(1));
    throughout(
        &items.map(|item| item.span).filter(|span| span.of(text) == "/").collect::<Vec<_>>(),
        text,
        "a bar",
        "|",
    )
}

fn trailing_commas(text: &str, file: &File) -> Option<Problem> {
    let last = |rule: &Rule| rule.alternatives.last()?.items.last().map(|item| item.span);
    let (final_rule, others) = file.rules.split_last()?;
    let mut marks: Vec<Span> = others
        .iter()
        .map(|rule| last(rule).filter(|span| span.of(text) == ","))
        .collect::<Option<_>>()?;
    marks.extend(
        last(final_rule).filter(|span| !marks.is_empty() && matches!(span.of(text), "," | ".")),
    );
    let mut problem = throughout(&marks, text, "punctuation between the rules", "")?;
    problem.fixes[0].edits.iter_mut().for_each(|edit| edit.text = quote(edit.span.of(text), '"'));
    Some(problem)
}
