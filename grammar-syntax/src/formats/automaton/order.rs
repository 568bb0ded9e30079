//! The order of a move's parts, which differs from book to book.

use rustc_hash::FxHashSet;

use super::statements::{inside, parts};
use crate::ast::directive::DirectiveKind;
use crate::ast::file::File;
use crate::ast::machine::Kind;
use crate::span::line_end_of;
use crate::{Problem, ProblemKind, Span, Token};

/// The parts on each side of a move, in the order that holds unless `%order` gives another.
const PUSHDOWN: [&[&str]; 2] = [&["state", "read", "pop"], &["state", "push"]];
const TURING: [&[&str]; 2] = [&["state", "read"], &["state", "write", "direction"]];
/// Other orders are tried only in a file of at most so many moves.
const MAX_TRIED: usize = 500;

#[derive(Clone, PartialEq)]
pub(super) struct Order {
    usual: [&'static [&'static str]; 2],
    sides: [Vec<&'static str>; 2],
}

fn permutations(words: &[&'static str]) -> Vec<Vec<&'static str>> {
    let mut all = vec![Vec::new()];
    for &word in words {
        let inserted = |shorter: &Vec<&'static str>| {
            let at_each = (0..=shorter.len())
                .rev()
                .map(|at| [&shorter[..at], &[word], &shorter[at..]].concat());
            at_each.collect::<Vec<_>>()
        };
        all = all.iter().flat_map(inserted).collect();
    }
    all
}

impl Order {
    /// Those in which the state comes first on the left, the usual one first.
    fn all(usual: [&'static [&'static str]; 2]) -> Vec<Order> {
        let mut all = Vec::new();
        for left in permutations(usual[0]).into_iter().filter(|left| left[0] == "state") {
            all.extend(
                permutations(usual[1])
                    .into_iter()
                    .map(|right| Order { usual, sides: [left.clone(), right] }),
            );
        }
        all
    }

    fn directive(&self) -> String {
        format!("%order ({}) = ({})", self.sides[0].join(", "), self.sides[1].join(", "))
    }

    pub fn pinned(text: &str, file: &mut File) -> Option<Order> {
        let directive = file.directives_of(DirectiveKind::Order).next()?;
        let span = Span::new(directive.keyword.end, directive.span.end);
        let words: Vec<&str> = span
            .of(text)
            .split(|c: char| !c.is_ascii_alphabetic())
            .filter(|word| !word.is_empty())
            .collect();
        let found = [PUSHDOWN, TURING]
            .into_iter()
            .flat_map(Order::all)
            .find(|order| order.sides.concat() == words);
        if found.is_none() {
            let [pushdown, turing] =
                [PUSHDOWN, TURING].map(|usual| Order::all(usual)[0].directive());
            let help = format!(
                "write `{pushdown}` or `{turing}`, with the words after the first in your order"
            );
            file.problems.push(
                Problem::syntax(directive.span, "this is no order of a move's parts").help(help),
            );
        }
        found
    }

    /// The tokens of a move, with the parts of each bracket in the usual order.
    pub fn applied(&self, text: &str, line: &[Token]) -> Vec<Token> {
        let mut result = Vec::new();
        let (mut at, mut side) = (0, 0);
        while at < line.len() {
            let close = (at..line.len()).find(|&close| line[close].span.of(text) == ")");
            let group = close
                .filter(|_| line[at].span.of(text) == "(")
                .and_then(|close| inside(text, &line[at..=close], "("));
            let Some(group) = group else {
                result.push(line[at]);
                at += 1;
                continue;
            };
            result.push(line[at]);
            result.extend(self.sorted(text, group, side));
            at += 1 + group.len();
            side = 1;
        }
        result
    }

    fn sorted(&self, text: &str, group: &[Token], side: usize) -> Vec<Token> {
        let written = parts(text, group);
        let comma = written.first().and_then(|first| group.get(first.len()));
        let Some(&comma) = comma.filter(|_| written.len() == self.sides[side].len()) else {
            return group.to_vec();
        };
        let part =
            |role: &&str| written[self.sides[side].iter().position(|own| own == role).unwrap_or(0)];
        self.usual[side].iter().map(part).collect::<Vec<_>>().join(&comma)
    }
}

/// The errors, the moves to a state that nothing else names, and those that pop what is never pushed.
fn faults(file: &File) -> usize {
    let Some(machine) = &file.machine else { return 0 };
    let named = file
        .directives
        .iter()
        .flat_map(|directive| &directive.arguments)
        .filter_map(|argument| file.names.get(&argument.text));
    let named: FxHashSet<_> = named.collect();
    let states: FxHashSet<_> = machine.moves.iter().map(|step| step.from).collect();
    let pushed: FxHashSet<_> = machine.moves.iter().flat_map(|step| &step.write).collect();
    let mut count =
        file.problems.iter().filter(|problem| problem.kind == ProblemKind::Syntax).count();
    for step in &machine.moves {
        count += usize::from(!states.contains(&step.to) && !named.contains(&step.to));
        count += usize::from(
            step.pop.is_some_and(|top| !pushed.contains(&top) && !named.contains(&top)),
        );
    }
    count
}

/// If most moves make no sense in the usual order, and all do in another, says so.
pub(super) fn doubt(text: &str, file: &mut File, read_as: impl Fn(&Order) -> File) {
    let known = faults(file);
    let is_finite =
        file.is_whole() && file.machine.as_ref().is_none_or(|machine| machine.kind == Kind::Finite);
    if is_finite
        || file.rules.is_empty()
        || file.rules.len() > MAX_TRIED
        || 2 * known < file.rules.len()
    {
        return;
    }
    let mut orders = [PUSHDOWN, TURING].into_iter().flat_map(Order::all);
    let Some(other) = orders.find(|order| faults(&read_as(order)) == 0) else { return };
    let [usual, line] = [&Order::all(other.usual)[0], &other].map(Order::directive);
    let pin = |line: &str| format!("{line}{}", line_end_of(text));
    let help = format!("the moves make sense under `{line}`; add that line");
    if file.is_whole() {
        let message = format!("the parts of a move are read as `{}`", &usual["%order ".len()..]);
        let problem = Problem::unclear(file.rules[0].span, message).help(help);
        file.problems.push(problem.fix("Keep this order", Span::at(0), pin(&usual)).fix(
            format!("Add `{line}`"),
            Span::at(0),
            pin(&line),
        ));
    } else {
        for problem in &mut file.problems {
            *problem =
                problem.clone().help(&help).fix(format!("Add `{line}`"), Span::at(0), pin(&line));
        }
    }
}
