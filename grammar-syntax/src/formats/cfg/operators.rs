//! Whether unquoted brackets, stars and commas are EBNF's operators, or terminals.

use super::conventions::Conventions;
use super::outline::{Outline, bracket_step};
use super::settle::needs_quotes;
use crate::TokenKind::*;
use crate::literal::inside;
use crate::{Span, Token};

/// The first instance of each kind of evidence.
#[derive(Default)]
pub(super) struct Operators {
    /// A class, or a bar inside brackets.
    grouping: Option<Span>,
    /// `item*`.
    postfix: Option<Span>,
    /// `item* next`, which even a grammar of regular expressions would not write.
    inner_postfix: Option<Span>,
    /// `[ x ]`, `{ x }` or `x *`, which either reading explains.
    neutral: Option<Span>,
    /// `{ , x }`: brackets around what looks like the tail of a list.
    list_tail: Option<Span>,
    /// `( x )` with no bar in it and no operator after it, pointless in EBNF.
    idle_parentheses: Option<Span>,
    /// `a + b` or `+ a`.
    misplaced: Option<Span>,
    /// A bracket without its partner, which may only be half typed.
    unbalanced: Option<Span>,
    /// `a - b` or `a / b` among quoted terminals: an exception, or a choice as in PEG.
    unsupported: Option<Span>,
    /// Unquoted punctuation that is no operator.
    other: Option<Span>,
    quotes_punctuation: bool,
    quotes_parentheses: bool,
    /// The items with a comma after them, and those with the next item right after them.
    commas: usize,
    neighbours: usize,
    pub commas_join: bool,
}

fn note(slot: &mut Option<Span>, span: Span) {
    slot.get_or_insert(span);
}

/// The tokens after one rule's arrow.
#[derive(Clone, Copy)]
struct Body<'a> {
    text: &'a str,
    outline: &'a Outline,
    tokens: &'a [Token],
}

impl Body<'_> {
    fn starts_item(&self, token: &Token) -> bool {
        is_symbol(token) || bracket_step(token, self.text) > 0
    }

    fn ends_item(&self, token: &Token) -> bool {
        is_symbol(token) || bracket_step(token, self.text) < 0
    }

    fn is_postfix(&self, token: &Token) -> bool {
        matches!(token.span.of(self.text), "*" | "+" | "?")
    }
}

fn is_symbol(token: &Token) -> bool {
    matches!(token.kind, Word | String | AngleName | Class)
}

impl Operators {
    pub fn count(text: &str, outline: &Outline) -> Operators {
        let mut found = Operators::default();
        for rule in &outline.rules {
            found.count_in(Body { text, outline, tokens: outline.body(rule) });
        }
        let iso_shaped = outline.arrow == "=" && outline.terminator.is_some();
        let spaced_heads = outline.rules.iter().filter(|rule| {
            iso_shaped
                && rule.head.len() > 1
                && outline.head(rule).iter().all(|token| token.kind == Word)
        });
        found.commas_join = found.commas + spaced_heads.count() > 2 * found.neighbours
            && (iso_shaped || outline.has_quotes && outline.arrow != "->");
        found
    }

    fn count_in(&mut self, body: Body) {
        // The index of each open bracket, and whether a bar is in it.
        let mut open: Vec<(usize, bool)> = Vec::new();
        for (i, token) in body.tokens.iter().enumerate() {
            let after = body.tokens.get(i + 1);
            let is_one_name = body.outline.arrow == "="
                && token.kind == Word
                && after.is_some_and(|next| next.kind == Word);
            if body.ends_item(token)
                && after.is_some_and(|next| body.starts_item(next))
                && !is_one_name
            {
                self.neighbours += 1;
            }
            match (token.kind, token.span.of(body.text)) {
                (Class, _) => note(&mut self.grouping, token.span),
                (Bar, _) => {
                    if let Some((_, has_bar)) = open.last_mut() {
                        *has_bar = true;
                    }
                }
                (String, written) => {
                    let content = inside(written);
                    self.quotes_punctuation |=
                        !content.contains(char::is_alphanumeric) && !needs_quotes(content);
                    self.quotes_parentheses |= content.contains('(');
                }
                (Operator, "(" | "[" | "{") => open.push((i, false)),
                (Operator, ")" | "]" | "}") => match open.pop() {
                    Some((start, has_bar)) => self.count_brackets(body, start, i, has_bar),
                    None => note(&mut self.unbalanced, token.span),
                },
                (Operator, "*" | "+" | "?") => self.count_postfix(body, i),
                (Operator | Arrow, _) => self.count_sign(body, i),
                _ => {}
            }
        }
        if let Some(&(start, _)) = open.first() {
            note(&mut self.unbalanced, body.tokens[start].span);
        }
    }

