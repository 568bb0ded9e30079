//! Which notation a file of definitions is in: above all, whether `+` is a union.

use super::expression::raised_digit;
use crate::ast::directive::DirectiveKind;
use crate::ast::file::{File, Notation};
use crate::span::line_end_of;
use crate::{Problem, Span, Token, TokenKind};

/// The first token that speaks for each reading.
#[derive(Default)]
struct Evidence {
    textbook: Option<Span>,
    posix: Option<Span>,
    /// A `+` that no operand follows. Courses write that too.
    last_plus: Option<Span>,
    /// An operator that has a meaning in both.
    open: Option<Span>,
}

/// Adds a warning to the file if the other stays plausible.
pub(super) fn guess(
    text: &str,
    bodies: &[Vec<Token>],
    has_sets: bool,
    file: &mut File,
) -> Notation {
    let mut evidence = Evidence::default();
    for body in bodies {
        for at in 0..body.len() {
            evidence.add(text, body, at, has_sets);
        }
    }
    let Evidence { textbook, posix, last_plus, open } = evidence;
    let has_operators = file.directives_of(DirectiveKind::Operators).next().is_some();
    let is_textbook = (textbook.is_some() || has_sets) && posix.is_none();
    let doubt = match (textbook, posix.or(last_plus)) {
        _ if is_textbook => None,
        (Some(span), Some(_)) => Some(span),
        (None, None) => open.filter(|span| !has_operators || span.of(text) == "+"),
        _ => None,
    };
    file.problems.extend(doubt.map(|span| read_as_posix(text, span)));
    if is_textbook { Notation::Textbook } else { Notation::Posix }
}

impl Evidence {
    fn add(&mut self, text: &str, body: &[Token], at: usize, has_sets: bool) {
        let token = body[at];
        let written = |at: usize| body.get(at).map_or("", |token| token.span.of(text));
        let (before, after) = (written(at.wrapping_sub(1)), written(at + 1));
        let spaced = text[..token.span.start].ends_with(char::is_whitespace)
            && text[token.span.end..].starts_with(char::is_whitespace);
        let is_exponent = |word: &str| word.starts_with(|c: char| c.is_ascii_digit() || c == '{');
        let kind = match (token.kind, written(at)) {
            (_, "+" | "*") if before == "^" => &mut self.textbook,
            (_, "^") if at > 0 && is_exponent(after) && !matches!(before, "(" | "|") => {
                &mut self.textbook
            }
            (TokenKind::Word, word)
                if before == ")" && word.starts_with(|c| raised_digit(c).is_some()) =>
            {
                &mut self.textbook
            }
            (_, "+") if matches!(after, "" | ")" | "*" | "+") => &mut self.last_plus,
            (_, "+") if matches!(after, "|" | "?") => &mut self.posix,
            (_, "+") if spaced || before.ends_with(['ε', 'λ']) || after.starts_with(['ε', 'λ']) => {
                &mut self.textbook
            }
            (_, "∪" | "∩" | "⁺" | "·" | "λ") => &mut self.textbook,
            (TokenKind::Count, _) if has_sets || before == "^" => return,
            (TokenKind::Class | TokenKind::Escape | TokenKind::Count, _) | (_, "|" | "?") => {
                &mut self.posix
            }
            (_, "+" | "&" | "~") => &mut self.open,
            _ => return,
        };
        kind.get_or_insert(token.span);
    }
}

/// The warning for an operator that the textbook notation would read otherwise.
fn read_as_posix(text: &str, span: Span) -> Problem {
    let pin = |name: &str| format!("%notation {name}{}", line_end_of(text));
    let written = span.of(text);
    let meaning =
        if written == "+" { "\"once or more\", not as a union" } else { "a plain character" };
    Problem::unclear(
        span,
        format!("the file is read as posix, so `{written}` is read as {meaning}"),
    )
    .help(
        "add the line `%notation posix` to keep this reading, or `%notation textbook` for the \
             other",
    )
    .fix("Read the file as posix", Span::at(0), pin("posix"))
    .fix("Read the file as textbook", Span::at(0), pin("textbook"))
}
