//! The tokens of a yacc or Bison file. Code in braces is skipped whole, which takes a count of
//! its nesting, and so is beyond the tree-sitter lexer.

use crate::{Problem, Span};

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum Kind {
    Name,
    Number,
    /// `'+'` or `"<="`.
    Quoted,
    /// `%token`, `%prec` and the like.
    Keyword,
    /// `%%`.
    Section,
    /// An action, a predicate or a declaration's code, with its braces.
    Code,
    /// grmtools' `-> Type`, between a head and its colon.
    ResultType,
    /// Any other character that matters: `:`, `|`, `;`.
    Mark,
}

#[derive(Clone, Copy, Debug)]
pub(super) struct Token {
    pub kind: Kind,
    pub span: Span,
}

/// The tokens up to the second `%%`, without comments, the prologue, type tags and named references.
pub(super) fn scan(text: &str, problems: &mut Vec<Problem>) -> Vec<Token> {
    let mut tokens = Vec::new();
    let mut at = 0;
    let mut sections = 0;
    while let Some(c) = text[at..].chars().next().filter(|_| sections < 2) {
        let rest = &text[at..];
        let run = |from: usize| {
            rest.len()
                - rest[from..]
                    .trim_start_matches(|c: char| c.is_alphanumeric() || "_.-".contains(c))
                    .len()
        };
        let (kind, length) = match c {
            _ if c.is_whitespace() => (None, Ok(c.len_utf8())),
            '/' if rest.starts_with("/*") || rest.starts_with("//") => {
                (None, comment(rest).ok_or("*/"))
            }
            '%' if rest.starts_with("%{") => (None, prologue(rest).ok_or("%}")),
            '#' if rest.starts_with("#line ") => (None, Ok(line_length(rest))),
            '-' if rest.starts_with("->") && sections == 1 => {
                (Some(Kind::ResultType), result_type(rest).ok_or(":"))
            }
            '%' if rest.starts_with("%?") => (None, Ok(2)),
            '%' if rest.starts_with("%%") => (Some(Kind::Section), Ok(2)),
            '%' => (Some(Kind::Keyword), Ok(run(1))),
            '{' => (Some(Kind::Code), code(rest).ok_or("}")),
            '<' => (None, tag(rest).ok_or(">")),
            '[' => (None, rest.find(']').map(|i| i + 1).ok_or("]")),
            '"' | '\'' => (Some(Kind::Quoted), quoted(rest).ok_or(&rest[..1])),
            // `_("alias")` marks an alias for translation.
            '_' if rest.starts_with("_(") => (None, Ok(2)),
            ')' | ',' => (None, Ok(1)),
            _ if c.is_ascii_digit() => (Some(Kind::Number), Ok(run(0))),
            _ if c.is_alphabetic() || c == '_' || c == '.' => {
                let before_arrow = rest[..run(0)].ends_with('-') && rest[run(0)..].starts_with('>');
                (Some(Kind::Name), Ok(run(0) - usize::from(before_arrow)))
            }
            _ => (Some(Kind::Mark), Ok(c.len_utf8())),
        };
        match length {
            Ok(length) => {
                sections += usize::from(kind == Some(Kind::Section));
                tokens.extend(kind.map(|kind| Token { kind, span: Span::new(at, at + length) }));
                at += length;
            }
            Err(closer) => {
                problems.push(Problem::syntax(
                    Span::new(at, at + 1),
                    format!("expected `{closer}` to close this"),
                ));
                break;
            }
        }
    }
    tokens
}

fn line_length(text: &str) -> usize {
    text.find(['\r', '\n']).unwrap_or(text.len())
}

/// Up to the first colon that is no part of a `::`.
fn result_type(text: &str) -> Option<usize> {
    let mut at = 0;
    loop {
        at += text[at..].find(':')?;
        if !text[at..].starts_with("::") {
            return Some(at);
        }
        at += 2;
    }
}

fn comment(text: &str) -> Option<usize> {
    if text.starts_with("//") {
        Some(line_length(text))
    } else {
        text[2..].find("*/").map(|i| i + 4)
    }
}

fn quoted(text: &str) -> Option<usize> {
    let mut bytes = text.bytes().enumerate().skip(1);
    while let Some((i, byte)) = bytes.next() {
        match byte {
            b'\\' => drop(bytes.next()),
            b'\n' | b'\r' => return None,
            _ if byte == text.as_bytes()[0] => return Some(i + 1),
            _ => {}
        }
    }
    None
}

/// The length of the comment, string or character that the code begins with, or else 1.
fn unit_of_code(text: &str) -> Option<usize> {
    Some(match text.as_bytes()[0] {
        b'/' if text.starts_with("/*") || text.starts_with("//") => comment(text)?,
        // A lone `'` may be a digit separator or a lifetime.
        b'\'' => quoted(&text[..text.floor_char_boundary(12)]).unwrap_or(1),
        b'"' => quoted(text).unwrap_or_else(|| line_length(text)),
        _ => 1,
    })
}

fn prologue(text: &str) -> Option<usize> {
    let mut at = 2;
    loop {
        at += text[at..].find(['%', '"', '\'', '/'])?;
        if text[at..].starts_with("%}") {
            return Some(at + 2);
        }
        at += unit_of_code(&text[at..])?;
    }
}

fn code(text: &str) -> Option<usize> {
    let mut depth = 0;
    let mut at = 0;
    loop {
        at += text[at..].find(['{', '}', '"', '\'', '/'])?;
        match text.as_bytes()[at] {
            b'{' => depth += 1,
            b'}' => depth -= 1,
            _ => {}
        }
        at += unit_of_code(&text[at..])?;
        if depth == 0 {
            return Some(at);
        }
    }
}

/// `<std::vector<int>>`.
fn tag(text: &str) -> Option<usize> {
    let mut depth = 0;
    for (i, byte) in text.bytes().enumerate() {
        match byte {
            b'\n' => return None,
            b'<' => depth += 1,
            b'>' if !text[..i].ends_with('-') => depth -= 1,
            _ => {}
        }
        if depth == 0 {
            return Some(i + 1);
        }
    }
    None
}
