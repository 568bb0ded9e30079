//! The alternatives of one rule. Outside brackets, a line's end closes the rule, unless it comes
//! right after the arrow or a bar.

use super::literals;
use crate::ast::file::OpaquePart;
use crate::ast::rule::{Alternative, Item, ItemKind};
use crate::formats::cursor::{Cursor, after_space, is_blank, is_name_character};
use crate::limits::{check_count, check_depth, check_stacking};
use crate::problem::Parsed;
use crate::{CharClass, Edit, Problem, Span, TokenKind};

/// llama.cpp writes a count out as rules, and refuses to make this many.
const TOO_MANY_COPIES: u32 = 2000;

pub(super) fn opens_rule(line: &str) -> bool {
    let after_name = line.trim_start_matches(is_name_character);
    after_name.len() < line.len() && after_name.trim_start_matches(is_blank).starts_with("::=")
}

/// Passes blanks and comments, and line ends too if they may come here.
pub(super) fn skip_space(cursor: &mut Cursor, with_line_ends: bool) {
    loop {
        let blanks = Span::new(cursor.at, cursor.at + cursor.run(is_blank));
        cursor.at = blanks.end;
        if blanks.of(cursor.text).contains(|c| c != ' ' && c != '\t') {
            let problem = Problem::rejected(blanks, "llama.cpp refuses this kind of white space")
                .help("it takes only plain spaces and tabs")
                .fix("Write a plain space", blanks, " ");
            cursor.file.problems.push(problem);
        }
        if cursor.rest().starts_with('#') {
            cursor.comment();
        } else if cursor.rest().starts_with("//") {
            let mark = Span::new(cursor.at, cursor.at + 2);
            let problem =
                Problem::rejected(mark, "llama.cpp refuses a comment that opens with `//`")
                    .help("a comment opens with `#`")
                    .fix("Write `#`", mark, "#");
            cursor.file.problems.push(problem);
            cursor.comment();
        }
        if !(with_line_ends && cursor.line_end()) {
            return;
        }
    }
}

pub(super) struct Body<'c, 'a> {
    pub cursor: &'c mut Cursor<'a>,
    /// The edits that move each bar which opens a line to the end of the line before.
    pub moved_bars: Vec<Edit>,
    /// The first item that goes on with the rule where llama.cpp has closed it.
    pub stray_line: Option<Span>,
}

impl Body<'_, '_> {
    /// Adds to `done` and `bars` as far as the first error.
    pub fn alternatives(
        &mut self,
        mut opener: Span,
        depth: usize,
        (done, bars): (&mut Vec<Alternative>, &mut Vec<Span>),
    ) -> Parsed<()> {
        loop {
            skip_space(self.cursor, true);
            let alternative = Alternative::of(self.sequence(opener, depth)?, opener);
            let end = alternative.span.end;
            done.push(alternative);
            let opens_line =
                self.cursor.at_line_end() && after_space(self.cursor.rest(), '#').starts_with('|');
            if opens_line {
                skip_space(self.cursor, true);
            }
            let Some(bar) = self.cursor.eat(TokenKind::Bar, "|") else { return Ok(()) };
            if opens_line {
                self.moved_bars.extend([Edit::new(Span::at(end), " |"), Edit::new(bar, " ")]);
            }
            bars.push(bar);
            opener = bar;
        }
    }

    fn sequence(&mut self, opener: Span, depth: usize) -> Parsed<Vec<Item>> {
        let mut items = Vec::new();
        if depth == 0 && opens_rule(self.cursor.rest()) && self.opens_line(opener) {
            let message = "llama.cpp takes the next rule's name for this empty alternative's body";
            let problem = Problem::rejected(opener, message)
                .help("write `\"\"` for an empty alternative at the end of a line")
                .fix("Write `\"\"`", Span::at(opener.end), " \"\"");
            self.cursor.file.problems.push(problem);
            return Ok(items);
        }
        loop {
            while let Some(item) = self.item(depth)? {
                items.push(item);
            }
            if depth > 0 || !self.goes_on_below() {
                return Ok(items);
            }
            skip_space(self.cursor, true);
            self.stray_line.get_or_insert(self.cursor.here());
        }
    }

    fn opens_line(&self, previous: Span) -> bool {
        self.cursor.text[previous.end..self.cursor.at].contains(['\r', '\n'])
    }

    /// Whether the next line is indented and holds items, and no rule.
    fn goes_on_below(&self) -> bool {
        if !self.cursor.at_line_end() {
            return false;
        }
        let text = self.cursor.text;
        let below = after_space(self.cursor.rest(), '#');
        let is_indented = text[..text.len() - below.len()].ends_with(is_blank);
        let is_name = below.starts_with(is_name_character);
        let after_name = below.trim_start_matches(is_name_character).trim_start_matches(is_blank);
        below.starts_with(['"', '[', '('])
            || (is_indented && is_name && !after_name.starts_with([':', '=']))
    }