    fn count_brackets(&mut self, body: Body, open: usize, close: usize, has_bar: bool) {
        let span = body.tokens[open].span.to(body.tokens[close].span);
        let written = span.of(body.text);
        let content = &body.tokens[open + 1..close];
        let is_count = written.ends_with('}')
            && written.len() < 12
            && inside(written).chars().all(|c| c.is_ascii_digit() || c == ',');
        let is_round = written.ends_with(')');
        let is_repeated = body.tokens.get(close + 1).is_some_and(|next| body.is_postfix(next));
        let slot = match content.first().map(|first| (first.kind, first.span.of(body.text))) {
            None => &mut self.misplaced,
            _ if has_bar => &mut self.grouping,
            _ if is_count && body.outline.has_quotes => &mut self.postfix,
            _ if is_round && is_repeated => &mut self.neutral,
            _ if is_round => &mut self.idle_parentheses,
            Some((Operator, "," | ";" | "+" | "*" | "-") | (Word, "else")) if content.len() > 1 => {
                &mut self.list_tail
            }
            _ => &mut self.neutral,
        };
        note(slot, span);
    }

    fn count_postfix(&mut self, body: Body, i: usize) {
        let span = body.tokens[i].span;
        let Some(before) = body.tokens[..i].last().filter(|before| body.ends_item(before)) else {
            return note(&mut self.misplaced, span);
        };
        let next_item = body.tokens.get(i + 1).filter(|next| body.starts_item(next));
        let glued_before = before.span.end == span.start;
        let is_infix = next_item.is_some_and(|next| glued_before == (span.end == next.span.start));
        if is_infix && !(glued_before && body.outline.has_quotes) {
            note(&mut self.misplaced, span);
        } else if glued_before {
            note(&mut self.postfix, before.span.to(span));
            if next_item.is_some() {
                note(&mut self.inner_postfix, before.span.to(span));
            }
        } else {
            note(&mut self.neutral, span);
        }
    }

    fn count_sign(&mut self, body: Body, i: usize) {
        let span = body.tokens[i].span;
        let before = body.tokens[..i].last();
        let after = body.tokens.get(i + 1);
        let follows_string = before.is_some_and(|before| before.kind == String);
        let is_spaced_infix = || {
            before.is_some_and(|before| before.span.end < span.start && body.ends_item(before))
                && after.is_some_and(|next| body.starts_item(next))
        };
        match span.of(body.text) {
            "," => {
                let is_once_or_more = body.text[..span.start].ends_with("}-");
                if is_once_or_more
                    || before
                        .is_some_and(|before| body.ends_item(before) || body.is_postfix(before))
                {
                    self.commas += 1;
                }
            }
            // A range, as in `"a".."z"`.
            "." if follows_string && after.is_some_and(|next| next.span.of(body.text) == ".") => {
                note(&mut self.neutral, span)
            }
            "…" if follows_string && after.is_some() => note(&mut self.neutral, span),
            "-" | "/"
                if body.outline.has_quotes && body.outline.arrow != "->" && is_spaced_infix() =>
            {
                note(&mut self.unsupported, span)
            }
            _ => note(&mut self.other, span),
        }
    }

    /// Whether the file is EBNF, and what to report if the other reading stays plausible.
    pub fn judge(
        &self,
        outline: &Outline,
        conventions: &Conventions,
        short_heads: bool,
    ) -> (bool, Option<Span>) {
        let strong = self
            .grouping
            .or(self.postfix)
            .or(self.unsupported.filter(|_| self.other.or(self.misplaced).is_none()));
        let weak = self.neutral.or(self.list_tail);
        let any = strong.or(weak).or(self.idle_parentheses).or(self.misplaced).or(self.unbalanced);
        let against = self
            .misplaced
            .or(self.unbalanced.filter(|_| !outline.has_quotes))
            .or(self.idle_parentheses.filter(|_| !self.quotes_parentheses));
        if self.commas_join || (conventions.prefers_ebnf && (any.is_some() || outline.has_quotes)) {
            (true, None)
        } else if any.is_none() {
            (false, None)
        } else if outline.has_quotes {
            match (strong, weak) {
                (Some(_), _) if self.quotes_punctuation || against.is_none() => (true, None),
                (Some(_), _) if self.misplaced.is_none() => (true, self.other.and(against)),
                (_, Some(_)) if self.quotes_punctuation || against.or(self.other).is_none() => {
                    (true, against)
                }
                _ if self.quotes_parentheses => (true, self.misplaced),
                _ => (
                    false,
                    strong.or(any.filter(|_| {
                        self.other.is_none() && self.misplaced.is_none() || self.quotes_punctuation
                    })),
                ),
            }
        } else if short_heads {
            // `R -> R* | (R)` is a grammar of regular expressions.
            (false, self.grouping.or(self.inner_postfix.filter(|_| against.is_none())))
        } else {
            match strong {
                Some(_) if against.is_none() => (true, self.other.and(strong)),
                _ => (false, strong.or(self.list_tail)),
            }
        }
    }
}
