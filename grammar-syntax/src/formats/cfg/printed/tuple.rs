//! A grammar as a tuple, as in `G = ({S}, {a, b}, P, S)`, and the lines that define its parts.

use std::ops::Range;

use super::Printed;
use crate::ast::directive::{Argument, Directive, DirectiveKind};
use crate::{Problem, TokenKind};

const FILLERS: [&str; 7] = [",", ".", ";", "where", "with", "and", "Let"];
/// The most tokens in what is defined, as in `L(G_1)` or `Start symbol`.
const MAX_NAME: usize = 6;

/// What the definitions say. Tokens are known by their indexes.
#[derive(Default)]
struct Parts<'a> {
    /// The single words among a tuple's parts.
    words: Vec<usize>,
    /// Each name that is defined as one word, with that.
    aliases: Vec<(&'a str, usize)>,
    /// The members of the sets that are single words.
    members: Vec<usize>,
}

impl<'a> Printed<'a> {
    pub(super) fn read_definitions(&mut self) {
        let mut parts = Parts::default();
        let (mut at, mut is_below_rules) = (0, false);
        while at < self.tokens.len() {
            let from = self.after_fillers(at);
            match self.definition(from, is_below_rules, &mut parts) {
                Some(end) => {
                    self.remark(at..from);
                    at = self.after_fillers(end);
                    self.remark(end..at);
                }
                None => {
                    while self.kind(at) != TokenKind::Newline {
                        is_below_rules |= self.is_arrow(at);
                        at += 1;
                    }
                    at += 1;
                }
            }
        }
        self.declare(&parts);
    }

    fn after_fillers(&self, mut at: usize) -> usize {
        while FILLERS.contains(&self.written(at)) || self.kind(at) == TokenKind::Comment {
            at += 1;
        }
        at
    }

    /// Where the definition ends that begins here, if one does.
    fn definition(
        &mut self,
        from: usize,
        is_below_rules: bool,
        parts: &mut Parts<'a>,
    ) -> Option<usize> {
        let ends_name = |&at: &usize| {
            matches!(self.kind(at), TokenKind::Arrow | TokenKind::Bar | TokenKind::Newline)
        };
        let is_bare = self.written(from) == "{"
            || (self.written(from) == "(" && self.written(from + 1) == "{");
        let (name, value) = if is_bare {
            ("", from)
        } else {
            let sign = (from..).take(MAX_NAME + 1).find(ends_name).filter(|&sign| sign > from)?;
            matches!(self.written(sign), "=" | ":")
                .then_some((self.span(from..sign).of(self.text), sign + 1))?
        };
        let is_short =
            self.written(from).chars().count() <= 3 && name.starts_with(char::is_uppercase);
        let is_start = name.to_lowercase().starts_with("start");
        let is_indented = self.text[..self.tokens[from].span.start].ends_with([' ', '\t'])
            && self.kind(from.wrapping_sub(1)) == TokenKind::Newline;
        if is_below_rules && (is_indented || !(is_short || is_start)) {
            return None;
        }
        let end = match self.written(value) {
            "{" => self
                .closer(value)
                .filter(|&end| !is_bare || self.has_arrow(value..end))
                .map(|end| self.set_of(value..end, parts))?,
            "(" | "⟨" | "<" => self.tuple(value, parts)?,
            _ if self.kind(value) == TokenKind::Newline && is_short => value,
            _ if matches!(name, "P" | "R") && self.is_arrow(value + 1) => value,
            word if (is_start || name == "S") && self.is_head(word) && self.stands_alone(value) => {
                parts.aliases.push((name, value));
                self.remark(value..value + 1);
                value + 1
            }
            _ => return None,
        };
        self.remark(from..value);
        Some(end)
    }

    fn stands_alone(&self, at: usize) -> bool {
        self.kind(at + 1) == TokenKind::Newline || FILLERS.contains(&self.written(at + 1))
    }

    fn has_arrow(&self, mut range: Range<usize>) -> bool {
        range.any(|at| self.is_arrow(at))
    }

