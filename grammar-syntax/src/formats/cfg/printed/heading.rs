//! What stands above or before the first rule: a name, a question's number, "Solution:".

use super::Printed;
use crate::TokenKind;
use crate::formats::cfg::textbook::is_pronounceable;

const MAX_LINES: usize = 8;

impl Printed<'_> {
    pub(super) fn read_heading(&mut self) {
        let lines = self.lines();
        let Some(first) = lines.iter().position(|line| line.iter().any(|&at| self.is_arrow(at)))
        else {
            return;
        };
        let rule = &lines[first];
        // A head may stand above its arrow.
        let above = if self.is_arrow(rule[0]) { first.saturating_sub(1) } else { first };
        let (heading, rules) = lines.split_at(above);
        if heading.len() > MAX_LINES || !heading.iter().all(|line| self.is_prose(line, rules)) {
            return;
        }
        for line in heading {
            self.remark(line[0]..line[line.len() - 1] + 1);
        }
        let length = self.label_length(rule, rules);
        if length > 0 {
            self.remark(rule[0]..rule[length - 1] + 1);
        }
    }

    /// A line that opens with one of the grammar's own words may be a rule with a slip in its arrow.
    /// Brackets and `=` open the lines of other programs' files.
    fn is_prose(&self, line: &[usize], rules: &[Vec<usize>]) -> bool {
        let opener = self.written(line[0]);
        let is_symbol = rules
            .iter()
            .flatten()
            .any(|&at| self.written(at) == opener && self.kind(at) != TokenKind::Operator);
        let is_word = |&at: &usize| {
            self.kind(at) == TokenKind::Word && is_pronounceable(&self.written(at).to_lowercase())
        };
        let is_number = opener.starts_with(|c: char| c.is_ascii_digit())
            || (opener.starts_with('Q') && opener[1..].parse::<u32>().is_ok());
        let is_marked = |&at: &usize| {
            matches!(self.kind(at), TokenKind::Bar | TokenKind::String | TokenKind::AngleName)
        };
        let is_set_builder = line.iter().any(|&at| self.written(at) == "{");
        let is_setting = line.get(1).is_some_and(|&at| self.written(at) == "=");
        let is_rule_like = line.len() > 2
            && self.written(line[1]) == ":"
            && line[2..].iter().any(|&at| self.is_head_in(at, rules));
        if self.part_label(line) == line.len() {
            return true;
        }
        let opens_well = self.kind(line[0]) == TokenKind::Word || opener == "(";
        opens_well
            && (!is_symbol || is_number)
            && !is_setting
            && !is_rule_like
            && (is_set_builder || !line.iter().any(is_marked))
            && (is_number || line.iter().take(4).any(is_word))
            && !(opener.chars().count() == 1
                && opener.starts_with(char::is_uppercase)
                && !line.get(1).is_some_and(is_word))
    }

    fn is_head_in(&self, at: usize, rules: &[Vec<usize>]) -> bool {
        let written = self.written(at);
        written.len() > 1 && rules.iter().any(|line| self.written(line[0]) == written)
    }

    /// The number of tokens in a leading `(a)` or `a)`.
    fn part_label(&self, line: &[usize]) -> usize {
        let written = |index: usize| line.get(index).map_or("", |&at| self.written(at));
        let from = usize::from(written(0) == "(");
        let is_letter =
            written(from).len() == 1 && written(from).starts_with(|c: char| c.is_ascii_lowercase());
        if is_letter && written(from + 1) == ")" { from + 2 } else { 0 }
    }

    /// The number of tokens in a `(a)` or an `Answer:` before the first head.
    fn label_length(&self, line: &[usize], rules: &[Vec<usize>]) -> usize {
        let arrow = line.iter().position(|&at| self.is_arrow(at)).unwrap_or(0);
        let colon = line[..arrow].iter().rposition(|&at| self.written(at) == ":");
        let length = match colon {
            Some(colon) if colon > 0 && self.is_prose(&line[..=colon], &rules[1..]) => colon + 1,
            _ => self.part_label(line),
        };
        if length < arrow { length } else { 0 }
    }
}
