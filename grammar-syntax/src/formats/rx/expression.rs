//! One expression. From loosest to tightest: union, intersection, concatenation, complement, and
//! the postfix operators.

use rustc_hash::FxHashSet;

use crate::ast::file::{File, Notation};
use crate::ast::rule::{Alternative, Item, ItemKind, Rule};
use crate::limits::{check_count, check_depth};
use crate::problem::Parsed;
use crate::{CharClass, Problem, Span, Token, TokenKind, literal};

pub(super) struct Parser<'a> {
    text: &'a str,
    /// Still to come, last first. A word is a name; other letters stand one by one as operators.
    pending: Vec<Token>,
    variables: &'a FxHashSet<String>,
    booleans: bool,
    file: &'a mut File,
}

fn unsupported<T>(span: Span, what: &str, why: &str) -> Parsed<T> {
    Err(Problem::syntax(span, format!("{what} not supported: {why}")).into())
}

impl<'a> Parser<'a> {
    pub fn new(
        text: &'a str,
        tokens: &[Token],
        names: &FxHashSet<&str>,
        variables: &'a FxHashSet<String>,
        booleans: bool,
        file: &'a mut File,
    ) -> Self {
        let mut pending = Vec::new();
        for &token in tokens {
            let written = token.span.of(text);
            match token.kind {
                TokenKind::Word if names.contains(written) || variables.contains(written) => {
                    pending.push(token)
                }
                // `<b>` is more often three characters than a missing definition.
                TokenKind::AngleName
                    if written.starts_with('{') || names.contains(literal::inside(written)) =>
                {
                    pending.push(token)
                }
                TokenKind::Word | TokenKind::AngleName | TokenKind::Arrow => {
                    pending.extend(written.char_indices().map(|(i, c)| {
                        Token::new(
                            TokenKind::Operator,
                            token.span.start + i,
                            token.span.start + i + c.len_utf8(),
                        )
                    }));
                }
                _ => pending.push(token),
            }
        }
        // A match is always of the whole string, so anchors at the ends say nothing.
        if file.notation == Notation::Posix {
            pending.pop_if(|last| last.span.of(text) == "$");
            pending.reverse();
            pending.pop_if(|first| first.span.of(text) == "^");
        } else {
            pending.reverse();
        }
        Parser { text, pending, variables, booleans, file }
    }