    fn is_head(&self, word: &str) -> bool {
        (0..self.tokens.len()).any(|at| self.written(at) == word && self.is_arrow(at + 1))
    }

    /// The index after the brace that closes this one.
    fn closer(&self, open: usize) -> Option<usize> {
        let mut depth = 0;
        for at in (open..self.tokens.len()).filter(|&at| self.kind(at) == TokenKind::Operator) {
            depth += i32::from(self.written(at) == "{") - i32::from(self.written(at) == "}");
            if depth == 0 {
                return Some(at + 1);
            }
        }
        None
    }

    /// A set of rules keeps its members, and any other is a remark. Gives its end.
    fn set_of(&mut self, Range { start, end }: Range<usize>, parts: &mut Parts) -> usize {
        if self.has_arrow(start..end) {
            self.is_listed = true;
            self.remark(start..start + 1);
            self.remark(end - 1..end);
        } else {
            let is_mark = |at: usize| ["{", ",", "}"].contains(&self.written(at));
            let is_member = |&at: &usize| {
                self.kind(at) == TokenKind::Word && is_mark(at - 1) && is_mark(at + 1)
            };
            parts.members.extend((start + 1..end - 1).filter(is_member));
            self.remark(start..end);
        }
        end
    }

    fn tuple(&mut self, open: usize, parts: &mut Parts) -> Option<usize> {
        let (mut sets, mut words) = (Vec::new(), Vec::new());
        let mut at = open + 1;
        while !matches!(self.written(at), ")" | "⟩" | ">") {
            match (self.kind(at), self.written(at)) {
                (_, "{") => {
                    sets.push(at..self.closer(at)?);
                    at = sets[sets.len() - 1].end - 1;
                }
                (TokenKind::Word | TokenKind::AngleName | TokenKind::Escape, _) => words.push(at),
                (TokenKind::Newline | TokenKind::Comment, _) | (_, ",")
                    if at < self.tokens.len() => {}
                _ => return None,
            }
            at += 1;
        }
        if sets.len() + words.len() != 4 {
            return None;
        }
        let mut from = open;
        for set in sets {
            self.remark(from..set.start);
            from = self.set_of(set, parts);
        }
        self.remark(from..at + 1);
        parts.words.extend(words);
        Some(at + 1)
    }

    /// The start is a tuple's third or fourth part, as the book has it; or what `S` is said to be.
    fn declare(&mut self, parts: &Parts) {
        let named = parts
            .words
            .iter()
            .rev()
            .take(2)
            .find(|&&at| self.is_head(self.written(at)) && self.written(at) != "P");
        let last_word = parts.words.last().filter(|&&at| self.is_head(self.written(at)));
        let start = parts.aliases.last().map(|(_, value)| value).or(named).or(last_word).copied();
        if start.is_none()
            && let Some(&at) = parts.words.iter().find(|&&at| self.written(at) == "S")
        {
            let problem = Problem::syntax(self.tokens[at].span, "the start symbol `S` has no rule");
            self.problems.push(problem.help("write one, or name the start in the tuple"));
        }
        let is_token = |at: &usize| {
            let word = self.written(*at);
            word.chars().count() > 1 && word.starts_with(char::is_lowercase) && !self.is_head(word)
        };
        let tokens: Vec<usize> = parts.members.iter().copied().filter(is_token).collect();
        // The set may be a language, whose words are no tokens.
        let tokens = if parts.words.is_empty() && !self.is_listed { Vec::new() } else { tokens };
        for (kind, words) in
            [(DirectiveKind::Start, Vec::from_iter(start)), (DirectiveKind::Token, tokens)]
        {
            let argument = |&at: &usize| {
                let written = self.written(at);
                let text = if written.starts_with(['<', '⟨']) {
                    crate::literal::inside(written)
                } else {
                    written
                };
                Argument { span: self.tokens[at].span, text: text.to_owned(), quoted: false }
            };
            let arguments: Vec<Argument> = words.iter().map(argument).collect();
            if let Some(span) = arguments.first().map(|first| first.span) {
                self.directives.push(Directive { kind, span, keyword: span, arguments });
            }
        }
    }
}
