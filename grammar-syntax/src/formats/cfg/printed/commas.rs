//! Commas between the rules, on one line or at the ends of several.

use rustc_hash::FxHashSet;

use super::Printed;
use crate::TokenKind;
use crate::formats::cfg::outline::family;
use crate::span::line_end_of;

/// The most tokens in a head after a comma.
const MAX_HEAD: usize = 4;

impl Printed<'_> {
    pub(super) fn part_at_commas(&mut self) {
        let lines = self.lines();
        let head_of = |line: &[usize]| {
            let arrow = line.iter().position(|&at| self.is_arrow(at)).filter(|&arrow| arrow > 0)?;
            Some(self.span(line[0]..line[arrow - 1] + 1).of(self.text))
        };
        let heads: FxHashSet<&str> = lines.iter().filter_map(|line| head_of(line)).collect();
        let mut inner = Vec::new();
        for line in &lines {
            let found = self.commas_before_heads(line);
            // `Case -> Pattern , Guard -> Body` is one rule, if `Guard` has one elsewhere.
            let is_sure = self.is_listed
                || found.len() > 1
                || self.written(line[line.len() - 1]) == ","
                || found
                    .iter()
                    .all(|&(_, head)| !heads.contains(head) || Some(head) == head_of(line));
            if is_sure {
                inner.extend(found.into_iter().map(|(comma, _)| comma));
            }
        }
        let mut ends = self.ends_of_rules(&lines);
        let last = ends.pop();
        let is_punctuation = |&at: &usize| {
            self.closes_with(at, ",") && self.tokens[at - 1].span.end == self.tokens[at].span.start
        };
        let is_after_empty = |at: usize| matches!(self.written(at.wrapping_sub(1)), "ε" | "λ");
        let is_regular = ends.iter().all(is_punctuation)
            && (!ends.is_empty()
                || last.is_some_and(|at| is_after_empty(at) && is_punctuation(&at)));
        if is_regular || self.is_listed || !inner.is_empty() {
            ends.retain(|&at| self.closes_with(at, ","));
            ends.extend(last.filter(|&at| self.closes_with(at, ",") || self.closes_with(at, ".")));
            for at in ends {
                self.drop(at);
            }
        }
        for at in inner {
            self.set(at, TokenKind::Newline, line_end_of(self.text));
        }
    }

    /// Each comma of the line that a head and a further arrow follow, with that head.
    fn commas_before_heads(&self, line: &[usize]) -> Vec<(usize, &str)> {
        let arrows = (0..line.len()).filter(|&index| self.is_arrow(line[index]));
        let mut found = Vec::new();
        let Some(first) = arrows.clone().next() else { return found };
        // Another kind of arrow is a terminal, as in `F -> F, F => F`.
        let is_alike =
            |&arrow: &usize| family(self.written(line[arrow])) == family(self.written(line[first]));
        for arrow in arrows.skip(1).filter(is_alike) {
            let is_in_head = |&&at: &&usize| {
                matches!(self.kind(at), TokenKind::Word | TokenKind::AngleName)
                    || ["{", "}"].contains(&self.written(at))
            };
            let length =
                line[..arrow].iter().rev().take(MAX_HEAD + 1).take_while(is_in_head).count();
            let comma = line[arrow - length - 1];
            if length == 0 || self.written(comma) != "," {
                continue;
            }
            let head = self.span(line[arrow - length]..line[arrow - 1] + 1).of(self.text);
            let count =
                |mark: &str| line[..arrow].iter().filter(|&&at| self.written(at) == mark).count();
            let is_name = head.contains(char::is_uppercase)
                || self.kind(line[arrow - 1]) == TokenKind::AngleName;
            // No rule ends in its own head alone, as `T -> a | T, T -> T` would.
            let ends_in_head = first == 1
                && self.written(comma - 1) == self.written(line[0])
                && matches!(self.kind(comma - 2), TokenKind::Bar | TokenKind::Arrow)
                && head == self.written(line[0]);
            if self.is_listed || (is_name && !ends_in_head && count("(") <= count(")")) {
                found.push((comma, head));
            }
        }
        found
    }

    /// The last token of each line with an arrow, or of the lines that continue it.
    fn ends_of_rules(&self, lines: &[Vec<usize>]) -> Vec<usize> {
        let mut ends = Vec::new();
        for line in lines {
            if line.iter().any(|&at| self.is_arrow(at)) {
                ends.push(line[line.len() - 1]);
            } else if let Some(end) = ends.last_mut() {
                *end = line[line.len() - 1];
            }
        }
        ends
    }

    /// Whether the token is this mark, and is not a whole alternative or a part of `...`.
    fn closes_with(&self, at: usize, mark: &str) -> bool {
        let before = at.wrapping_sub(1);
        self.written(at) == mark
            && !matches!(self.kind(before), TokenKind::Arrow | TokenKind::Bar)
            && self.written(before) != "."
    }
}
