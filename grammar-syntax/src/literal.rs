//! Quoted terminals and character classes.

use regex_syntax::hir::{Class, HirKind};

use crate::CharClass;

pub const QUOTES: [char; 7] = ['"', '\'', '“', '”', '„', '‘', '’'];

/// A token without its first and last characters.
pub(crate) fn inside(token: &str) -> &str {
    if let Some(name) =
        token.strip_prefix("\\langle").and_then(|rest| rest.strip_suffix("\\rangle"))
    {
        return name.trim();
    }
    let mut chars = token.chars();
    chars.next();
    chars.next_back();
    chars.as_str()
}

fn hexadecimal(digits: &str) -> Option<char> {
    digits
        .bytes()
        .all(|b| b.is_ascii_hexdigit())
        .then(|| char::from_u32(u32::from_str_radix(digits, 16).ok()?))?
}

/// From the text after a backslash, the character that is meant and the length of the escape.
pub(crate) type Escapes = fn(&str) -> Option<(char, usize)>;

/// The [`Escapes`] of our own formats.
pub(crate) fn escape(text: &str) -> Option<(char, usize)> {
    let code = |digits: usize| Some((hexadecimal(text.get(1..=digits)?)?, digits + 1));
    match text.chars().next()? {
        'n' => Some(('\n', 1)),
        'r' => Some(('\r', 1)),
        't' => Some(('\t', 1)),
        'x' => code(2),
        'u' if text.starts_with("u{") => {
            let close = text.bytes().take(10).position(|b| b == b'}')?;
            Some((hexadecimal(&text[2..close])?, close + 1))
        }
        'u' => code(4),
        'U' => code(8),
        c @ ('\\' | '"' | '\'') => Some((c, 1)),
        _ => None,
    }
}

/// The text of a quoted terminal. A backslash that begins no escape stands for itself.
pub(crate) fn unquote(token: &str) -> std::borrow::Cow<'_, str> {
    unquote_with(token, escape)
}

pub(crate) fn unquote_with(token: &str, escape: Escapes) -> std::borrow::Cow<'_, str> {
    let mut rest = inside(token);
    if !rest.contains('\\') {
        return rest.into();
    }
    let mut text = String::new();
    while let Some((before, after)) = rest.split_once('\\') {
        let (c, length) = escape(after).unwrap_or(('\\', 0));
        text.push_str(before);
        text.push(c);
        rest = &after[length..];
    }
    (text + rest).into()
}

/// The text as a quoted terminal, in the other kind of quotes if that spares an escape.
pub fn quote(text: &str, preferred: char) -> String {
    let other = if preferred == '"' { '\'' } else { '"' };
    let mark = if text.contains(preferred) && !text.contains(other) { other } else { preferred };
    let mut quoted = String::from(mark);
    for c in text.chars() {
        match c {
            '\n' | '\r' | '\t' | '\\' => quoted.extend(c.escape_default()),
            _ if c == mark => quoted.extend(['\\', c]),
            _ if c.is_control() => quoted.push_str(&format!("\\x{:02X}", u32::from(c))),
            _ => quoted.push(c),
        }
    }
    quoted.push(mark);
    quoted
}

/// For a notation without escapes. W3C's has codes for the characters that cannot stand in quotes.
pub(crate) fn quote_verbatim(text: &str, preferred: char) -> String {
    let other = if preferred == '"' { '\'' } else { '"' };
    match text.parse::<char>() {
        Ok(c) if c.is_control() => code_of(c),
        _ if text.contains(preferred) => format!("{other}{text}{other}"),
        _ => format!("{preferred}{text}{preferred}"),
    }
}

pub(crate) fn code_of(c: char) -> String {
    format!("#x{:X}", u32::from(c))
}

/// The length of a W3C character code, such as `#x20`, at the start of the text.
pub(crate) fn code_length(text: &str) -> Option<usize> {
    let digits = text.strip_prefix("#x")?.bytes().take_while(u8::is_ascii_hexdigit).count();
    (digits > 0).then_some(2 + digits)
}

