//! NLTK's probabilities, as in `S -> NP VP [0.8]`, and what NLTK demands of a file that has them.

use indexmap::IndexMap;

use super::conventions::Conventions;
use crate::ast::file::{File, Weight};
use crate::ast::names::Name;
use crate::ast::rule::ItemKind;
use crate::literal::inside;
use crate::{Edit, Problem, Span, TokenKind};

/// How far from 1 NLTK lets the probabilities of a nonterminal add up.
const TOLERANCE: f64 = 0.01;

pub(super) fn read(text: &str, file: &mut File, conventions: &Conventions) {
    for token in file.tokens.iter().filter(|token| token.kind == TokenKind::Weight) {
        let span = token.span;
        let after = file.rules.partition_point(|rule| rule.span.start < span.start);
        let (Some(rule), Ok(value)) = (after.checked_sub(1), inside(span.of(text)).trim().parse())
        else {
            continue;
        };
        let (bars, count) = (&file.rules[rule].bars, file.rules[rule].alternatives.len());
        let later_bars = bars.len() - bars.partition_point(|bar| bar.start < span.start);
        let alternative = count.saturating_sub(1 + later_bars);
        // Of two for one alternative, the last holds.
        file.weights.pop_if(|last| (last.rule, last.alternative) == (rule, alternative));
        file.weights.push(Weight { span, rule, alternative, value });
    }
    if conventions.is_probabilistic_nltk {
        file.problems.extend(foreign_syntax(text, file));
    }
    if (conventions.is_probabilistic_nltk || !file.weights.is_empty()) && file.is_whole() {
        file.problems.extend(wrong_sums(text, file));
    }
}

fn wrong_sums(text: &str, file: &File) -> Vec<Problem> {
    let mut by_head: IndexMap<Option<Name>, (Span, Vec<&Weight>)> = IndexMap::new();
    for rule in &file.rules {
        by_head.entry(rule.head[0].name()).or_insert((rule.head_span(), Vec::new()));
    }
    for weight in &file.weights {
        by_head[&file.rules[weight.rule].head[0].name()].1.push(weight);
    }
    let mut found = Vec::new();
    for (head, weights) in by_head.into_values() {
        let sum = weights.iter().fold(0.0, |sum, weight| sum + weight.value);
        if 1.0 - TOLERANCE < sum && sum < 1.0 + TOLERANCE {
            for weight in weights.iter().filter(|weight| weight.value > 1.0) {
                let problem = Problem::rejected(weight.span, "NLTK refuses a probability above 1");
                found.push(problem.help("write `[1.0]`").fix(
                    "Write `[1.0]`",
                    weight.span,
                    "[1.0]",
                ));
            }
            continue;
        }
        let message = format!(
            "NLTK refuses the probabilities of `{}`, which add up to {}, not to 1",
            head.of(text),
            rounded(sum)
        );
        let mut problem =
            Problem::rejected(head, message).help("an alternative without a probability has 0");
        if sum > 0.0 {
            let scaled = |weight: &&Weight| {
                Edit::new(weight.span, format!("[{}]", rounded(weight.value / sum)))
            };
            problem = problem.fix_all(
                "Scale the probabilities so that they add up to 1",
                weights.iter().map(scaled).collect(),
            );
        }
        found.push(problem);
    }
    found
}

/// With at least one decimal, and never an exponent, which NLTK does not read.
fn rounded(value: f64) -> String {
    let digits = format!("{value:.8}");
    let short = digits.trim_end_matches('0');
    if short.ends_with('.') { format!("{short}0") } else { short.to_owned() }
}

fn is_name(text: &str) -> bool {
    let may_open = |c: char| c.is_alphanumeric() || "_/".contains(c);
    text.starts_with(may_open) && text.chars().all(|c| may_open(c) || "^<>-".contains(c))
}

/// What is read here, but not by NLTK.
fn foreign_syntax(text: &str, file: &File) -> Vec<Problem> {
    let mut found = Vec::new();
    let refuse = |span: Span, why: &str| {
        Problem::rejected(span, format!("NLTK refuses `{}`", span.of(text))).help(why)
    };
    for rule in &file.rules {
        if rule.arrow.of(text) != "->" {
            found.push(refuse(rule.arrow, "its arrow is `->`").fix("Write `->`", rule.arrow, "->"));
        }
        if rule.head_span().end == rule.arrow.start {
            let problem = refuse(
                rule.head_span().to(rule.arrow),
                "it takes the arrow for a part of the name",
            );
            found.push(problem.fix("Write a space", Span::at(rule.arrow.start), " "));
        }
        if !is_name(rule.head_span().of(text)) {
            found.push(refuse(
                rule.head_span(),
                "a name holds only letters, digits and `_ / ^ < > -`",
            ));
        }
        for item in rule.items() {
            let written = item.span.of(text);
            if item.kind == ItemKind::Empty && !written.starts_with(['"', '\'']) {
                found.push(refuse(item.span, "an empty alternative is left blank").fix(
                    "Remove it",
                    item.span,
                    "",
                ));
            } else if matches!(item.kind, ItemKind::Terminal(_))
                && !written.starts_with(['"', '\''])
            {
                let quoted =
                    file.style.quoted(item.name().map_or(written, |name| &file.names[name]));
                found.push(
                    refuse(item.span, "a terminal stands in plain quotes")
                        .fix("Quote it", item.span, quoted),
                );
            }
        }
    }
    for pair in file.tokens.windows(2) {
        let opens_line = pair[0].kind == TokenKind::Newline;
        let is_joined = || text[..pair[0].span.start].trim_end().ends_with('\\');
        let span = pair[1].span;
        match pair[1].kind {
            TokenKind::Comment if !opens_line || !span.of(text).starts_with('#') => {
                found.push(refuse(span, "a comment is a whole line, and opens with `#`"));
            }
            TokenKind::Weight
                if !inside(span.of(text)).chars().all(|c| c.is_ascii_digit() || c == '.') =>
            {
                found.push(refuse(span, "a probability holds only digits and a point"));
            }
            TokenKind::Bar if opens_line && !is_joined() => {
                found.push(refuse(span, "a rule is one line, unless a `\\` ends that"));
            }
            _ => {}
        }
    }
    found
}
