//! Escapes and classes. `\d`, `\w` and `\s` are ASCII, as in PCRE and JavaScript.

use regex_syntax::hir::{ClassUnicode, ClassUnicodeRange};

use crate::literal::library_class;
use crate::{CharClass, literal};

/// What was read and its length, or what is wrong.
type Read<T> = Result<(T, usize), String>;

pub(super) fn single(c: char) -> CharClass {
    CharClass::new([(c, c)])
}

pub(super) fn vertical_space() -> CharClass {
    CharClass::new([('\n', '\r'), ('\u{85}', '\u{85}'), ('\u{2028}', '\u{2029}')])
}

/// The class with the other cases of its letters.
pub(super) fn folded(class: &CharClass) -> CharClass {
    // The library goes through every member, and the large blocks have no letters with cases.
    let caseless = [('\u{2e00}', '\u{a5ff}'), ('\u{ac00}', '\u{faff}'), ('\u{1f000}', char::MAX)];
    let cased = class.without(&CharClass::new(caseless));
    let mut all = ClassUnicode::new(
        cased.ranges().iter().map(|&(low, high)| ClassUnicodeRange::new(low, high)),
    );
    all.case_fold_simple();
    let all = CharClass::new(all.iter().map(|range| (range.start(), range.end()))).union(class);
    // Unless they are told that the text is Unicode, engines keep the Kelvin sign apart from `k`.
    let is_ascii = class.ranges().last().is_some_and(|range| range.1.is_ascii());
    if is_ascii { all.without(&CharClass::of_codes(0x80, u32::MAX)) } else { all }
}

/// The text in the braces that the text begins with, or else its first `most` characters that fit.
fn argument(text: &str, most: usize, fits: fn(&char) -> bool) -> (&str, usize) {
    let near = &text[..text.floor_char_boundary(60)];
    if let Some((content, _)) = near.strip_prefix('{').and_then(|rest| rest.split_once('}')) {
        return (content, content.len() + 2);
    }
    let length = text.chars().take(most).take_while(fits).count();
    (&text[..length], length)
}

/// An escape that stands for one character, or for one of a class.
pub(super) fn escape(text: &str) -> Read<CharClass> {
    if let Some(class) = text.get(..2).and_then(literal::shorthand) {
        return Ok((class, 2));
    }
    let Some(letter) = text.chars().nth(1) else {
        return Err("`\\` has nothing after it".to_owned());
    };
    let rest = &text[1 + letter.len_utf8()..];
    let numbered = |(digits, length): (&str, usize), radix| match u32::from_str_radix(digits, radix)
    {
        Ok(code) => Ok((CharClass::of_codes(code, code), 2 + length)),
        Err(_) => Err(format!("expected a character's code after `\\{letter}`")),
    };
    let class = match letter {
        'x' => return numbered(argument(rest, 2, char::is_ascii_hexdigit), 16),
        'u' => return numbered(argument(rest, 4, char::is_ascii_hexdigit), 16),
        'o' => return numbered(argument(rest, 0, char::is_ascii_digit), 8),
        '0'..='7' => {
            let length = text[1..].chars().take(3).take_while(|c| c.is_digit(8)).count();
            return numbered((&text[1..=length], length - 1), 8);
        }
        'N' if rest.starts_with("{U+") => {
            let (digits, length) = argument(rest, 0, char::is_ascii_hexdigit);
            return numbered((digits.trim_start_matches("U+"), length), 16);
        }
        'p' | 'P' => {
            let (name, length) = argument(rest, 1, char::is_ascii_alphabetic);
            let class = library_class(&format!(
                "\\p{{{}}}",
                name.trim_start_matches('^').replace("L&", "LC")
            ))
            .ok_or(format!("`{name}` is not a general category or a script of Unicode"))?;
            let is_negated = (letter == 'P') != name.starts_with('^');
            return Ok((if is_negated { class.complement() } else { class }, 2 + length));
        }
        'c' if rest.starts_with(|c: char| c.is_ascii_alphabetic()) => {
            return Ok((single(char::from(rest.as_bytes()[0] % 32)), 3));
        }
        'h' | 'H' => library_class("[\\t\\p{Zs}\\u180E]").unwrap_or_default(),
        'v' | 'V' => vertical_space(),
        'n' | 'N' => single('\n'),
        't' => single('\t'),
        'r' => single('\r'),
        'f' => single('\x0c'),
        'e' => single('\x1b'),
        'a' => single('\x07'),
        'b' => single('\x08'),
        _ if letter.is_ascii_alphanumeric() => {
            return Err(format!("`\\{letter}` is not an escape that is read"));
        }
        _ => single(letter),
    };
    let is_negated = matches!(letter, 'H' | 'V' | 'N');
    Ok((if is_negated { class.complement() } else { class }, 1 + letter.len_utf8()))
}

fn member(text: &str, ignores_case: bool) -> Read<CharClass> {
    if let Some((quoted, _)) = text.strip_prefix("\\Q").and_then(|rest| rest.split_once("\\E")) {
        let class = CharClass::new(quoted.chars().map(|c| (c, c)));
        return Ok((if ignores_case { folded(&class) } else { class }, quoted.len() + 4));
    }
    let near = &text[..text.floor_char_boundary(14)];
    if let Some((name, _)) = near.strip_prefix("[:").and_then(|rest| rest.split_once(":]")) {
        let known =
            "alnum alpha ascii blank cntrl digit graph lower print punct space upper word xdigit";
        let meant = if ignores_case {
            name.replace("upper", "alpha").replace("lower", "alpha")
        } else {
            name.to_owned()
        };
        let class = library_class(&format!("[[:{meant}:]]"));
        return match class
            .filter(|_| known.split(' ').any(|one| one == name.trim_start_matches('^')))
        {
            Some(class) => Ok((class, name.len() + 4)),
            None => Err(format!("`[:{name}:]` is not a class of POSIX")),
        };
    }
    match text.chars().next() {
        Some('\\') => escape(text),
        Some(c) => Ok((single(c), c.len_utf8())),
        None => Err("`[` is not closed: expected `]`".to_owned()),
    }
}

/// `[…]`. A `]` that comes first is a member.
pub(super) fn bracketed(text: &str, ignores_case: bool) -> Read<CharClass> {
    let is_negated = text.starts_with("[^");
    let first = 1 + usize::from(is_negated);
    // JavaScript's `[^]` is any character.
    if text.starts_with("[^]")
        && text[3..].find(['[', ']']).is_none_or(|at| text[3 + at..].starts_with('['))
    {
        return Ok((CharClass::any(), 3));
    }
    let mut ranges = Vec::new();
    let mut named = CharClass::default();
    let mut at = first;
    while at == first || !text[at..].starts_with(']') {
        let (class, length) = member(&text[at..], ignores_case)?;
        at += length;
        let Some(low) = class.single() else {
            named = named.union(&class);
            continue;
        };
        let mut high = low;
        if let Some(after) = text[at..].strip_prefix('-').filter(|after| !after.starts_with(']'))
            && let (end, length) = member(after, ignores_case)?
            && let Some(end) = end.single()
        {
            high = end;
            at += 1 + length;
        }
        ranges.push(literal::range(low, high)?);
    }
    let listed = CharClass::new(ranges);
    let class = named.union(&if ignores_case { folded(&listed) } else { listed });
    Ok((if is_negated { class.complement() } else { class }, at + 1))
}
