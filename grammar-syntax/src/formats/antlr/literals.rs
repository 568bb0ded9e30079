//! Literals and sets, and what `caseInsensitive` makes of them.

use super::parser::refusal;
use super::properties::property;
use crate::ast::{Alternative, Item, ItemKind, Names, Spelling};
use crate::{CharClass, Problem, Span};

pub(super) const SPELLING: Spelling =
    Spelling { text: |text, _| spell(text), class: spell_class, ..Spelling::OURS };

const ESCAPES: &str = "its escapes are `\\n` `\\r` `\\t` `\\b` `\\f` `\\\\` `\\uXXXX` and `\\u{X…}`; `\\'` in a literal; and `\\]` `\\-` and `\\p{…}` in a set";

fn spell_character(c: char, special: &str) -> String {
    match c {
        '\n' | '\r' | '\t' | '\\' => c.escape_default().to_string(),
        _ if special.contains(c) => format!("\\{c}"),
        _ if c == ' ' || c.is_ascii_graphic() || c.is_alphanumeric() => c.to_string(),
        '\0'..='\u{ffff}' => format!("\\u{:04X}", u32::from(c)),
        _ => format!("\\u{{{:X}}}", u32::from(c)),
    }
}

fn spell(text: &str) -> String {
    format!("'{}'", text.chars().map(|c| spell_character(c, "'")).collect::<String>())
}

fn spell_class(class: &CharClass) -> String {
    let text = class.in_brackets(|c| spell_character(c, "]-"));
    match text.strip_prefix("[^").filter(|_| class.contains(char::MAX)) {
        Some(rest) => format!("~[{rest}"),
        None => text,
    }
}

/// The code and the length of the character or escape that the text begins with.
fn code(text: &str, special: &str) -> Option<(u32, usize)> {
    let mut chars = text.chars();
    let first = chars.next()?;
    if first != '\\' {
        return Some((first.into(), first.len_utf8()));
    }
    let hexadecimal = |digits: &str| {
        let code = u32::from_str_radix(digits, 16).ok()?;
        (code <= char::MAX.into() && !digits.starts_with('+')).then_some(code)
    };
    let simple = match chars.next()? {
        'u' if text[2..].starts_with('{') => {
            let end = text[..text.floor_char_boundary(12)].find('}')?;
            return Some((hexadecimal(&text[3..end])?, end + 1));
        }
        'u' => return Some((hexadecimal(text.get(2..6)?)?, 6)),
        'n' => '\n',
        'r' => '\r',
        't' => '\t',
        'b' => '\x08',
        'f' => '\x0c',
        c if c == '\\' || special.contains(c) => c,
        _ => return None,
    };
    Some((simple.into(), 2))
}

/// As `code`. An escape that ANTLR does not know is reported, and read as the character after it.
fn lenient_code(
    text: &str,
    rest: Span,
    special: &str,
    problems: &mut Vec<Problem>,
) -> (u32, usize) {
    if let Some(found) = code(rest.of(text), special) {
        return found;
    }
    let c = rest.of(text).chars().nth(1).unwrap_or('\\');
    let span = Span::new(rest.start, rest.end.min(rest.start + 1 + c.len_utf8()));
    let mut problem = refusal(span, &format!("the escape `{}`", span.of(text)), ESCAPES);
    if !c.is_alphanumeric() {
        problem = problem.fix("Remove the backslash", span, c);
    }
    problems.push(problem);
    (c.into(), span.range().len())
}

/// The codes of a literal's characters. Two surrogates make one, as in Java.
pub(super) fn codes(text: &str, span: Span, problems: &mut Vec<Problem>) -> Vec<u32> {
    let mut codes: Vec<u32> = Vec::new();
    let mut rest = Span::new(span.start + 1, span.end - 1);
    if rest.is_empty() {
        problems.push(refusal(span, "an empty literal", "for the empty string, write nothing"));
    }
    while !rest.is_empty() {
        let (code, length) = lenient_code(text, rest, "'", problems);
        let high = codes
            .pop_if(|high| (0xD800..0xDC00).contains(high) && (0xDC00..0xE000).contains(&code));
        codes.push(high.map_or(code, |high| 0x10000 + ((high - 0xD800) << 10) + (code - 0xDC00)));
        rest.start += length;
    }
    codes
}

