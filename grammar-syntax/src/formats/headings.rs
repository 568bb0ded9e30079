//! Lines such as `Question 4` above a machine or an expression, and the numbers before its lines.

use crate::{Token, TokenKind};

const OPENERS: [&str; 9] = [
    "question",
    "problem",
    "exercise",
    "homework",
    "assignment",
    "task",
    "solution",
    "answer",
    "name",
];

/// Takes them off the front, but never the last line.
pub(super) fn drop_headings(text: &str, lines: &mut Vec<Vec<Token>>) {
    let is_heading = |line: &&Vec<Token>| {
        let written = |at: usize| line.get(at).map_or("", |token| token.span.of(text));
        let is_sign = |token: &Token| token.kind == TokenKind::Arrow && token.span.of(text) != ":";
        OPENERS.iter().any(|opener| written(0).eq_ignore_ascii_case(opener))
            && written(0).starts_with(char::is_uppercase)
            && (written(1).starts_with(|c: char| c.is_ascii_digit())
                || matches!(written(1), "" | ":"))
            && !line.iter().any(is_sign)
    };
    let count = lines.iter().take(lines.len().saturating_sub(1)).take_while(is_heading).count();
    lines.drain(..count);
}

/// Takes `1.`, `2)` or `(3)` off the lines that they open, if they count from 1.
pub(super) fn drop_numbers(text: &str, lines: &mut [Vec<Token>]) {
    let mut numbered = Vec::new();
    for (index, line) in lines.iter().enumerate() {
        let written = |at: usize| line.get(at).map_or("", |token| token.span.of(text));
        let from = usize::from(written(0) == "(");
        let is_mark = written(from + 1) == ")" || (from == 0 && written(1) == ".");
        if is_mark && line.len() > from + 2 && written(from).parse() == Ok(numbered.len() + 1) {
            numbered.push((index, from + 2));
        }
    }
    if numbered.len() > 1 {
        for (index, length) in numbered {
            lines[index].drain(..length);
        }
    }
}
