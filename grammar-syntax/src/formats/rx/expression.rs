//! One expression. From loosest to tightest: union, intersection, concatenation, complement, and
//! the postfix operators.

use rustc_hash::FxHashSet;

use crate::ast::file::{File, Notation};
use crate::ast::rule::{Alternative, Item, ItemKind, Rule};
use crate::limits::{check_count, check_depth};
use crate::problem::Parsed;
use crate::{CharClass, Problem, Span, Token, TokenKind, literal};

/// What the whole file says about the signs of one expression.
pub(super) struct Vocabulary<'a> {
    pub names: FxHashSet<&'a str>,
    pub variables: FxHashSet<String>,
    /// Whether `&` and `~` are operators.
    pub booleans: bool,
    /// Whether braces are sets.
    pub has_sets: bool,
}

pub(super) struct Parser<'a> {
    text: &'a str,
    /// Still to come, last first. A word is a name; other letters stand one by one as operators.
    pending: Vec<Token>,
    vocabulary: &'a Vocabulary<'a>,
    /// Whether the innermost bracket is a set's, in which a comma is a union.
    is_in_set: bool,
    file: &'a mut File,
}

pub(super) fn raised_digit(c: char) -> Option<u32> {
    "⁰¹²³⁴⁵⁶⁷⁸⁹".chars().position(|digit| digit == c).map(|value| value as u32)
}

impl Vocabulary<'_> {
    /// Cuts a token into characters, but for the variables in it, and a `Σ` that has a definition.
    fn split(&self, text: &str, span: Span, pending: &mut Vec<Token>) {
        const MAX_VARIABLE: usize = 12;
        let mut at = span.start;
        while at < span.end {
            let rest = &text[at..span.end];
            let is_word = |word: &str| {
                self.variables.contains(word) || (word == "Σ" && self.names.contains(word))
            };
            let word = (1..=rest.len().min(MAX_VARIABLE))
                .rev()
                .find(|&length| rest.get(..length).is_some_and(is_word));
            let kind = if word.is_some() { TokenKind::Word } else { TokenKind::Operator };
            let end = at + word.unwrap_or(rest.ceil_char_boundary(1));
            pending.push(Token::new(kind, at, end));
            at = end;
        }
    }
}
fn unsupported<T>(span: Span, what: &str, why: &str) -> Parsed<T> {
    Err(Problem::syntax(span, format!("{what} not supported: {why}")).into())
}

impl<'a> Parser<'a> {
    pub fn new(
        text: &'a str,
        tokens: &[Token],
        vocabulary: &'a Vocabulary<'a>,
        file: &'a mut File,
    ) -> Self {
        let Vocabulary { names, variables, has_sets, .. } = vocabulary;
        let mut pending: Vec<Token> = Vec::new();
        for &token in tokens {
            let written = token.span.of(text);
            let is_exponent = pending.last().is_some_and(|last| last.span.of(text) == "^");
            let is_whole = match token.kind {
                TokenKind::Word => names.contains(written) || variables.contains(written),
                // `<b>` is more often three characters than a missing definition.
                TokenKind::AngleName => {
                    (written.starts_with('{') && !has_sets && !is_exponent)
                        || names.contains(literal::inside(written))
                }
                TokenKind::Count => !has_sets && !is_exponent,
                kind => kind != TokenKind::Arrow,
            };
            if is_whole {
                pending.push(token);
            } else {
                vocabulary.split(text, token.span, &mut pending);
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
        Parser { text, pending, vocabulary, is_in_set: false, file }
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
            || (self.is_in_set && self.peek(0) == ",")
    }

    fn at_intersection(&self) -> bool {
        self.vocabulary.booleans && matches!(self.peek(0), "&" | "∩")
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
            || self.peek(0) == ")"
            || (self.is_in_set && self.peek(0) == "}"))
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
        if let Some(tilde) = self.take_if(|this| this.vocabulary.booleans && this.peek(0) == "~") {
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
            (true, "^", _) => return self.exponent(),
            (true, "⁺", _) | (false, "+", _) => (1, 1, None),
            // No operand follows, so it is no union.
            (true, "+", ")" | "+" | "*" | "∪") => (1, 1, None),
            (true, "+", _) if self.pending.len() == 1 => (1, 1, None),
            (true, first, _) if first.starts_with(|c| raised_digit(c).is_some()) => {
                let digits: Vec<u32> =
                    (0..).map_while(|ahead| raised_digit(self.peek(ahead).parse().ok()?)).collect();
                let power = digits
                    .iter()
                    .fold(0u32, |number, &digit| number.saturating_mul(10).saturating_add(digit));
                (digits.len(), power, Some(power))
            }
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

    /// `^2` has one digit, as in LaTeX, so that `0^21` ends in a letter. `^{12}`, `^{*}` and `^{+}` have braces.
    fn exponent(&self) -> Option<(usize, u32, Option<u32>)> {
        if let Ok(power) = self.peek(1).parse() {
            return Some((2, power, Some(power)));
        }
        let close =
            (3..10).find(|&ahead| self.peek(ahead) == "}").filter(|_| self.peek(1) == "{")?;
        match (2..close).map(|ahead| self.peek(ahead)).collect::<String>().as_str() {
            "*" => Some((close + 1, 0, None)),
            "+" => Some((close + 1, 1, None)),
            digits => digits.parse().ok().map(|power| (close + 1, power, Some(power))),
        }
    }

    fn set(&mut self, open: Span, depth: usize) -> Parsed<Item> {
        check_depth(open, depth)?;
        if let Some(close) = self.take_if(|this| this.peek(0) == "}") {
            return Ok(Item { kind: ItemKind::Class(CharClass::default()), span: open.to(close) });
        }
        let was_in_set = std::mem::replace(&mut self.is_in_set, true);
        let (alternatives, _) = self.union(open, depth)?;
        self.is_in_set = was_in_set;
        match self.take_if(|this| this.peek(0) == "}") {
            Some(close) => Ok(Item { kind: ItemKind::Group(alternatives), span: open.to(close) }),
            None => Err(Problem::syntax(open, "this set is not closed: expected `}`").into()),
        }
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
            (TokenKind::Word | TokenKind::Operator, _)
                if self.vocabulary.variables.contains(written) =>
            {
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
            (_, "{") if self.vocabulary.has_sets => return self.set(span, depth + 1),
            (_, "^") if textbook || matches!(self.peek(0), "n" | "m" | "i" | "j" | "k") => {
                let problem = Problem::syntax(span, "expected a number, `*` or `+` after `^`");
                return Err(problem
                    .help("a language such as `a^n b^n` has no expression; write a grammar for it, as `S -> aSb | ε`")
                    .into());
            }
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
                    .fix("Read as concatenation", span, "·")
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
        let was_in_set = std::mem::replace(&mut self.is_in_set, false);
        let (alternatives, _) = self.union(open, depth)?;
        self.is_in_set = was_in_set;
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