/// The length of the class that the text starts with, if it closes on this line.
pub(crate) fn class_length(text: &str, has_escapes: bool) -> Option<usize> {
    const MAX_LENGTH: usize = 10_000;
    // This search is many times faster than the loop, and ends it for a long run of `[`.
    if !text.as_bytes()[..text.len().min(MAX_LENGTH)].contains(&b']') {
        return None;
    }
    let mut bytes =
        text.bytes().enumerate().take(MAX_LENGTH).take_while(|(_, b)| !matches!(b, b'\r' | b'\n'));
    while let Some((i, byte)) = bytes.next() {
        match byte {
            b'\\' if !has_escapes => {}
            // W3C's notation has no escapes, and writes a backslash as `[^"\]`.
            b'\\' if text[i + 1..].starts_with(']') && !closes_later(&text[i + 2..]) => {}
            b'\\' => drop(bytes.next()),
            b']' if i > 1 => return Some(i + 1),
            _ => {}
        }
    }
    None
}

fn closes_later(rest: &str) -> bool {
    rest.bytes().take(200).find(|b| matches!(b, b']' | b' ' | b'\r' | b'\n')) == Some(b']')
}

/// The members of `[…]` or `#x…`, or what is wrong with it.
pub(crate) fn class(token: &str) -> Result<CharClass, String> {
    class_with(token, true)
}

pub(crate) fn class_with(token: &str, has_escapes: bool) -> Result<CharClass, String> {
    let content = if token.starts_with('[') { inside(token) } else { token };
    let negated = content.len() > 1 && content.starts_with('^');
    let mut rest = &content[usize::from(negated)..];
    const NAMED: &str = "named classes such as `\\p{L}` and `[:alpha:]` are not supported";
    if rest.starts_with("[:") || (rest.len() > 2 && rest.starts_with(':') && rest.ends_with(':')) {
        return Err(NAMED.into());
    }
    let mut ranges = Vec::new();
    while !rest.is_empty() {
        if has_escapes && rest.starts_with("\\p{") {
            return Err(NAMED.into());
        }
        if let Some(shorthand) = rest.get(..2).and_then(shorthand).filter(|_| has_escapes) {
            ranges.extend(shorthand.ranges());
            rest = &rest[2..];
            continue;
        }
        let low = member(&mut rest, has_escapes)?;
        let mut high = low;
        if let Some(mut after) = rest.strip_prefix('-').filter(|after| !after.is_empty()) {
            high = member(&mut after, has_escapes)?;
            rest = after;
        }
        ranges.push(range(low, high)?);
    }
    let class = CharClass::new(ranges);
    Ok(if negated { class.complement() } else { class })
}

pub(crate) fn shorthand(escape: &str) -> Option<CharClass> {
    let ranges: &[(char, char)] = match escape {
        "\\d" | "\\D" => &[('0', '9')],
        "\\w" | "\\W" => &[('0', '9'), ('A', 'Z'), ('_', '_'), ('a', 'z')],
        "\\s" | "\\S" => &[('\t', '\r'), (' ', ' ')],
        _ => return None,
    };
    let class = CharClass::new(ranges.iter().copied());
    Some(if escape.ends_with(char::is_uppercase) { class.complement() } else { class })
}

fn member(rest: &mut &str, has_escapes: bool) -> Result<char, String> {
    let first = rest.chars().next().unwrap_or_default();
    let (c, length) = match (code_length(rest), rest.strip_prefix('\\').filter(|_| has_escapes)) {
        (Some(length), _) => (
            hexadecimal(&rest[2..length])
                .ok_or_else(|| format!("`{}` is not a character", &rest[..length]))?,
            length,
        ),
        (_, Some(after)) => match (escape(after), after.chars().next()) {
            (Some((c, length)), _) => (c, length + 1),
            (_, Some('f')) => ('\x0c', 2),
            (_, Some('v')) => ('\x0b', 2),
            (_, Some(c)) if c.is_ascii_punctuation() => (c, 2),
            _ => ('\\', 1),
        },
        _ => (first, first.len_utf8()),
    };
    *rest = &rest[length..];
    Ok(c)
}

/// The class of a pattern that `regex-syntax` reads as one.
pub(crate) fn library_class(pattern: &str) -> Option<CharClass> {
    match regex_syntax::parse(pattern).ok()?.into_kind() {
        HirKind::Class(Class::Unicode(class)) => {
            Some(CharClass::new(class.iter().map(|range| (range.start(), range.end()))))
        }
        HirKind::Literal(literal) => {
            str::from_utf8(&literal.0).ok()?.parse().ok().map(|c| CharClass::new([(c, c)]))
        }
        _ => None,
    }
}

pub(crate) fn range(low: char, high: char) -> Result<(char, char), String> {
    if low > high {
        return Err(format!(
            "the range `{}-{}` runs backwards",
            low.escape_debug(),
            high.escape_debug()
        ));
    }
    Ok((low, high))
}
