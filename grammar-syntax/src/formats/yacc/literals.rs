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
