//! Whether a file shows that a backslash is no escape in it, as in the EBNF of W3C and of ISO.

use super::brackets::Classes;
use super::conventions::Conventions;
use super::outline::{Outline, bracket_step};
use super::settle::{Dialect, is_stray_quote, settle};
use super::standards::Marks;
use crate::ast::style::Spelling;
use crate::literal::{self, code_of, inside, quote_verbatim};
use crate::{Span, Token, TokenKind};

pub(super) const WITHOUT_ESCAPES: Spelling = Spelling {
    text: quote_verbatim,
    // A letter or a digit after a code would be read as a part of it.
    class: |class| {
        let mut ends = class.ranges().iter().flat_map(|&(low, high)| [low, high]);
        class.in_brackets(if ends.all(|c| c.is_ascii_alphanumeric()) {
            String::from
        } else {
            code_of
        })
    },
    ..Spelling::OURS
};

/// A text or class that only makes sense without escapes, if the whole file reads as well that way.
pub(super) fn evidence(
    text: &str,
    raw: &[Token],
    outline: &Outline,
    conventions: &Conventions,
) -> Option<Span> {
    let may_show = || ["\\'", "\\\"", "\\]", "\\#x"].iter().any(|pair| text.contains(pair));
    if outline.arrow == "->" || !may_show() {
        return None;
    }
    let dialect = Dialect {
        classes: Classes::Sure,
        has_escapes: false,
        has_weights: false,
        marks: Marks::default(),
    };
    let tokens = settle(text, raw, &dialect).tokens;
    let literals =
        || tokens.iter().filter(|token| matches!(token.kind, TokenKind::String | TokenKind::Class));
    let found = literals().find(|token| shows_it(token, text))?;
    let (with, without) = (oddities(text, &outline.tokens), oddities(text, &tokens));
    // In our own format, `"\"` has always been allowed beside `"\n"`.
    let is_ours =
        conventions.may_be_no_grammar && literals().any(|token| has_escape(token.span.of(text)));
    (without < with || (without == with && !is_ours)).then_some(found.span)
}

fn shows_it(token: &Token, text: &str) -> bool {
    let content = inside(token.span.of(text));
    let backslashes = content.len() - content.trim_end_matches('\\').len();
    let is_before_code =
        token.kind == TokenKind::Class && content.contains("\\#x") && !content.contains("\\\\#x");
    backslashes % 2 == 1 || is_before_code
}

fn has_escape(written: &str) -> bool {
    let content = inside(written);
    let is_escape =
        |after: &str| !after.starts_with(['"', '\'']) && literal::escape(after).is_some();
    content.match_indices('\\').any(|(at, _)| {
        is_escape(&content[at + 1..]) || content[at + 1..].starts_with(['d', 'w', 's'])
    })
}

/// The signs of a wrong cut: quotes, backslashes and brackets without a partner, and texts that
/// touch a word or another text.
fn oddities(text: &str, tokens: &[Token]) -> usize {
    let is_stray = |token: &&Token| is_stray_quote(token, text) || token.is_operator(text, "\\");
    let touches = |pair: &&[Token]| {
        pair[0].span.end == pair[1].span.start
            && pair[0].kind == TokenKind::String
            && matches!(pair[1].kind, TokenKind::String | TokenKind::Word)
    };
    let depth: isize = tokens.iter().map(|token| bracket_step(token, text)).sum();
    tokens.iter().filter(is_stray).count()
        + tokens.windows(2).filter(touches).count()
        + depth.unsigned_abs()
}
