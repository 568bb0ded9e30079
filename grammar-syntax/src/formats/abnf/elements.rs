//! The alternatives of one rule.

use rustc_hash::FxHashMap;

use super::{core_rules, values};
use crate::ast::names::Name;
use crate::ast::rule::{Alternative, Item, ItemKind, List};
use crate::formats::cursor::{Cursor, after_space, is_blank, is_name_character};
use crate::limits::{MAX_NESTING, check_count, check_depth};
use crate::problem::Parsed;
use crate::{Problem, Span, TokenKind};

/// A list has its element twice, so lists count as this many brackets towards the limit.
const LIST_DEPTH: usize = MAX_NESTING / 5;

/// The name that the text defines, if it opens a rule.
pub(super) fn defined_name(text: &str) -> Option<&str> {
    let after_name = text.trim_start_matches(is_name_character);
    let name = &text[..text.len() - after_name.len()];
    (!name.is_empty() && after_space(after_name, ';').starts_with('=')).then_some(name)
}

/// The blanks before the offset, on its line.
pub(super) fn indent_at(text: &str, offset: usize) -> usize {
    let blanks = text[..offset].chars().rev().take_while(|&c| is_blank(c));
    blanks.map(|c| if c == '\t' { 8 } else { 1 }).sum()
}

pub(super) fn skip_lines(cursor: &mut Cursor) {
    loop {
        cursor.skip_blanks();
        if cursor.peek() == Some(';') {
            cursor.comment();
        }
        if !cursor.line_end() {
            return;
        }
    }
}

/// By its spelling in lower case, each name as it is first defined or used.
#[derive(Default)]
pub(super) struct RuleNames {
    pub defined: FxHashMap<String, Name>,
    pub undefined: FxHashMap<String, Name>,
}

pub(super) struct Elements<'c, 'a> {
    pub cursor: &'c mut Cursor<'a>,
    pub names: &'c mut RuleNames,
    pub head: Name,
    /// Of the rule's first line.
    pub indent: usize,
    /// Whether the line that the cursor is at the end of is the rule's last.
    pub has_ended: bool,
}

impl Elements<'_, '_> {
    /// Passes white space and comments. A later line belongs to the rule if it is indented further,
    /// or can be nothing else.
    fn skip_space(&mut self) {
        let cursor = &mut *self.cursor;
        cursor.skip_blanks();
        if cursor.peek() == Some(';') {
            cursor.comment();
        }
        if !cursor.at_line_end() || self.has_ended {
            return;
        }
        let below = after_space(cursor.rest(), ';');
        let is_indented = indent_at(cursor.text, cursor.text.len() - below.len()) > self.indent;
        self.has_ended = below.is_empty()
            || defined_name(below).is_some()
            || !(is_indented || below.starts_with(['/', ')', ']']));
        if !self.has_ended {
            skip_lines(cursor);
        }
    }

    /// Adds to `done` and `bars` as far as the first error.
    pub fn alternation(
        &mut self,
        mut opener: Span,
        depth: usize,
        (done, bars): (&mut Vec<Alternative>, &mut Vec<Span>),
    ) -> Parsed<()> {
        loop {
            let mut items = Vec::new();
            self.skip_space();
            while !matches!(self.cursor.peek(), None | Some('/' | ')' | ']' | '\r' | '\n')) {
                items.push(self.repetition(depth)?);
                self.skip_space();
            }
            if items.is_empty() {
                let message =
                    format!("expected an element after `{}`", opener.of(self.cursor.text));
                return Err(Problem::syntax(opener, message)
                    .help("write `\"\"` for the empty string")
                    .into());
            }
            done.push(Alternative::of(items, opener));
            let Some(bar) = self.cursor.eat(TokenKind::Bar, "/") else { return Ok(()) };
            bars.push(bar);
            opener = bar;
        }
    }

