//! The tokens of an ANTLR grammar. Code is one token, and comments are none.

use crate::ast::File;
use crate::{Problem, Span, TokenKind, directives};

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum Kind {
    Name,
    Number,
    Literal,
    /// `[a-z]`, in a lexer's rule.
    Set,
    /// `[int x]`, anywhere else.
    Arguments,
    Action,
    Predicate,
    /// Punctuation, and any character that has no meaning.
    Mark,
    /// A literal, a set, a comment or code that is never closed.
    Unclosed,
    End,
}

#[derive(Clone, Copy, Debug)]
pub(super) struct Token {
    pub kind: Kind,
    pub span: Span,
}

#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Extent {
    /// As far as the first rule.
    Header,
    Whole,
}

pub(super) fn is_token_name(name: &str) -> bool {
    name.starts_with(char::is_uppercase)
}

pub(super) fn is_name_character(c: char) -> bool {
    c.is_alphanumeric()
        || matches!(c, '_' | '\u{b7}' | '\u{300}'..='\u{36f}' | '\u{203f}' | '\u{2040}')
}

/// From this offset to the end of the text. The file gets all tokens, and the directives in comments.
pub(super) fn scan(text: &str, mut at: usize, extent: Extent, file: &mut File) -> Vec<Token> {
    let mut tokens: Vec<Token> = Vec::new();
    let mut is_in_lexer_rule = false;
    // The token before the last `options`, which may stand between a rule's name and its colon.
    let mut before_options = None;
    while let Some(c) = text[at..].chars().next() {
        let rest = &text[at..];
        if let Some(length) = pass_space(text, at, file) {
            at += length;
            continue;
        }
        let last = tokens.last().map_or("", |token| token.span.of(text));
        let (kind, length) = match c {
            '{' if matches!(last, "options" | "tokens" | "channels") => (Kind::Mark, Some(1)),
            '{' => match nested(rest, ['{', '}']) {
                Some(length) if rest[length..].starts_with('?') => {
                    (Kind::Predicate, Some(length + 1))
                }
                length => (Kind::Action, length),
            },
            '[' if is_in_lexer_rule => (Kind::Set, delimited(rest, ']', false)),
            '[' => (Kind::Arguments, nested(rest, ['[', ']'])),
            '\'' => (Kind::Literal, delimited(rest, '\'', false)),
            '/' if rest.starts_with("/*") => (Kind::Unclosed, None),
            _ if c.is_ascii_digit() => (Kind::Number, Some(run(rest, |c| c.is_ascii_digit()))),
            _ if c.is_alphabetic() => (Kind::Name, Some(run(rest, is_name_character))),
            _ if ["::", "->", "+=", ".."].iter().any(|mark| rest.starts_with(mark)) => {
                (Kind::Mark, Some(2))
            }
            _ => (Kind::Mark, Some(c.len_utf8())),
        };
        let token = match length {
            Some(length) => Token { kind, span: Span::new(at, at + length) },
            None => unclosed(text, at, kind, file),
        };
        match token.span.of(text) {
            ":" if extent == Extent::Header => break,
            ":" if let Some(head) = if last == "}" { before_options } else { Some(last) } => {
                let is_thrown = tokens
                    .iter()
                    .rev()
                    .nth(1)
                    .is_some_and(|one| matches!(one.span.of(text), "throws" | "," | "."));
                is_in_lexer_rule =
                    is_in_lexer_rule && head == "(" || is_token_name(head) && !is_thrown;
            }
            ";" => is_in_lexer_rule = false,
            "options" => before_options = Some(last),
            _ => {}
        }
        file.tokens.push(crate::Token { kind: shown_kind(token, text), span: token.span });
        tokens.push(token);
        at = token.span.end;
    }
    tokens.push(Token { kind: Kind::End, span: Span::at(at) });
    tokens
}

