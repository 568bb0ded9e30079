//! The tokens that only the EBNF of a standard has: W3C's, ISO 14977, Go's and Wirth's.

use super::outline::Outline;
use crate::ast::file::{File, Notation};
use crate::{Token, TokenKind};

/// The longest special sequence or raw string that is looked for.
const MAX_LENGTH: usize = 500;

/// The tokens that a file may have, once it is known to be EBNF.
#[derive(Clone, Copy, Default, PartialEq, Eq)]
pub(super) struct Marks {
    /// `? any letter ?`.
    special_sequences: bool,
    /// Then only plain words make one, as a rule's whole body.
    has_bare_terminals: bool,
    /// Go's `` `"` ``, and Wirth's `""""`.
    other_quotes: bool,
    /// ISO's `(/ /)` for `[ ]`, `(: :)` for `{ }`, and `/` or `!` for the bar.
    iso_alternatives: bool,
}

impl Marks {
    pub fn of(text: &str, outline: &Outline, notation: Notation, has_commas: bool) -> Marks {
        // Where terminals are bare, these signs may be terminals.
        if notation != Notation::Ebnf || !(outline.has_quotes || outline.arrow == "=") {
            return Marks {
                special_sequences: notation == Notation::Ebnf,
                has_bare_terminals: true,
                ..Marks::default()
            };
        }
        let has_bars = outline.code.iter().any(|token| token.kind == TokenKind::Bar);
        let has_brackets = text.contains("(/") || text.contains("(:");
        Marks {
            special_sequences: text.contains('?'),
            has_bare_terminals: false,
            other_quotes: text.contains('`') || text.contains("\"\"\"\""),
            iso_alternatives: has_commas
                && (has_brackets || (!has_bars && text.contains(['/', '!']))),
        }
    }

    /// The kind and the length of such a token, if `rest` begins with one. `previous` is the text
    /// of the token before, which may be on an earlier line.
    pub fn token(self, rest: &str, previous: &str) -> Option<(TokenKind, usize)> {
        let near = &rest[..rest.floor_char_boundary(MAX_LENGTH)];
        let opens_item =
            ["=", "::=", ":=", ":", "|", "/", "!", ",", "-", "(", "[", "{", "(/", "(:"];
        match rest.as_bytes() {
            [b'?', ..] if self.special_sequences && opens_item.contains(&previous) => {
                let content = &near[1..1 + near[1..].find('?')?];
                let is_prose = content.contains(char::is_alphanumeric) && !content.contains("::=");
                let is_plain = content.chars().all(|c| c.is_alphabetic() || c == ' ')
                    && content.trim().contains(' ')
                    && previous.ends_with('=');
                (is_prose && (is_plain || !self.has_bare_terminals))
                    .then_some((TokenKind::Prose, content.len() + 2))
            }
            [b'`', ..] if self.other_quotes => {
                let end = 1 + near[1..].find(['`', '\r', '\n'])?;
                near[end..].starts_with('`').then_some((TokenKind::String, end + 1))
            }
            [b'"', b'"', b'"', b'"', ..] if self.other_quotes => Some((TokenKind::String, 4)),
            [b'(', b'/' | b':', ..] | [b'/' | b':', b')', ..] if self.iso_alternatives => {
                Some((TokenKind::Operator, 2))
            }
            [b'/' | b'!', ..] if self.iso_alternatives => Some((TokenKind::Bar, 1)),
            _ => None,
        }
    }
}

/// The usual spelling of one of ISO's brackets.
pub(super) fn usual_bracket(written: &str) -> &str {
    match written {
        "(/" => "[",
        "/)" => "]",
        "(:" => "{",
        ":)" => "}",
        _ => written,
    }
}

/// The length of W3C's `@terminals` or `@pass`, if the text begins with one.
pub(super) fn keyword_length(rest: &str) -> Option<usize> {
    let keyword =
        ["@terminals", File::PASS].into_iter().find(|keyword| rest.starts_with(keyword))?;
    rest[keyword.len()..].chars().next().is_none_or(char::is_whitespace).then_some(keyword.len())
}

pub(super) fn opens_inner_comment(comment: &str) -> bool {
    comment.strip_prefix("(*").is_some_and(|content| content.contains("(*"))
}

pub(super) fn may_nest_comments(text: &str, tokens: &[Token]) -> bool {
    tokens
        .iter()
        .any(|token| token.kind == TokenKind::Comment && opens_inner_comment(token.span.of(text)))
}

/// The length of ISO's comment, in which comments nest. A mark in quotes is text.
pub(super) fn nested_comment_length(rest: &str) -> Option<usize> {
    let mut depth = 0usize;
    let mut at = 0;
    loop {
        at += rest[at..].find(['(', '*'])?;
        let is_quoted = rest[..at].ends_with(['"', '\''])
            && rest.get(at + 2..).is_some_and(|after| after.starts_with(['"', '\'']));
        match rest.get(at..at + 2) {
            Some("(*") if !is_quoted => depth += 1,
            Some("*)") if !is_quoted => depth -= 1,
            _ => {
                at += 1;
                continue;
            }
        }
        at += 2;
        if depth == 0 {
            return Some(at);
        }
    }
}
