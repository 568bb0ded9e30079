//! Whether `[…]` is a character class, as in W3C's EBNF, or an option, as in ISO's.

use rustc_hash::FxHashSet;

use super::outline::Outline;
use crate::literal::{class, class_length, inside, quote};
use crate::{CharClass, Problem, Span, TokenKind};

pub(super) enum Classes<'a> {
    None,
    /// Only those that could be nothing else.
    Sure,

    ByEvidence {
        names: FxHashSet<&'a str>,
        has_classes: bool,
        has_options: bool,
        has_postfix: bool,
    },
}

impl<'a> Classes<'a> {
    pub fn by_evidence(text: &'a str, outline: &Outline) -> Self {
        let names: FxHashSet<&str> =
            outline.rules.iter().map(|rule| outline.head_span(rule).of(text)).collect();
        let mut has_classes = false;
        let mut has_options = outline.terminator.is_some();
        let mut has_postfix = false;
        for token in outline.rules.iter().flat_map(|rule| outline.body(rule)) {
            match token.span.of(text) {
                _ if token.kind == TokenKind::Class => has_classes = true,
                "?" | "*" | "+" => has_postfix = true,
                "[" => {
                    has_options |= content_at(text, token.span.start, outline.has_escapes)
                        .is_some_and(|c| c.len() > 1 && is_option(c, &names))
                }
                _ => {}
            }
        }
        Classes::ByEvidence { names, has_classes, has_options, has_postfix }
    }

    /// The end of the class that opens at `start`, if that is one.
    pub fn class_at(
        &self,
        text: &str,
        start: usize,
        has_escapes: bool,
        problems: &mut Vec<Problem>,
    ) -> Option<usize> {
        let content = content_at(text, start, has_escapes)?;
        let span = Span::new(start, start + content.len() + 2);
        let is_class = match self {
            Classes::None => false,
            Classes::Sure => is_sure(content),

            Classes::ByEvidence { names, .. } if names.contains(content) && content.len() > 1 => {
                false
            }
            Classes::ByEvidence { .. } if is_sure(content) => true,
            &Classes::ByEvidence { ref names, has_classes, has_options, has_postfix } => {
                let w3c = (has_classes || has_postfix || !has_escapes) && !has_options;
                if content.starts_with(['"', '\''])
                    && content.matches(&content[..1]).count() % 2 == 1
                {
                    // `["]` or `["']`, unless it is the start of `["]"]`.
                    has_classes || w3c && !text[span.end..].starts_with(&content[..1])
                } else if names.contains(content) && w3c && has_classes {
                    problems.push(unclear(text, span, false));
                    false
                } else if is_option(content, names) {
                    false
                } else if !content.contains(char::is_alphanumeric) {
                    !content.trim().is_empty() || w3c
                } else {
                    let sure = if has_classes { content.len() < 4 } else { !w3c };
                    let is_class = w3c || has_classes && content.len() < 4;
                    if !sure && !content.chars().all(|c| c.is_ascii_digit()) {
                        problems.push(unclear(text, span, is_class));
                    }
                    is_class
                }
            }
        };
        is_class.then_some(span.end)
    }
}

fn content_at(text: &str, start: usize, has_escapes: bool) -> Option<&str> {
    Some(inside(&text[start..start + class_length(&text[start..], has_escapes)?]))
}

/// Whether the content has a caret, an escape or a range, where an option could not.
fn is_sure(content: &str) -> bool {
    if content.starts_with('^') {
        return content.len() > 1;
    }
    let quoted = ['"', '\''].iter().any(|&q| content.matches(q).count() >= 2);
    if quoted
        || content.contains(['<', '['])
            && content.contains(char::is_alphabetic)
            && !content.contains("a-z")
    {
        return false;
    }
    let chars: Vec<char> = content.chars().collect();
    let kind = |c: char| (c.is_numeric(), c.is_lowercase(), c.is_uppercase(), c.is_alphanumeric());
    let mut ranges = 0;
    let mut loose = 0;
    let mut i = 0;
    while i < chars.len() {
        match chars[i..] {
            [low, '-', high, ..]
                if low < high && (kind(low) == kind(high) || (low, high) == (' ', '~')) =>
            {
                ranges += 1;
                i += 3;
            }
            _ => {
                loose += usize::from(chars[i].is_alphabetic());
                i += 1;
            }
        }
    }
    content.contains('\\')
        || content.contains("#x")
        || (ranges > 0 && (loose < 3 || ranges > 1 && loose < 5))
}

/// The class, written so that no file reads it as an option.
pub fn spell_class(class: &CharClass) -> String {
    let plain = class.to_string();
    if is_sure(inside(&plain)) && !plain.contains(['"', '\'']) {
        return plain;
    }
    let members: Vec<String> = class
        .ranges()
        .iter()
        .flat_map(|&(low, high)| low..=high)
        .take(13)
        .map(|c| quote(&c.to_string(), '"'))
        .collect();
    if members.len() < 13 {
        return format!("({})", members.join(" | "));
    }
    let escaped = |c: char| format!("\\U{:08X}", u32::from(c)).replace("U000000", "x");
    format!(
        "[{}]",
        class
            .ranges()
            .iter()
            .map(|&(low, high)| format!("{}-{}", escaped(low), escaped(high)))
            .collect::<String>()
    )
}

/// Whether the content is plainly a piece of a rule.
fn is_option(content: &str, names: &FxHashSet<&str>) -> bool {
    let words: Vec<&str> = content
        .split(|c: char| !(c.is_alphanumeric() || "_-".contains(c)))
        .filter(|w| !w.is_empty())
        .collect();
    let is_token = |word: &str| {
        word.len() > 2
            && !word.contains(char::is_lowercase)
            && word.contains(['A', 'E', 'I', 'O', 'U'])
    };
    ['"', '\''].iter().any(|&q| content.matches(q).count() >= 2)
        || content.trim_start().starts_with(['"', '\'', '“', '‘'])
        || (!words.is_empty() && content.contains([' ', '<', '[']))
        || words.iter().any(|word| names.contains(word) || is_token(word))
}

fn unclear(text: &str, span: Span, is_class: bool) -> Problem {
    let whole = span.of(text);
    let content = inside(span.of(text));
    let members = class(whole)
        .map(|class| class.ranges().iter().flat_map(|&(a, b)| a..=b).take(200).collect::<Vec<_>>());
    let members: Vec<String> =
        members.unwrap_or_default().iter().map(|c| quote(&c.to_string(), '"')).collect();
    let as_class = format!("({})", members.join(" | "));
    let as_option = format!("({content})?");
    let reading = if is_class {
        "a character class, not as an option"
    } else {
        "an option, not as a character class"
    };
    let mut problem = Problem::unclear(span, format!("`{whole}` is read as {reading}"))
        .help(format!(
            "write `{as_class}` for one of these characters, or `{as_option}` for an option"
        ))
        .fix("Read as a character class", span, as_class)
        .fix("Read as an option", span, as_option);
    if !is_class {
        problem.fixes.reverse();
    }
    problem
}