pub(super) fn text_of(codes: &[u32]) -> String {
    codes.iter().map(|&code| char::from_u32(code).unwrap_or(char::REPLACEMENT_CHARACTER)).collect()
}

/// A literal in a lexer's rule.
pub(super) fn characters(
    codes: &[u32],
    span: Span,
    ignores_case: bool,
    names: &mut Names,
) -> ItemKind {
    let text = text_of(codes);
    let class = |&code: &u32| range(code, code, ignores_case);
    if ignores_case && text.is_ascii() {
        return ItemKind::Caseless(names.intern(&text));
    }
    if codes.iter().all(|code| class(code).single().is_some()) {
        return ItemKind::Terminal(names.intern(&text));
    }
    let member = |code| Item { kind: ItemKind::Class(class(code)), span: Span::at(span.start) };
    let items = codes.iter().map(member).collect();
    ItemKind::Group(vec![Alternative { span, items, precedence: None }])
}

/// ANTLR changes the case of the two ends, and only if that gives two ranges of one length.
pub(super) fn range(low: u32, high: u32, ignores_case: bool) -> CharClass {
    let plain = CharClass::of_codes(low, high);
    let (Some(first), Some(last), true) = (char::from_u32(low), char::from_u32(high), ignores_case)
    else {
        return plain;
    };
    let only = |text: String, c: char| i64::from(u32::from(text.parse::<char>().unwrap_or(c)));
    let lower = [first, last].map(|c| only(c.to_lowercase().to_string(), c));
    let upper = [first, last].map(|c| only(c.to_uppercase().to_string(), c));
    let is_mixed = (lower[0] == low.into()) != (lower[1] == high.into());
    if is_mixed || lower[1] - lower[0] != upper[1] - upper[0] {
        return plain;
    }
    let [lower, upper] =
        [lower, upper].map(|[from, to]| CharClass::of_codes(from as u32, to as u32));
    lower.union(&upper)
}

/// `[…]`.
pub(super) fn set(
    text: &str,
    span: Span,
    ignores_case: bool,
    problems: &mut Vec<Problem>,
) -> CharClass {
    let mut ranges = Vec::new();
    let mut rest = Span::new(span.start + 1, span.end - 1);
    if rest.is_empty() {
        problems.push(refusal(span, "an empty set", "for a bracket in a set, write `\\]`"));
    }
    let opens_range = |rest: Span| rest.of(text).starts_with('-') && rest.range().len() > 1;
    while !rest.is_empty() {
        let start = rest.start;
        if let Some((class, length)) = named_class(text, rest, problems) {
            ranges.extend(class.ranges());
            rest.start += length;
            if opens_range(rest) {
                let help = "for a hyphen, write `\\-`";
                problems.push(refusal(
                    Span::new(start, rest.start + 1),
                    "a property in a range",
                    help,
                ));
            }
            continue;
        }
        let (low, length) = lenient_code(text, rest, "]-", problems);
        rest.start += length;
        let mut high = low;
        if opens_range(rest) {
            let (code, length) =
                lenient_code(text, Span::new(rest.start + 1, rest.end), "]-", problems);
            high = code;
            rest.start += 1 + length;
        }
        if low > high {
            problems.push(backwards(Span::new(start, rest.start)));
        }
        ranges.extend(range(low, high, ignores_case).ranges());
    }
    CharClass::new(ranges)
}

pub(super) fn backwards(span: Span) -> Problem {
    refusal(span, "a range that runs backwards", "swap its ends")
}

/// `\p{…}` or `\P{…}`, with its length.
fn named_class(text: &str, rest: Span, problems: &mut Vec<Problem>) -> Option<(CharClass, usize)> {
    let near = &rest.of(text)[..rest.of(text).floor_char_boundary(100)];
    let (name, _) = near.strip_prefix("\\p{").or(near.strip_prefix("\\P{"))?.split_once('}')?;
    let class = property(name).unwrap_or_else(|| {
        let span = Span::new(rest.start, rest.start + name.len() + 4);
        let problem = Problem::syntax(span, format!("`{name}` is not a property of Unicode that is read"));
        problems.push(problem.help("general categories, scripts, blocks, binary properties and those for breaking text are"));
        CharClass::default()
    });
    Some((if near.starts_with("\\P") { class.complement() } else { class }, name.len() + 4))
}
