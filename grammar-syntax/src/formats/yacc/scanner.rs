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
    let mut is_rust = false;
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
                is_rust = true;
                (Some(Kind::ResultType), result_type(rest).ok_or(":"))
            }
            // These declarations of grmtools hold Rust up to the end of their line.
            '%' if is_rust_declaration(rest) => {
                is_rust = true;
                tokens.push(Token { kind: Kind::Keyword, span: Span::new(at, at + run(1)) });
                (None, Ok(line_length(rest)))
            }
            '%' if rest.starts_with("%?") => (None, Ok(2)),
            '%' if rest.starts_with("%%") => (Some(Kind::Section), Ok(2)),
            '%' => (Some(Kind::Keyword), Ok(run(1))),
            '{' => (Some(Kind::Code), code(rest, is_rust).ok_or("}")),
            '<' if sections == 0 || is_tag_in_rules(text, at, &tokens) => {
                (None, tag(rest).ok_or(">"))
            }
            '[' if let Some(length) = named_reference(rest, tokens.last()) => (None, Ok(length)),
            '"' | '\'' => (Some(Kind::Quoted), quoted(rest).ok_or(&rest[..1])),
            // `_("alias")` marks an alias for translation.
            '_' if rest.starts_with("_(") => (None, Ok(2)),
            ')' if text[..at].ends_with('"') => (None, Ok(1)),
            ',' => (None, Ok(1)),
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

fn is_rust_declaration(text: &str) -> bool {
    let has_colon = |rest: &str| {
        let line = rest[..line_length(rest)].trim_start();
        line.trim_start_matches(|c: char| c.is_alphanumeric() || c == '_').starts_with(':')
    };
    text.starts_with("%parse-generics")
        || text.starts_with("%actiontype")
        || text.strip_prefix("%parse-param").is_some_and(has_colon)
}

/// Among the rules, a type stands before an action or in a declaration.
fn is_tag_in_rules(text: &str, at: usize, before: &[Token]) -> bool {
    let recent = before.iter().rev().take(100).take_while(|token| token.kind != Kind::Mark);
    let is_in_declaration = recent.clone().any(|token| token.kind == Kind::Keyword);
    is_in_declaration
        || tag(&text[at..]).is_none_or(|length| text[at + length..].trim_start().starts_with('{'))
}

/// The length of `[name]` after a symbol or an action.
fn named_reference(text: &str, before: Option<&Token>) -> Option<usize> {
    let after = text[1..].trim_start_matches(|c: char| {
        c.is_alphanumeric() || c.is_whitespace() || "_.-".contains(c)
    });
    let is_named = matches!(before?.kind, Kind::Name | Kind::Quoted | Kind::Code);
    (is_named && after.starts_with(']')).then(|| text.len() - after.len() + 1)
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
    literal_length(text, false)
}

fn literal_length(text: &str, spans_lines: bool) -> Option<usize> {
    let mut bytes = text.bytes().enumerate().skip(1);
    while let Some((i, byte)) = bytes.next() {
        match byte {
            b'\\' if text[i..].starts_with("\\\r\n") => _ = bytes.nth(1),
            b'\\' => _ = bytes.next(),
            b'\n' | b'\r' if !spans_lines => return None,
            _ if byte == text.as_bytes()[0] => return Some(i + 1),
            _ => {}
        }
    }
    None
}

/// The length of the comment, string or character that the code has at this offset, or else 1.
pub(super) fn unit_of_code(code: &str, at: usize, is_rust: bool) -> Option<usize> {
    let text = &code[at..];
    Some(match text.as_bytes()[0] {
        b'/' if text.starts_with("//") && !is_rust => continued_line_length(text),
        b'/' if text.starts_with("/*") || text.starts_with("//") => comment(text)?,
        // A lone `'` may be a digit separator or a lifetime.
        b'\'' if code[..at].ends_with(|c: char| c.is_ascii_digit()) => 1,
        b'\'' if is_rust && !text.starts_with("'\\") && text.chars().nth(2) != Some('\'') => 1,
        b'\'' => quoted(&text[..text.floor_char_boundary(100)]).unwrap_or(1),
        b'"' if is_rust => literal_length(text, true)?,
        b'"' => quoted(text).unwrap_or_else(|| line_length(text)),
        _ => 1,
    })
}

/// In C, a backslash joins a line with the next.
fn continued_line_length(text: &str) -> usize {
    let mut end = line_length(text);
    while text[..end].ends_with('\\') && end < text.len() {
        end = Span::at(end).with_line_end(text).end;
        end += line_length(&text[end..]);
    }
    end
}
fn prologue(text: &str) -> Option<usize> {
    let mut at = 2;
    loop {
        at += text[at..].find(['%', '"', '\'', '/'])?;
        if text[at..].starts_with("%}") {
            return Some(at + 2);
        }
        at += unit_of_code(text, at, false)?;
    }
}

fn code(text: &str, is_rust: bool) -> Option<usize> {
    let mut depth = 0;
    let mut at = 0;
    loop {
        at += text[at..].find(['{', '}', '"', '\'', '/', '%'])?;
        // C spells its braces `<%` and `%>` too.
        match text.as_bytes()[at] {
            b'{' => depth += 1,
            b'}' => depth -= 1,
            b'%' if text[..at].ends_with('<') && !text[..at].ends_with("<<") => depth += 1,
            b'%' if text[at..].starts_with("%>") && depth > 1 => depth -= 1,
            _ => {}
        }
        at += unit_of_code(text, at, is_rust)?;
        if depth == 0 {
            return Some(at);
        }
    }
}

/// `<std::vector<int>>`.
fn tag(text: &str) -> Option<usize> {
    let mut depth = 0;
    const MAX_LENGTH: usize = 1000;
    for (i, byte) in text.bytes().enumerate().take(MAX_LENGTH) {
        match byte {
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
