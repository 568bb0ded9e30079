//! Strings and classes, which share their escapes.

use crate::ast::rule::ItemKind;
use crate::ast::style::Spelling;
use crate::class::escaped_member;
use crate::formats::cursor::Cursor;
use crate::problem::Parsed;
use crate::{CharClass, Problem, Span, TokenKind, literal};

pub(super) const SPELLING: Spelling = Spelling {
    text: |text, _| spell_text(text),
    class: spell_class,
    has_strict_names: true,
    ..Spelling::OURS
};

fn spell_text(text: &str) -> String {
    let spell = |c: char| match c {
        '"' => "\\\"".to_owned(),
        _ if c == '\\' || c.is_control() => escaped_member(c),
        _ => c.to_string(),
    };
    format!("\"{}\"", text.chars().map(spell).collect::<String>())
}

/// No version has `\^`, and only later ones have `\-`.
fn spell_class(class: &CharClass) -> String {
    class.in_brackets(|c| match c {
        '^' | '-' => format!("\\x{:02X}", u32::from(c)),
        _ => escaped_member(c),
    })
}

/// Reads the characters of one string or class.
struct Literal<'a> {
    rest: &'a str,
    /// The first escape that llama.cpp does not know.
    unknown: Option<&'a str>,
}

impl Literal<'_> {
    /// The next character, as a code, since an escape may name a surrogate.
    fn code(&mut self) -> Option<u32> {
        let mut chars = self.rest.chars();
        let (code, length) = match (chars.next()?, chars.next()) {
            // A file that was saved on Windows is read there in text mode.
            ('\r', Some('\n')) => ('\n'.into(), 2),
            ('\\', Some(escaped)) => self.escape(escaped),
            (c, _) => (c.into(), c.len_utf8()),
        };
        self.rest = &self.rest[length..];
        Some(code)
    }

    /// The code of the escape that comes next, and its length.
    fn escape(&mut self, escaped: char) -> (u32, usize) {
        let hexadecimal = |count: usize| {
            let digits = self.rest.get(2..2 + count)?;
            let is_number = digits.bytes().all(|byte| byte.is_ascii_hexdigit());
            Some((u32::from_str_radix(digits, 16).ok().filter(|_| is_number)?, 2 + count))
        };
        let known = match escaped {
            'x' => hexadecimal(2),
            'u' => hexadecimal(4),
            'U' => hexadecimal(8),
            't' => Some(('\t'.into(), 2)),
            'r' => Some(('\r'.into(), 2)),
            'n' => Some(('\n'.into(), 2)),
            '\\' | '"' | '[' | ']' | '-' => Some((escaped.into(), 2)),
            _ => None,
        };
        if let Some(known) = known {
            return known;
        }
        self.unknown.get_or_insert(&self.rest[..1 + escaped.len_utf8()]);
        match (escaped, literal::escape(&self.rest[1..])) {
            (_, Some((c, length))) => (c.into(), 1 + length),
            ('0', _) => (0, 2),
            ('b', _) => (8, 2),
            ('v', _) => (11, 2),
            ('f', _) => (12, 2),
            _ if escaped.is_ascii_punctuation() || escaped == ' ' => (escaped.into(), 2),
            _ => ('\\'.into(), 1),
        }
    }

    /// The members up to the closing bracket. `None` if there is none.
    fn members(&mut self) -> Option<CharClass> {
        let mut ranges = Vec::new();
        while !self.rest.starts_with(']') {
            if let Some(class) = self.rest.get(..2).and_then(literal::shorthand) {
                self.unknown.get_or_insert(&self.rest[..2]);
                self.rest = &self.rest[2..];
                ranges.extend(class.ranges());
                continue;
            }
            let low = self.code()?;
            let mut high = low;
            if let Some(after) = self.rest.strip_prefix('-').filter(|after| !after.starts_with(']'))
            {
                self.rest = after;
                high = self.code()?;
            }
            ranges.extend(CharClass::of_codes(low, high).ranges());
        }
        Some(CharClass::new(ranges))
    }
}

