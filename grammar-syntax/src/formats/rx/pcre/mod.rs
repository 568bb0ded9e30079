//! `%notation pcre`: expressions as programs write them, after PCRE2's manual, with JavaScript's
//! `\u` and `/…/flags`. Every character of a line counts, and the match is of the whole text.

mod classes;
mod looks;
mod parser;

use super::definitions::Definitions;
use crate::ast::directive::DirectiveKind;
use crate::ast::file::{File, Notation};
use crate::{Span, Token, TokenKind, directives};
use parser::{Flags, Parser};

pub(super) fn read(text: &str, lexed: &[Token]) -> File {
    let mut file = File { notation: Notation::Pcre, characters: true, ..File::default() };
    let mut lines = Vec::new();
    let mut start = 0;
    let end = Token::new(TokenKind::Newline, text.len(), text.len());
    for tokens in lexed.split_inclusive(|token| token.kind == TokenKind::Newline) {
        let newline = tokens.last().filter(|last| last.kind == TokenKind::Newline);
        let line = Span::new(start, newline.unwrap_or(&end).span.start);
        start = newline.unwrap_or(&end).span.end;
        if is_remark(line.of(text)) {
            directives::set_aside(text, tokens, &mut file);
            file.tokens.extend(tokens);
            continue;
        }
        let [head, arrow, body] = parts(text, line);
        let kinds = [(TokenKind::Word, head), (TokenKind::Arrow, arrow), (TokenKind::String, body)];
        let written = kinds.into_iter().filter(|(_, span)| !span.is_empty());
        file.tokens
            .extend(written.map(|(kind, span)| Token { kind, span }).chain(newline.copied()));
        lines.push([line, head, arrow, body]);
    }
    let mut definitions = Definitions::default();
    for (index, &[line, head, arrow, body]) in lines.iter().enumerate() {
        let Some(mut rule) =
            definitions.open(text, [line, head, arrow], index + 1 == lines.len(), &mut file)
        else {
            continue;
        };
        let (pattern, flags) = match between_slashes(body.of(text)) {
            Some((pattern, letters)) => {
                (Span::new(body.start + 1, body.start + 1 + pattern.len()), Flags::of(letters))
            }
            None => (body, Flags::default()),
        };
        if let Err(problem) = Parser::new(text, pattern, flags, &mut file).rule(&mut rule) {
            rule.broken = true;
            file.problems.push(*problem);
        }
        file.rules.push(rule);
    }
    definitions.finish(text, &mut file);
    file.opaque.sort_by_key(|part| part.span);
    file
}

/// A blank line, a comment or a directive. An expression may open with `#` or `%` too.
fn is_remark(line: &str) -> bool {
    let first = line.split_whitespace().next().unwrap_or("#");
    first.bytes().all(|byte| byte == b'#')
        || first.strip_prefix('%').and_then(DirectiveKind::named).is_some()
}

/// The name, the `=` and the expression. A definition has a space on each side of its `=`.
fn parts(text: &str, line: Span) -> [Span; 3] {
    let written = line.of(text);
    let after_name = written.trim_start_matches(|c: char| c.is_alphanumeric() || c == '_');
    let sign = after_name.trim_start_matches(' ');
    if after_name.len() == written.len()
        || sign.len() == after_name.len()
        || !sign.starts_with("= ")
    {
        return [Span::at(line.start), Span::at(line.start), line];
    }
    let arrow = Span::new(line.end - sign.len(), line.end - sign.len() + 1);
    [Span::new(line.start, line.end - after_name.len()), arrow, Span::new(arrow.end + 1, line.end)]
}

/// The pattern and the flags of `/…/flags`. A path such as `/usr/[a-z]+/` has a bare slash inside.
pub(super) fn between_slashes(body: &str) -> Option<(&str, &str)> {
    let (pattern, flags) = body.trim_end().strip_prefix('/')?.rsplit_once('/')?;
    let mut chars = pattern.chars();
    let mut is_in_class = false;
    while let Some(c) = chars.next() {
        match c {
            '\\' => _ = chars.next()?,
            '[' | ']' => is_in_class = c == '[',
            '/' if !is_in_class => return None,
            _ => {}
        }
    }
    (!pattern.is_empty() && flags.chars().all(|c| "dgimsuvxyADSU".contains(c)))
        .then_some((pattern, flags))
}
