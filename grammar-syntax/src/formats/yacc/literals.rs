//! Characters and strings, which have the escapes of C.

use crate::literal::{self, unquote_with};

/// The text of `'…'` or `"…"`.
pub(super) fn text_of(token: &str) -> String {
    unquote_with(token, escape).into_owned()
}

fn escape(text: &str) -> Option<(char, usize)> {
    let simple = match text.chars().next()? {
        '0'..='7' => return number(text, 8, 3),
        'x' => return number(&text[1..], 16, usize::MAX).map(|(c, digits)| (c, 1 + digits)),
        'a' => '\x07',
        'b' => '\x08',
        'f' => '\x0c',
        'v' => '\x0b',
        '?' => '?',
        _ => return literal::escape(text),
    };
    Some((simple, 1))
}

/// The character whose code the text begins with, and the number of its digits.
fn number(text: &str, radix: u32, most_digits: usize) -> Option<(char, usize)> {
    let digits = text.chars().take(most_digits).take_while(|c| c.is_digit(radix)).count();
    let code = u32::from_str_radix(&text[..digits], radix).ok()?;
    Some((char::from_u32(code)?, digits))
}

/// What Bison has against a character or a string.
pub(super) fn objection(token: &str) -> Option<String> {
    let mut rest = literal::inside(token);
    while let Some((_, after)) = rest.split_once('\\') {
        let Some((_, length)) = escape(after).filter(|(c, _)| ('\x01'..='\u{ff}').contains(c))
        else {
            return Some(format!("the escape `\\{}`", &after[..after.ceil_char_boundary(1)]));
        };
        rest = &after[length..];
    }
    let is_byte = |c: char| c.is_ascii() || (token.contains('\\') && c <= '\u{ff}');
    if token.starts_with('\'') && !text_of(token).parse().is_ok_and(is_byte) {
        return Some(format!("`{token}`, since single quotes hold exactly one byte"));
    }
    None
}