/// Nothing after an opener that is never closed can be told apart, so the reading ends there.
fn unclosed<T>(cursor: &mut Cursor, closer: char) -> Parsed<T> {
    let problem = Problem::syntax(cursor.here(), format!("expected `{closer}` to close this"));
    while !cursor.rest().is_empty() {
        for (word, may_be_head) in cursor.skip_to_rule(|_| false) {
            let name = cursor.file.names.intern(word);
            cursor.file.unread.push((name, may_be_head));
        }
    }
    Err(problem.into())
}

/// `spelled` is the same with known escapes, if that can be written.
fn unknown_escape(span: Span, escape: &str, spelled: Option<String>) -> Problem {
    let problem = Problem::rejected(span, format!("llama.cpp refuses the escape `{escape}`"))
        .help("its escapes are `\\n` `\\r` `\\t` `\\\\` `\\\"` `\\[` `\\]` `\\xHH` `\\uHHHH` and `\\UHHHHHHHH`");
    match spelled {
        Some(spelled) => problem.fix(format!("Write `{spelled}`"), span, spelled),
        None => problem,
    }
}
/// A string, which may span lines.
pub(super) fn string(cursor: &mut Cursor, mark: char) -> Parsed<(ItemKind, Span)> {
    let mut literal = Literal { rest: &cursor.rest()[1..], unknown: None };
    let mut text = String::new();
    let mut is_text = true;
    while !literal.rest.starts_with(mark) {
        match literal.code().map(char::from_u32) {
            Some(Some(c)) => text.push(c),
            Some(None) => is_text = false,
            None => return unclosed(cursor, mark),
        }
    }
    let span = cursor.take(TokenKind::String, cursor.rest().len() - literal.rest.len() + 1);
    let spelled = spell_text(&text);
    if mark == '\'' {
        let problem = Problem::rejected(span, "llama.cpp refuses single quotes")
            .help("a text stands in double quotes")
            .fix(format!("Write `{spelled}`"), span, spelled);
        cursor.file.problems.push(problem);
    } else if let Some(escape) = literal.unknown {
        cursor.file.problems.push(unknown_escape(span, escape, is_text.then_some(spelled)));
    }
    let kind = if !is_text {
        // It holds a code that no character has, and so matches nothing.
        ItemKind::Class(CharClass::default())
    } else if text.is_empty() {
        ItemKind::Empty
    } else {
        ItemKind::Terminal(cursor.file.names.intern(&text))
    };
    Ok((kind, span))
}

pub(super) fn class(cursor: &mut Cursor) -> Parsed<(ItemKind, Span)> {
    let is_negated = cursor.rest().starts_with("[^");
    let content = &cursor.rest()[1 + usize::from(is_negated)..];
    let mut literal = Literal { rest: content, unknown: None };
    let Some(members) = literal.members() else { return unclosed(cursor, ']') };
    let span = cursor.take(TokenKind::Class, cursor.rest().len() - literal.rest.len() + 1);
    if content.starts_with(']') {
        let message = format!("llama.cpp reads `{}` as the empty string", span.of(cursor.text));
        let problem = Problem::unclear(span, message)
            .help("write `.` for any character, and `\\]` for a bracket in a class")
            .fix("Read as the empty string", span, "\"\"")
            .fix("Read as any character", span, ".");
        cursor.file.problems.push(problem);
        return Ok((ItemKind::Empty, span));
    }
    let class = if is_negated { members.complement() } else { members };
    if let Some(escape) = literal.unknown {
        // A property of Unicode, or a range that ends in a class, was not read as it was meant.
        let is_misread = ["\\p{", "\\P{", "-\\d", "-\\w", "-\\s"]
            .iter()
            .any(|sign| span.of(cursor.text).contains(sign));
        let spelled = (!is_misread && !class.ranges().is_empty()).then(|| spell_class(&class));
        cursor.file.problems.push(unknown_escape(span, escape, spelled));
    }
    Ok((ItemKind::Class(class), span))
}