/// The length of the white space or the comment at this offset.
fn pass_space(text: &str, at: usize, file: &mut File) -> Option<usize> {
    let rest = &text[at..];
    let (kind, length) = match rest.as_bytes() {
        [b'\r', b'\n', ..] => (TokenKind::Newline, 2),
        [b'\r' | b'\n', ..] => (TokenKind::Newline, 1),
        [b'/', b'/', ..] => (TokenKind::Comment, run(rest, |c| c != '\r' && c != '\n')),
        [b'/', b'*', ..] => (TokenKind::Comment, rest[2..].find("*/")? + 4),
        _ => {
            return Some(run(rest, |c| matches!(c, ' ' | '\t' | '\x0c' | '\u{feff}')))
                .filter(|&length| length > 0);
        }
    };
    let token = crate::Token::new(kind, at, at + length);
    file.tokens.push(token);
    if kind == TokenKind::Comment {
        match directives::from_comment(text, token.span)
            .or_else(|| directives::start_in_comment(text, token.span))
        {
            Some(Ok(directive)) => file.directives.push(directive),
            Some(Err(problem)) => file.problems.push(problem),
            None => {}
        }
    }
    Some(length)
}

/// A literal or a set takes the rest of its line with it, and anything else the rest of the file.
fn unclosed(text: &str, at: usize, kind: Kind, file: &mut File) -> Token {
    let line_end = at + run(&text[at..], |c| c != '\r' && c != '\n');
    let (closer, end) = match kind {
        Kind::Literal => ("'", line_end),
        Kind::Set => ("]", line_end),
        Kind::Arguments => ("]", text.len()),
        Kind::Action => ("}", text.len()),
        _ => ("*/", text.len()),
    };
    let message = format!("expected `{closer}` to close this");
    file.problems.push(Problem::syntax(Span::new(at, at + 1), message));
    Token { kind: Kind::Unclosed, span: Span::new(at, end) }
}

/// Code counts as a comment, which a label leaves out.
fn shown_kind(token: Token, text: &str) -> TokenKind {
    match (token.kind, token.span.of(text)) {
        (Kind::Name | Kind::Number, _) => TokenKind::Word,
        (Kind::Literal | Kind::Unclosed, _) => TokenKind::String,
        (Kind::Set, _) => TokenKind::Class,
        (Kind::Action | Kind::Arguments, _) => TokenKind::Comment,
        (Kind::Predicate, _) => TokenKind::Prose,
        (_, ":") => TokenKind::Arrow,
        (_, "|") => TokenKind::Bar,
        _ => TokenKind::Operator,
    }
}

fn run(text: &str, fits: impl Fn(char) -> bool) -> usize {
    text.len() - text.trim_start_matches(fits).len()
}

/// The length up to the closer that no backslash stands before.
fn delimited(text: &str, closer: char, spans_lines: bool) -> Option<usize> {
    let mut is_escaped = false;
    for (at, c) in text.char_indices().skip(1) {
        if !spans_lines && (c == '\r' || c == '\n') {
            return None;
        }
        if c == closer && !is_escaped {
            return Some(at + 1);
        }
        is_escaped = c == '\\' && !is_escaped;
    }
    None
}

/// The length of code in brackets. As in ANTLR, its quotes and comments are taken to be C's.
fn nested(text: &str, [opener, closer]: [char; 2]) -> Option<usize> {
    let mut depth = 0;
    let mut at = 0;
    loop {
        at += text[at..].find([opener, closer, '\'', '"', '/', '\\'])?;
        let rest = &text[at..];
        let c = char::from(rest.as_bytes()[0]);
        at += match c {
            '\'' | '"' => delimited(rest, c, true)?,
            '\\' => rest.ceil_char_boundary(2),
            '/' if opener == '{' && rest.starts_with("//") => run(rest, |c| c != '\r' && c != '\n'),
            '/' if opener == '{' && rest.starts_with("/*") => rest[2..].find("*/")? + 4,
            _ => 1,
        };
        depth += i32::from(c == opener) - i32::from(c == closer);
        if depth == 0 {
            return Some(at);
        }
    }
}