    /// An element, perhaps after `2`, `*`, `1*3` or `1#`.
    fn repetition(&mut self, depth: usize) -> Parsed<Item> {
        let cursor = &mut *self.cursor;
        let is_digit = |c: char| c.is_ascii_digit();
        let least = &cursor.rest()[..cursor.run(is_digit)];
        let after = &cursor.rest()[least.len()..];
        let (most, length) = match after.strip_prefix(['*', '#']) {
            Some(rest) => {
                let most = &rest[..rest.len() - rest.trim_start_matches(is_digit).len()];
                (most, least.len() + 1 + most.len())
            }
            None if least.is_empty() => return self.element(depth),
            None => (least, least.len()),
        };
        let count = cursor.take(TokenKind::Count, length);
        let number =
            |digits: &str| (!digits.is_empty()).then(|| digits.parse().unwrap_or(u32::MAX));
        let (min, max) = (number(least).unwrap_or(0), number(most));
        check_count(count, min, max)?;
        if cursor.run(is_blank) > 0 {
            let gap = Span::new(cursor.at, cursor.at + cursor.run(is_blank));
            let message = format!("expected the element right after `{}`", count.of(cursor.text));
            let problem = Problem::syntax(count, message)
                .help("a count stands before what it repeats, as in `1*DIGIT`")
                .fix("Remove the space", gap, "");
            return Err(problem.into());
        }
        let is_list = after.starts_with('#');
        let depth = if is_list { depth + LIST_DEPTH } else { depth };
        check_depth(count, depth)?;
        let item = self.element(depth)?;
        let span = count.to(item.span);
        if max == Some(0) {
            self.cursor.file.opaque.pop_if(|part| part.span == item.span);
        }
        if !is_list {
            return Ok(item.repeated(span, min, max));
        }
        let separator = core_rules::list_separator(span, &mut self.cursor.file.names);
        Ok(Item { kind: ItemKind::List(Box::new(List { item, separator, min, max })), span })
    }

    fn element(&mut self, depth: usize) -> Parsed<Item> {
        let cursor = &mut *self.cursor;
        let (kind, span) = match cursor.peek() {
            Some('"' | '%') => values::value(cursor)?,
            Some('(') => self.group(")", depth + 1)?,
            Some('[') => {
                let (kind, span) = self.group("]", depth + 1)?;
                return Ok(Item { kind, span }.repeated(span, 0, Some(1)));
            }
            Some('<') => self.prose()?,
            Some(c) if c.is_alphabetic() || c == '_' => {
                let span = cursor.take(TokenKind::Word, cursor.run(is_name_character));
                (self.meaning(span), span)
            }
            Some('|') => {
                let problem =
                    Problem::syntax(cursor.here(), "ABNF has `/` between alternatives, not `|`");
                return Err(problem.fix("Write `/`", cursor.here(), "/").into());
            }
            _ => {
                return cursor
                    .expected("a name, a value in double quotes or after `%`, or a bracket");
            }
        };
        Ok(Item { kind, span })
    }

    fn meaning(&mut self, span: Span) -> ItemKind {
        let written = span.of(self.cursor.text);
        let lower = written.to_ascii_lowercase();
        let names = &mut self.cursor.file.names;
        if let Some(&name) = self.names.defined.get(&lower) {
            return ItemKind::Nonterminal(name);
        }
        if let Some(kind) = core_rules::expansion(&lower, span, names) {
            return kind;
        }
        ItemKind::Nonterminal(*self.names.undefined.entry(lower).or_insert(names.intern(written)))
    }

    fn group(&mut self, closer: &str, depth: usize) -> Parsed<(ItemKind, Span)> {
        let open = self.cursor.take(TokenKind::Operator, 1);
        check_depth(open, depth)?;
        let mut alternatives = Vec::new();
        self.alternation(open, depth, (&mut alternatives, &mut Vec::new()))?;
        let Some(close) = self.cursor.eat(TokenKind::Operator, closer) else {
            let message =
                format!("`{}` is not closed: expected `{closer}`", open.of(self.cursor.text));
            return Err(Problem::syntax(open, message).into());
        };
        Ok((ItemKind::Group(alternatives), open.to(close)))
    }

    /// `<words>`, which RFCs break across lines. Around the name of another rule, the brackets only
    /// set it off.
    fn prose(&mut self) -> Parsed<(ItemKind, Span)> {
        const MAX_LENGTH: usize = 1000;
        let cursor = &mut *self.cursor;
        let near = &cursor.rest()[..cursor.rest().floor_char_boundary(MAX_LENGTH)];
        let content = near.find('>').map(|end| &near[1..end]);
        let holds_rule = |content: &str| {
            let mut later_lines = content.split(['\r', '\n']).skip(1);
            later_lines.any(|line| defined_name(line.trim_start()).is_some())
        };
        let Some(content) = content.filter(|content| !holds_rule(content)) else {
            return Err(Problem::syntax(cursor.here(), "expected `>` to close this prose").into());
        };
        let span = cursor.take(TokenKind::Prose, content.len() + 2);
        match self.names.defined.get(&content.to_ascii_lowercase()) {
            Some(&name) if name != self.head => Ok((ItemKind::Nonterminal(name), span)),
            _ => Ok((cursor.file.prose(cursor.text, span, "is prose"), span)),
        }
    }
}
