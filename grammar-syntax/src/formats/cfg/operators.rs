//! Whether unquoted brackets, stars and commas are EBNF's operators, or terminals.

use super::outline::{Outline, bracket_step};
use super::settle::needs_quotes;
use crate::TokenKind::*;
use crate::formats::Dialect;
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
    pub commas_join: bool,
}

fn note(slot: &mut Option<Span>, span: Span) {
    slot.get_or_insert(span);
}

impl Operators {
    pub fn count(text: &str, outline: &Outline) -> Operators {
        let mut found = Operators::default();
        let (mut commas, mut neighbours) = (0, 0);
        let is_symbol = |token: &Token| matches!(token.kind, Word | String | AngleName | Class);
        let ends_item = |token: &Token| is_symbol(token) || bracket_step(token, text) < 0;
        let starts_item = |token: &Token| is_symbol(token) || bracket_step(token, text) > 0;
        let is_postfix = |token: &Token| matches!(token.span.of(text), "*" | "+" | "?");
        for body in outline.rules.iter().map(|rule| outline.body(rule)) {
            // Each open bracket, and the first bar in it.
            let mut open: Vec<(usize, Option<Span>)> = Vec::new();
            for (i, token) in body.iter().enumerate() {
                let (before, after) = (body.get(i.wrapping_sub(1)), body.get(i + 1));
                let glued_before = before.is_some_and(|before| before.span.end == token.span.start);
                let glued_after = after.is_some_and(|after| token.span.end == after.span.start);
                let multiword = outline.arrow == "="
                    && token.kind == Word
                    && after.is_some_and(|t| t.kind == Word);
                neighbours +=
                    usize::from(ends_item(token) && after.is_some_and(starts_item) && !multiword);
                match (token.kind, token.span.of(text)) {
                    (Class, _) => note(&mut found.grouping, token.span),
                    (Bar, _) => {
                        open.last_mut().into_iter().for_each(|(_, bar)| note(bar, token.span))
                    }
                    (String, written) => {
                        let content = inside(written);
                        found.quotes_punctuation |=
                            !content.contains(char::is_alphanumeric) && !needs_quotes(content);
                        found.quotes_parentheses |= content.contains('(');
                    }
                    (Operator, "(" | "[" | "{") => open.push((i, None)),
                    (Operator, closer @ (")" | "]" | "}")) => {
                        match open.pop() {
                            Some((start, bar)) => {
                                let (span, content) =
                                    (body[start].span.to(token.span), &body[start + 1..i]);
                                let is_count = closer == "}"
                                    && span.of(text).len() < 12
                                    && inside(span.of(text))
                                        .chars()
                                        .all(|c| c.is_ascii_digit() || c == ',');
                                let slot = match content
                                    .first()
                                    .map(|first| (first.kind, first.span.of(text)))
                                {
                                    None => &mut found.misplaced,
                                    _ if bar.is_some() => &mut found.grouping,
                                    _ if is_count && outline.has_quotes => &mut found.postfix,
                                    _ if closer == ")" && after.is_some_and(is_postfix) => {
                                        &mut found.neutral
                                    }
                                    _ if closer == ")" => &mut found.idle_parentheses,
                                    Some(
                                        (Operator, "," | ";" | "+" | "*" | "-") | (Word, "else"),
                                    ) if content.len() > 1 => &mut found.list_tail,
                                    _ => &mut found.neutral,
                                };
                                note(slot, span);
                            }
                            None => note(&mut found.unbalanced, token.span),
                        }
                    }
                    (Operator, "*" | "+" | "?") => {
                        let infix = after.is_some_and(starts_item) && glued_before == glued_after;
                        let span = before
                            .filter(|_| glued_before)
                            .map_or(token.span, |before| before.span.to(token.span));
                        if !before.is_some_and(ends_item)
                            || (infix && !(glued_before && outline.has_quotes))
                        {
                            note(&mut found.misplaced, token.span);
                        } else if glued_before {
                            note(&mut found.postfix, span);
                            after
                                .into_iter()
                                .filter(|t| starts_item(t))
                                .for_each(|_| note(&mut found.inner_postfix, span));
                        } else {
                            note(&mut found.neutral, token.span);
                        }
                    }
                    (Operator, ",") => {
                        commas += usize::from(before.is_some_and(|t| ends_item(t) || is_postfix(t)))
                    }
                    (Operator, "." | "…")
                        if before.is_some_and(|t| t.kind == String)
                            && after.is_some_and(|t| {
                                t.span.of(text) == "." || token.span.of(text) == "…"
                            }) =>
                    {
                        note(&mut found.neutral, token.span);
                    }
                    (Operator, "-" | "/")
                        if outline.has_quotes
                            && outline.arrow != "->"
                            && !glued_before
                            && before.is_some_and(ends_item)
                            && after.is_some_and(starts_item) =>
                    {
                        note(&mut found.unsupported, token.span);
                    }
                    (Operator | Arrow, _) => note(&mut found.other, token.span),
                    _ => {}
                }
            }
            open.iter().for_each(|&(start, _)| note(&mut found.unbalanced, body[start].span));
        }
        let iso_shaped = outline.arrow == "=" && outline.terminator.is_some();
        let spaced_heads = outline.rules.iter().filter(|rule| {
            iso_shaped
                && rule.head.len() > 1
                && outline.head(rule).iter().all(|token| token.kind == Word)
        });
        found.commas_join = commas + spaced_heads.count() > 2 * neighbours
            && (iso_shaped || outline.has_quotes && outline.arrow != "->");
        found
    }

    /// Whether the file is EBNF, and what to report if the other reading stays plausible.
    pub fn judge(
        &self,
        outline: &Outline,
        dialect: Dialect,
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
        if self.commas_join || (dialect == Dialect::Ebnf && (any.is_some() || outline.has_quotes)) {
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
