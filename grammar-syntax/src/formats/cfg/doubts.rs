//! Bare text that is read as terminals, but that people also write for something else.

use std::sync::LazyLock;

use regex_lite::Regex;

use super::marks::{as_terminals, lone_marks};
use super::outline::starts_line;
use super::printed::sign_of;
use crate::ast::file::{File, Notation};
use crate::ast::rule::{Alternative, Item, ItemKind, Rule};
use crate::literal::quote;
use crate::span::line_end_of;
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
        if found.len() < MAX_FOREIGN {
            found.extend(foreign_operator(text, rule));
        }
        found.extend(rule.alternatives.last().and_then(|last| remark(text, last)));
        found.extend(latex_command(text, rule));
    }
    if !has_quotes {
        found.extend(slashes(text, file));
        found.extend(trailing_commas(text, file));
    }
    found
}

/// Past this many doubts, operators of other formats are not looked for.
const MAX_FOREIGN: usize = 3;

/// Bare terminals that another format would read as an operator.
fn foreign_operator(text: &str, rule: &Rule) -> Option<Problem> {
    let mut items = rule.alternatives.iter().flat_map(|alternative| &alternative.items);
    let (item, other) = items.find_map(|item| Some((item, meaning_elsewhere(text, item)?)))?;
    let (span, written) = (item.span, item.span.of(text));
    let problem =
        Problem::unclear(span, format!("`{written}` is read as a terminal, not as {other}"))
            .help(format!("write `\"{written}\"` for a terminal, or else write the rule in EBNF"))
            .fix("Read as a terminal", span, quote(written, '"'))
            .fix(
                "Read the file as ebnf",
                Span::at(0),
                format!("%notation ebnf{}", line_end_of(text)),
            );
    Some(problem)
}

fn meaning_elsewhere(text: &str, item: &Item) -> Option<&'static str> {
    if !matches!(item.kind, ItemKind::Terminal(_)) {
        return None;
    }
    let (before, after) = (&text[..item.span.start], &text[item.span.end..]);
    let is_code = |digits: &str| digits.bytes().all(|byte| byte.is_ascii_hexdigit());
    match item.span.of(text) {
        ":+" | ":*" | ":?" if !before.ends_with(char::is_whitespace) => Some("nearley's operator"),
        "..." if before.ends_with(['}', '>', ']']) => Some("the SQL standard's \"once or more\""),
        "%" if after.starts_with('x') && after.get(1..3).is_some_and(is_code) => {
            Some("a value of ABNF, which is read from an `.abnf` file")
        }
        _ => None,
    }
}

/// A rule's number or probability at its end.
fn remark(text: &str, alternative: &Alternative) -> Option<Problem> {
    static REMARK: LazyLock<Regex> = LazyLock::new(|| {
        Regex::new(r"(?:(?:  |\t)(\(\d+(?:\.\d+)*\))|\s([01]\.\d+))$")
            .expect("the pattern is valid")
    });
    let span = alternative.span;
    let written = alternative.span.of(text);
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
    if breaks.is_empty() {
        return None;
    }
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
            .help(match replacement {
                "" => format!("write `\"{written}\"` for a terminal, or else leave it out"),
                _ => format!("write `\"{written}\"` for a terminal, or else `{replacement}`"),
            });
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
    if file.names.get("/").is_none()
        || is_arithmetic
        || !file.rules.iter().all(|rule| rule.bars.is_empty())
    {
        return None;
    }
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
    let mut marks: Vec<Span> =
        others.iter().filter_map(|rule| last(rule).filter(|span| span.of(text) == ",")).collect();
    // Where each rule but the last has one, they are punctuation for sure.
    if marks.len() < 2 || 2 * marks.len() <= others.len() {
        return None;
    }
    marks.extend(
        last(final_rule).filter(|span| !marks.is_empty() && matches!(span.of(text), "," | ".")),
    );
    let mut problem = throughout(&marks, text, "punctuation between the rules", "")?;
    for edit in problem.fixes[0].edits.iter_mut() {
        edit.text = quote(edit.span.of(text), '"');
    }
    Some(problem)
}

/// `\times`, in a file that is not LaTeX otherwise.
fn latex_command(text: &str, rule: &Rule) -> Option<Problem> {
    let mut items = rule.alternatives.iter().flat_map(|alternative| &alternative.items);
    items.find_map(|item| {
        let rest = item.span.of(text).eq("\\").then(|| &text[item.span.end..])?;
        let length = rest.bytes().take(20).take_while(u8::is_ascii_alphabetic).count();
        let span = Span::new(item.span.start, item.span.end + length);
        let sign = sign_of(span.of(text)).filter(|_| length > 2)?;
        let message =
            format!("`{}` is read as a backslash and letters, not as LaTeX", span.of(text));
        let problem = Problem::unclear(span, message)
            .help(format!("write `{sign}`"))
            .fix("Read as terminals", item.span, quote("\\", '"') + " ")
            .fix("Read as LaTeX", span, sign);
        Some(problem)
    })
}