    fn item(&mut self, depth: usize) -> Parsed<Option<Item>> {
        let Some(mut item) = self.primary(depth)? else { return Ok(None) };
        for stacked in 1.. {
            skip_space(self.cursor, depth > 0);
            let (operator, min, max) = match self.cursor.peek() {
                Some('*') => (self.cursor.take(TokenKind::Operator, 1), 0, None),
                Some('+') => (self.cursor.take(TokenKind::Operator, 1), 1, None),
                Some('?') => (self.cursor.take(TokenKind::Operator, 1), 0, Some(1)),
                Some('{') => self.count()?,
                _ => break,
            };
            if item.kind == ItemKind::Empty {
                let problem =
                    Problem::rejected(operator, "llama.cpp refuses to repeat the empty string")
                        .help("leave the operator out")
                        .fix("Remove the operator", operator, "");
                self.cursor.file.problems.push(problem);
            }
            let span = item.span.to(operator);
            check_stacking(span, stacked)?;
            check_count(span, min, max)?;
            item = item.repeated(span, min, max);
        }
        Ok(Some(item))
    }

    /// `{m}`, `{m,}` or `{m,n}`.
    fn count(&mut self) -> Parsed<(Span, u32, Option<u32>)> {
        let cursor = &mut *self.cursor;
        let inner = &cursor.rest()[1..];
        let after =
            inner.trim_start_matches(|c: char| c.is_ascii_digit() || " \t\r\n,".contains(c));
        let content = &inner[..inner.len() - after.len()];
        let (least, most) = content.split_once(',').unwrap_or((content, content));
        let [least, most] = [least, most].map(str::trim);
        let is_number = |text: &str| text.bytes().all(|byte| byte.is_ascii_digit());
        if !after.starts_with('}')
            || !is_number(least)
            || !is_number(most)
            || least.len() + most.len() == 0
        {
            return cursor.expected("a count such as `{2}`, `{2,}` or `{2,5}`");
        }
        let span = cursor.take(TokenKind::Count, content.len() + 2);
        let number =
            |digits: &str| (!digits.is_empty()).then(|| digits.parse().unwrap_or(u32::MAX));
        let (min, max) = (number(least).unwrap_or(0), number(most));
        if least.is_empty() {
            let problem = Problem::rejected(
                span,
                "llama.cpp refuses a count without its least number",
            )
            .fix("Write the 0", Span::at(span.start + 1), "0");
            cursor.file.problems.push(problem.help(format!("write `{{0,{most}}}`")));
        } else if max.unwrap_or(min) >= TOO_MANY_COPIES {
            let message = format!("llama.cpp does not take a count of {TOO_MANY_COPIES} or more");
            let open = format!("{{{},}}", min.min(TOO_MANY_COPIES - 1));
            let problem = Problem::rejected(span, message)
                .help("lower the count, or leave the upper bound out")
                .fix(format!("Write `{open}`"), span, open);
            cursor.file.problems.push(problem);
        }
        Ok((span, min, max))
    }

    /// `None` if no item begins here.
    fn primary(&mut self, depth: usize) -> Parsed<Option<Item>> {
        let cursor = &mut *self.cursor;
        let (kind, span) = match cursor.peek() {
            Some(mark @ ('"' | '\'')) => literals::string(cursor, mark)?,
            Some('[') => literals::class(cursor)?,
            Some('.') => (ItemKind::Class(CharClass::any()), cursor.take(TokenKind::Class, 1)),
            Some('<' | '!') => self.model_token()?,
            Some('(') => self.group(depth + 1)?,
            Some(c) if is_name_character(c) && !opens_rule(cursor.rest()) => {
                let span = cursor.take(TokenKind::Word, cursor.run(is_name_character));
                (ItemKind::Nonterminal(cursor.file.names.intern(span.of(cursor.text))), span)
            }
            _ => return Ok(None),
        };
        Ok(Some(Item { kind, span }))
    }

    fn group(&mut self, depth: usize) -> Parsed<(ItemKind, Span)> {
        let open = self.cursor.take(TokenKind::Operator, 1);
        check_depth(open, depth)?;
        let mut alternatives = Vec::new();
        self.alternatives(open, depth, (&mut alternatives, &mut Vec::new()))?;
        match self.cursor.eat(TokenKind::Operator, ")") {
            Some(close) => Ok((ItemKind::Group(alternatives), open.to(close))),
            None if self.cursor.rest().is_empty() || opens_rule(self.cursor.rest()) => {
                Err(Problem::syntax(open, "`(` is not closed: expected `)`").into())
            }
            None => self.cursor.expected("an item, `|` or `)`"),
        }
    }

    /// `<think>` or `<[7]>` is one token of the model; with a `!` before it, any other token is.
    fn model_token(&mut self) -> Parsed<(ItemKind, Span)> {
        let cursor = &mut *self.cursor;
        let length = cursor.run(|c| !matches!(c, '>' | '\r' | '\n'));
        let written = &cursor.rest()[..length];
        let content = written.strip_prefix("!<").or(written.strip_prefix('<'));
        let is_id = |text: &str| text.strip_suffix(']').is_some_and(|id| id.parse::<u32>().is_ok());
        let is_token = content.is_some_and(|text| text.strip_prefix('[').is_none_or(is_id));
        if !is_token || !cursor.rest()[length..].starts_with('>') {
            return cursor.expected("a model's token, such as `<think>` or `<[7]>`");
        }
        let span = cursor.take(TokenKind::AngleName, length + 1);
        let name = cursor.file.names.intern(span.of(cursor.text));
        cursor.file.indivisible.push(name);
        if written.starts_with('!') {
            let cause = "is any other token, and only the model knows which text those have";
            cursor.file.opaque.push(OpaquePart { span, cause, terminal: Some(name) });
        }
        Ok((ItemKind::Terminal(name), span))
    }
}
