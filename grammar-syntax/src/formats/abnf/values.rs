//! Terminal values: strings and numbers.

use crate::ast::rule::ItemKind;
use crate::ast::style::Spelling;
use crate::formats::cursor::Cursor;
use crate::problem::Parsed;
use crate::{CharClass, Problem, Span, TokenKind};

pub(super) const SPELLING: Spelling = Spelling {
    text: |text, _| spell_text(text),
    class: spell_class,
    has_strict_names: true,
    ignores_case: true,
    has_prefix_star: true,
};

fn spell_text(text: &str) -> String {
    if text.chars().all(|c| (' '..='~').contains(&c) && c != '"') {
        let case = if text.contains(|c: char| c.is_ascii_alphabetic()) { "%s" } else { "" };
        return format!("{case}\"{text}\"");
    }
    let codes: Vec<String> = text.chars().map(|c| format!("{:02X}", u32::from(c))).collect();
    format!("%x{}", codes.join("."))
}

fn spell_class(class: &CharClass) -> String {
    if let Some(letter) = class.example().filter(char::is_ascii_alphabetic)
        && *class == CharClass::in_either_case(letter)
    {
        return format!("\"{letter}\"");
    }
    let spell = |&(low, high): &(char, char)| match (u32::from(low), u32::from(high)) {
        (low, high) if low == high => format!("%x{low:02X}"),
        (low, high) => format!("%x{low:02X}-{high:02X}"),
    };
    match class.ranges() {
        [only] => spell(only),
        all => format!("({})", all.iter().map(spell).collect::<Vec<_>>().join(" / ")),
    }
}

/// What begins with a quote or `%`.
pub(super) fn value(cursor: &mut Cursor) -> Parsed<(ItemKind, Span)> {
    let opening = cursor.rest().get(..2).unwrap_or_default().to_ascii_lowercase();
    let is_quoted = cursor.rest().get(2..).is_some_and(|rest| rest.starts_with('"'));
    match opening.as_str() {
        _ if cursor.peek() == Some('"') => string(cursor, 1, false),
        "%i" if is_quoted => string(cursor, 3, false),
        "%s" if is_quoted => string(cursor, 3, true),
        "%b" => number(cursor, 2),
        "%d" => number(cursor, 10),
        "%x" => number(cursor, 16),
        _ => cursor.expected("a value such as `%x41`, `%d65`, `%b1` or `%s\"A\"`"),
    }
}

/// A string has no escapes.
fn string(cursor: &mut Cursor, opening: usize, has_case: bool) -> Parsed<(ItemKind, Span)> {
    let rest = &cursor.rest()[opening..];
    let Some(length) = rest.find(['"', '\r', '\n']).filter(|&end| rest[end..].starts_with('"'))
    else {
        let problem = Problem::syntax(cursor.here(), "expected a closing `\"` on this line");
        return Err(problem.help("a string has no escapes; the quote itself is `DQUOTE`").into());
    };
    let text = &rest[..length];
    let span = cursor.take(TokenKind::String, opening + length + 1);
    let kind = if text.is_empty() {
        ItemKind::Empty
    } else if has_case || !text.contains(|c: char| c.is_ascii_alphabetic()) {
        ItemKind::Terminal(cursor.file.names.intern(text))
    } else {
        ItemKind::Caseless(cursor.file.names.intern(text))
    };
    Ok((kind, span))
}

/// `%x41`, the range `%x41-5A`, or the sequence `%x0D.0A`.
fn number(cursor: &mut Cursor, radix: u32) -> Parsed<(ItemKind, Span)> {
    let rest = &cursor.rest()[2..];
    let after =
        rest.trim_start_matches(|c: char| c.is_ascii_alphanumeric() || c == '.' || c == '-');
    let digits = &rest[..rest.len() - after.len()];
    let span = cursor.take(TokenKind::Class, 2 + digits.len());
    let written = span.of(cursor.text);
    let code = |digits: &str| {
        u32::from_str_radix(digits, radix).map_err(|_| {
            Problem::syntax(span, format!("`{written}` is not a value in base {radix}"))
                .help("write one number, a range as in `%x41-5A`, or a sequence as in `%x0D.0A`")
        })
    };
    if let Some((low, high)) = digits.split_once('-') {
        let (low, high) = (code(low)?, code(high)?);
        if low > high {
            return Err(
                Problem::syntax(span, format!("the range `{written}` runs backwards")).into()
            );
        }
        return Ok((ItemKind::Class(CharClass::of_codes(low, high)), span));
    }
    let mut text = String::new();
    for part in digits.split('.') {
        // No text has a surrogate, or a code beyond Unicode.
        let Some(c) = char::from_u32(code(part)?) else {
            return Ok((ItemKind::Class(CharClass::default()), span));
        };
        text.push(c);
    }
    Ok((ItemKind::Terminal(cursor.file.names.intern(&text)), span))
}