    fn peek(&self, ahead: usize) -> &'a str {
        let token = self.pending.len().checked_sub(1 + ahead).map(|index| self.pending[index]);
        token
            .filter(|token| matches!(token.kind, TokenKind::Operator | TokenKind::Count))
            .map_or("", |token| token.span.of(self.text))
    }

    fn take_if(&mut self, test: fn(&Self) -> bool) -> Option<Span> {
        if test(self) { Some(self.pending.pop()?.span) } else { None }
    }

    fn is_textbook(&self) -> bool {
        self.file.notation == Notation::Textbook
    }

    fn at_union(&self) -> bool {
        self.peek(0) == if self.is_textbook() { "+" } else { "|" }
            || (self.is_textbook() && self.peek(0) == "∪")
    }

    fn at_intersection(&self) -> bool {
        self.booleans && matches!(self.peek(0), "&" | "∩")
    }

    pub fn rule(&mut self, rule: &mut Rule) -> Parsed<()> {
        if self.pending.is_empty() {
            return Err(Problem::syntax(rule.span, "expected an expression")
                .help("write `ε` for the empty string")
                .into());
        }
        let (alternatives, bars) = self.union(rule.arrow, 0)?;
        match self.pending.last() {
            Some(token) => Err(Problem::syntax(token.span, "`)` closes no bracket")
                .help("write `\\)` for the character")
                .into()),
            None => {
                rule.alternatives = alternatives;
                rule.bars = bars;
                Ok(())
            }
        }
    }

    fn union(&mut self, opener: Span, depth: usize) -> Parsed<(Vec<Alternative>, Vec<Span>)> {
        let mut alternatives = vec![self.intersection(opener, depth)?];
        let mut bars = Vec::new();
        while let Some(bar) = self.take_if(Self::at_union) {
            alternatives.push(self.intersection(bar, depth)?);
            bars.push(bar);
        }
        match alternatives.iter().find(|alternative| {
            alternative.items.is_empty() && self.is_textbook() && !bars.is_empty()
        }) {
            Some(blank) => {
                Err(Problem::syntax(blank.span, "a union needs an expression on each side")
                    .help("in the textbook notation, \"once or more\" is `^+`")
                    .into())
            }
            None => Ok((alternatives, bars)),
        }
    }

    fn intersection(&mut self, opener: Span, depth: usize) -> Parsed<Alternative> {
        let mut parts = vec![self.sequence(opener, depth)?];
        while let Some(operator) = self.take_if(Self::at_intersection) {
            parts.push(self.sequence(operator, depth)?);
        }
        let span = parts[0].span.to(parts[parts.len() - 1].span);
        Ok(if parts.len() == 1 {
            parts.remove(0)
        } else {
            Alternative {
                span,
                items: vec![Item { kind: ItemKind::Intersection(parts), span }],
                precedence: None,
            }
        })
    }

    fn sequence(&mut self, opener: Span, depth: usize) -> Parsed<Alternative> {
        let mut items = Vec::new();
        while !(self.pending.is_empty()
            || self.at_union()
            || self.at_intersection()
            || self.peek(0) == ")")
        {
            if self
                .take_if(|this| this.is_textbook() && matches!(this.peek(0), "·" | "∘"))
                .is_none()
            {
                items.push(self.item(depth)?);
            }
        }
        Ok(Alternative {
            span: items
                .first()
                .zip(items.last())
                .map_or(opener, |(first, last)| first.span.to(last.span)),
            items,
            precedence: None,
        })
    }

    fn item(&mut self, mut depth: usize) -> Parsed<Item> {
        if let Some(tilde) = self.take_if(|this| this.booleans && this.peek(0) == "~") {
            check_depth(tilde, depth + 1)?;
            let item = if self.pending.is_empty() {
                Err(Problem::syntax(tilde, "expected an expression after `~`").into())
            } else {
                self.item(depth + 1)
            }?;
            return Ok(Item {
                span: tilde.to(item.span),
                kind: ItemKind::Complement(Box::new(item)),
            });
        }
        let mut item = self.atom(depth)?;
        for stacked in 0.. {
            let Some((length, min, max)) = self.postfix() else { break };
            let operator = self.pending[self.pending.len() - length].span;
            if stacked > 0 && matches!(operator.of(self.text), "?" | "+") && !self.is_textbook() {
                return unsupported(
                    operator,
                    "lazy and possessive repetition are",
                    "they choose among matches, which a language does not; for a repetition of a \
                     repetition, add brackets",
                );
            }
            let span = item.span.to(operator);
            depth += 50 * usize::from(stacked > 0);
            check_depth(span, depth)?;
            check_count(span, min, max)?;
            self.pending.truncate(self.pending.len() - length);
            item = Item { kind: ItemKind::Repeat { item: Box::new(item), min, max }, span };
        }
        Ok(item)
    }

    /// The tokens in the postfix operator that comes next, and its bounds.
    fn postfix(&self) -> Option<(usize, u32, Option<u32>)> {
        let number =
            |digits: &str| (!digits.is_empty()).then(|| digits.parse().unwrap_or(u32::MAX));
        Some(match (self.is_textbook(), self.peek(0), self.peek(1)) {
            (_, "*" | "∗", _) => (1, 0, None),
            (true, "^", "*") => (2, 0, None),
            (true, "^", "+") => (2, 1, None),
            (true, "⁺", _) | (false, "+", _) => (1, 1, None),
            (false, "?", _) => (1, 0, Some(1)),
            (_, count, _)
                if count.starts_with('{') && count.contains(|c: char| c.is_ascii_digit()) =>
            {
                let bounds = literal::inside(count);
                let (min, max) = bounds.split_once(',').unwrap_or((bounds, bounds));
                (1, number(min).unwrap_or(0), number(max))
            }
            _ => return None,
        })
    }

    fn escape(&mut self, span: Span) -> Parsed<ItemKind> {
        let written = span.of(self.text);
        match written.as_bytes()[1] {
            b'1'..=b'9' | b'k' => unsupported(
                span,
                "back-references are",
                "they can describe languages that are not regular; `%variables` gives patterns \
                 such as `x x`",
            ),
            b'b' | b'B' | b'A' | b'Z' | b'z' | b'G' => unsupported(
                span,
                "anchors are",
                "they look at the text around a match, and a definition matches whole strings",
            ),
            letter
                if letter.is_ascii_alphanumeric()
                    && !b"dDwWsSnrtfv".contains(&letter)
                    && written.len() == 2 =>
            {
                Err(Problem::syntax(span, format!("`{written}` is not an escape")).into())
            }
            _ if !written.is_ascii() || written == "\\ " => {
                Ok(ItemKind::Terminal(self.file.names.intern(&written[1..])))
            }
            _ => class(&format!("[{written}]"), span),
        }
    }

    fn atom(&mut self, depth: usize) -> Parsed<Item> {
        let Some(Token { kind, span }) = self.pending.pop() else {
            return Err(Problem::syntax(Span::at(self.text.len()), "expected an expression").into());
        };
        let written = span.of(self.text);
        let textbook = self.is_textbook();
        let stray = |complaint: &str| {
            Err(Problem::syntax(span, format!("`{written}` {complaint}"))
                .help(format!(
                    "write `\\{}` for the character",
                    &written[..written.ceil_char_boundary(1)]
                ))
                .into())
        };

        let kind = match (kind, written) {
            (TokenKind::Word | TokenKind::Operator, _) if self.variables.contains(written) => {
                ItemKind::Variable(self.file.names.intern(written))
            }
            (TokenKind::Word, _) => ItemKind::Nonterminal(self.file.names.intern(written)),
            (TokenKind::AngleName, _) => {
                ItemKind::Nonterminal(self.file.names.intern(literal::inside(written)))
            }
            (TokenKind::String, "\"\"" | "''") | (_, "ε" | "ϵ") => ItemKind::Empty,
            (_, "λ") if textbook => ItemKind::Empty,
            (TokenKind::String, _) => {
                ItemKind::Terminal(self.file.names.intern(&literal::unquote(written)))
            }
            (TokenKind::Class, _) => class(written, span)?,
            (TokenKind::Escape, _) => self.escape(span)?,
            (_, "(") => return self.group(span, depth + 1),
            (_, "∅") => ItemKind::Class(CharClass::default()),
            (_, "Σ") if self.file.alphabet.is_some() => {
                ItemKind::Class(self.file.alphabet.clone().unwrap_or_default())
            }
            (_, ".") if !textbook => ItemKind::Class(
                self.file
                    .alphabet
                    .clone()
                    .unwrap_or_else(|| CharClass::new([('\n', '\n')]).complement()),
            ),
            (_, ".") => {
                return Err(Problem::syntax(span, "`.` has no meaning in the textbook notation")
                    .help("write `·` or nothing for concatenation, and `\\.` for the character")
                    .into());
            }
            (_, "|" | "?") if textbook => {
                return stray("is not an operator of the textbook notation");
            }
            (TokenKind::Count, _) | (_, "*" | "+" | "?" | "⁺") => {
                return stray("has nothing before it to repeat");
            }
            (_, "^" | "$") if !textbook => {
                return stray("is an anchor, which can stand only at an end of the expression");
            }
            (_, "[" | "\"" | "'" | "\\") => return stray("is not closed on this line"),
            (_, ")" | "|" | "^") => return stray("cannot come here"),
            _ => ItemKind::Terminal(self.file.names.intern(written)),
        };
        Ok(Item { kind, span })
    }

    fn group(&mut self, open: Span, depth: usize) -> Parsed<Item> {
        check_depth(open, depth)?;
        match (self.peek(0), self.peek(1), self.peek(2)) {
            ("?", ":", _) => self.pending.truncate(self.pending.len() - 2),
            ("?", "=" | "!", _) | ("?", "<", "=" | "!") => {
                return unsupported(
                    open,
                    "look-around is",
                    "it tests text outside the match; under `%operators boolean`, `&` and `~` can \
                     say the same",
                );
            }
            ("?", ..) => {
                return unsupported(
                    open,
                    "named groups and flags are",
                    "write a definition for the part, and spell out both cases of a letter",
                );
            }
            _ => {}
        }
        let (alternatives, _) = self.union(open, depth)?;
        match self.take_if(|this| this.peek(0) == ")") {
            Some(close) => Ok(Item { kind: ItemKind::Group(alternatives), span: open.to(close) }),
            None => Err(Problem::syntax(open, "`(` is not closed: expected `)`")
                .help("write `\\(` for the character")
                .into()),
        }
    }
}

fn class(written: &str, span: Span) -> Parsed<ItemKind> {
    match literal::class(written) {
        Ok(class) => Ok(ItemKind::Class(class)),
        Err(message) => Err(Problem::syntax(span, message).into()),
    }
}
