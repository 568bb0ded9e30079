//! Corrects the tokens that the lexer cannot get right without the rest of the line or file.

use std::cell::OnceCell;
use std::sync::LazyLock;

use regex_lite::Regex;
use rustc_hash::FxHashSet;

use super::brackets::Classes;
use super::outline::Settled;
use super::standards::{self, Marks};
use crate::TokenKind::{self, *};
use crate::lexer::tree::tokens_in;
use crate::literal::{QUOTES, code_length, inside};
use crate::{Problem, Span, Token};

/// A probability, or one of the constraints that W3C's specifications put beside a rule.
static REMARK: LazyLock<Regex> = LazyLock::new(|| {
    Regex::new(r"^(?:([\[(] ?\d?\.\d+(?:[eE]-?\d+)? ?[\])])[ \t]*(?:[|#\r\n]|$)|\[ ?(?i:wfc|vc|nsc):[^\]\r\n]*\])")
        .expect("the pattern is valid")
});

/// Whether the text could not be a terminal without its quotes, so that they show no habit.
pub(super) fn needs_quotes(content: &str) -> bool {
    let awkward = ["", "ε", "ϵ", "λ", "Λ", "->", "→", "//", "/*", "(*", "..."];
    awkward.contains(&content)
        || content.chars().all(|c| "|∣#\\ ".contains(c) || QUOTES.contains(&c))
}

pub(super) fn is_stray_quote(token: &Token, text: &str) -> bool {
    token.kind == Operator && token.span.of(text).starts_with(QUOTES)
}

struct Settler<'a> {
    text: &'a str,
    raw: &'a [Token],
    dialect: &'a Dialect<'a>,
    /// Whether some alternative has a probability such as `[0.5]`.
    has_decimals: OnceCell<bool>,
    /// The heads that NLTK makes for Chomsky normal form, such as `S|<NP-VP>`.
    binarised_names: OnceCell<FxHashSet<&'a str>>,
    /// The tokens still to come, last first.
    pending: Vec<Token>,
    /// The bytes that may still be read again, which keeps the work linear.
    allowance: usize,
    vocabulary: OnceCell<FxHashSet<&'a str>>,
    line_openers: OnceCell<FxHashSet<&'a str>>,
    result: Settled,
}

pub(super) fn has_quotes(text: &str, raw: &[Token]) -> bool {
    raw.iter().any(|t| t.kind == String && !needs_quotes(inside(t.span.of(text))))
}

/// What has been found out about a file's tokens so far.
pub(super) struct Dialect<'a> {
    pub classes: Classes<'a>,
    pub has_escapes: bool,
    /// Whether any number in square brackets is a probability.
    pub has_weights: bool,
    pub marks: Marks,
}

pub(super) fn settle(text: &str, raw: &[Token], dialect: &Dialect) -> Settled {
    let has_quotes = has_quotes(text, raw);
    let mut settler = Settler {
        text,
        raw,
        dialect,
        has_decimals: OnceCell::new(),
        binarised_names: OnceCell::new(),
        pending: raw.iter().rev().copied().collect(),
        allowance: 4 * text.len() + 1_000_000,
        vocabulary: OnceCell::new(),
        line_openers: OnceCell::new(),
        result: Settled {
            tokens: Vec::with_capacity(raw.len()),
            problems: Vec::new(),
            has_quotes,
            has_escapes: dialect.has_escapes,
        },
    };
    while let Some(token) = settler.pending.pop() {
        match settler.correction(token) {
            Some((kind, end)) => settler.replace(token, Token::new(kind, token.span.start, end)),
            None => settler.result.tokens.push(token),
        }
        if settler.allowance == 0 {
            let message =
                "this line has too many quotes and brackets whose meaning depends on context";
            settler
                .result
                .problems
                .push(Problem::limit(token.span, message).help("break it into shorter lines"));
            break;
        }
    }
    settler.result
}

impl<'a> Settler<'a> {
    /// The kind and the end of the token that really starts where this one does.
    fn correction(&mut self, token: Token) -> Option<(TokenKind, usize)> {
        let written = token.span.of(self.text);
        let start = token.span.start;
        if token.kind != Comment
            && let Some((kind, length)) = self.standard_token(start)
        {
            return Some((kind, start + length));
        }
        match (token.kind, written.as_bytes()[0]) {
            (Comment, b'(') if standards::opens_inner_comment(written) => {
                self.nested_comment(start)
            }
            (Operator, b'@') if self.previous().is_none() => {
                Some((Word, start + standards::keyword_length(&self.text[start..])?))
            }
            (String | Operator, b'"' | b'\'') if !self.dialect.has_escapes => {
                self.verbatim_string(start)
            }
            (Word, _) if self.text[token.span.end..].starts_with("|<") => {
                self.binarised_name(start)
            }
            (Comment | Operator, b'#') => self.hash(token),
            (Comment, b'/') if written.starts_with("//") => self.doubt_comment(token, 2),
            (Comment, b'(') => {
                let glued = !written[2..].starts_with([' ', '\t', '\r', '\n', '*']);
                (glued && !self.result.has_quotes && self.previous().is_some())
                    .then_some((Operator, start + 1))
            }
            (Class | Operator, b'[' | b'(') => self.bracket(token),
            (String | Operator, b'"' | b'\'') => self.backslash(token),
            (Word, _) if written.contains('\'') => self.prime(token),
            _ => None,
        }
    }

    fn standard_token(&self, start: usize) -> Option<(TokenKind, usize)> {
        if self.dialect.marks == Marks::default() {
            return None;
        }
        let mut earlier = self.result.tokens.iter().rev().take(20);
        let previous = earlier.find(|token| !matches!(token.kind, Newline | Comment));
        self.dialect
            .marks
            .token(&self.text[start..], previous.map_or("", |token| token.span.of(self.text)))
    }

    /// One that never closes is read to the text's end, which the allowance pays for.
    fn nested_comment(&mut self, start: usize) -> Option<(TokenKind, usize)> {
        let rest = &self.text[start..];
        let length = standards::nested_comment_length(rest);
        if length.is_none() {
            self.allowance = self.allowance.saturating_sub(rest.len() / 16);
        }
        Some((Comment, start + length?))
    }

    fn verbatim_string(&mut self, start: usize) -> Option<(TokenKind, usize)> {
        let (mark, rest) = self.text[start..].split_at(1);
        let length =
            rest.find(|c| c == '\r' || c == '\n' || mark.starts_with(c)).unwrap_or(rest.len());
        Some(if rest[length..].starts_with(mark) {
            (String, start + length + 2)
        } else {
            (Operator, start + 1)
        })
    }

    fn binarised_name(&self, start: usize) -> Option<(TokenKind, usize)> {
        const MAX_LENGTH: usize = 2000;
        let text = self.text;
        let heads = self.binarised_names.get_or_init(|| {
            let heads =
                text.split(['\r', '\n']).filter_map(|line| Some(line.split_once("->")?.0.trim()));
            heads.filter(|head| head.contains("|<") && head.ends_with('>')).collect()
        });
        let word =
            text[start..text.floor_char_boundary(start + MAX_LENGTH)].split_whitespace().next()?;
        heads.contains(word).then_some((Word, start + word.len()))
    }

    /// The length of a probability such as `[1]`, which is one only where others are.
    fn whole_weight(&self, start: usize) -> Option<usize> {
        let content = self.text[start..].strip_prefix('[')?;
        let after = content.trim_start_matches(|c: char| c.is_ascii_digit() || c == '.');
        content[..content.len() - after.len()]
            .parse::<f64>()
            .ok()
            .filter(|_| after.starts_with(']'))?;
        let has_decimals = || {
            let is_weight = |token: &Token| {
                let end = self.text.floor_char_boundary(token.span.start + 200);
                token.kind == Class
                    && REMARK
                        .captures(&self.text[token.span.start..end])
                        .is_some_and(|found| found.get(1).is_some())
            };
            self.raw.iter().any(is_weight)
        };
        let has_weights = self.dialect.has_weights || *self.has_decimals.get_or_init(has_decimals);
        (has_weights && self.previous().is_some()).then_some(content.len() - after.len() + 2)
    }

    /// Puts `new` in the place of all that it overlaps, and reads again what it cut through.
    fn replace(&mut self, old: Token, new: Token) {
        let mut last = old;
        while let Some(next) = self.pending.pop_if(|next| next.span.start < new.span.end) {
            last = next;
        }
        if last.span.end > new.span.end {
            // The inside of a lexer's class has no quote unless it is negated, so nothing after it was misread.
            let is_harmless = last.kind == Class && !last.span.of(self.text).starts_with("[^");
            while let Some(next) = self.pending.pop_if(|next| !is_harmless && next.kind != Newline)
            {
                last.span.end = next.span.end;
            }
            let again = Span::new(new.span.end, last.span.end);
            self.allowance = self.allowance.saturating_sub(again.end - again.start);
            match tokens_in(self.text, again) {
                Some(tokens) => self.pending.extend(tokens.into_iter().rev()),
                None => self.allowance = 0,
            }
        }
        self.result.tokens.push(new);
    }

    /// The token before, on the same line.
    fn previous(&self) -> Option<Token> {
        self.result.tokens.last().copied().filter(|token| token.kind != Newline)
    }

    fn line_has_stray_quote(&mut self) -> bool {
        let rest = self.pending.iter().rev().take_while(|token| token.kind != Newline);
        self.allowance = self.allowance.saturating_sub(rest.clone().count() / 16);
        rest.into_iter().any(|token| is_stray_quote(token, self.text))
    }

    fn hash(&mut self, token: Token) -> Option<(TokenKind, usize)> {
        let text = self.text;
        let start = token.span.start;
        let previous = self.previous();
        let indented = text[..start].ends_with([' ', '\t']);
        let code = code_length(&text[start..])
            .filter(|&n| !text[start + n..].starts_with(char::is_alphanumeric));
        if let Some(length) = code.filter(|_| {
            (previous.is_some() || indented) && !matches!(self.dialect.classes, Classes::None)
        }) {
            return Some((Class, start + length));
        }
        let to_line_end = || Some((Comment, token.span.lines(text).end));
        let Some(previous) = previous else { return (token.kind == Operator).then(to_line_end)? };
        let opens_alternative = matches!(previous.kind, Arrow | Bar);
        let glued = previous.span.end == start && !opens_alternative && previous.kind != String;
        match token.kind {
            Operator if opens_alternative => None,
            Operator if self.result.has_quotes => to_line_end(),
            Operator if glued => None,
            Operator => {
                self.result.problems.push(hash_is_terminal(token.span));
                None
            }
            _ if self.result.has_quotes => None,
            _ if glued => Some((Operator, start + 1)),
            _ if opens_alternative && !text[start + 1..].starts_with([' ', '\t']) => {
                self.result.problems.push(hash_is_terminal(Span::new(start, start + 1)));
                Some((Operator, start + 1))
            }
            _ => self.doubt_comment(token, 1),
        }
    }

    /// Reports a comment in a rule that is made of nothing but the file's own symbols.
    fn doubt_comment(&mut self, token: Token, marker: usize) -> Option<(TokenKind, usize)> {
        let text = self.text;
        let raw = self.raw;
        let in_rule = self.previous().is_some_and(|previous| previous.span.of(text) != ";");
        if in_rule && !self.result.has_quotes {
            let known = self
                .vocabulary
                .get_or_init(|| raw.iter().map(|token| token.span.of(text)).collect());
            let (marker, rest) = token.span.of(text).split_at(marker);
            let words = || rest.split_whitespace().filter(|&word| word != "|");
            let names_symbol =
                words().any(|word| known.contains(word) && word.contains(char::is_uppercase));
            let all_known = words().all(|word| known.contains(word) || word == marker);
            let empties_body =
                self.previous().is_some_and(|previous| matches!(previous.kind, Arrow | Bar));
            if rest.contains(" | ") || (names_symbol && (all_known || empties_body)) {
                let span = Span::new(token.span.start, token.span.start + marker.len());
                let problem = Problem::unclear(
                    span,
                    format!(
                        "`{marker}` is read as the start of a comment, though symbols follow it"
                    ),
                )
                .help(format!("write `\"{marker}\"` for a terminal, or `/* … */` for a comment"))
                .fix("Read as a comment", token.span, format!("/*{rest} */"))
                .fix("Read as a terminal", span, format!("\"{marker}\""));
                self.result.problems.push(problem);
            }
        }
        None
    }

    fn bracket(&mut self, token: Token) -> Option<(TokenKind, usize)> {
        let text = self.text;
        let start = token.span.start;
        let may_be_remark =
            text[start + 1..].trim_start_matches(' ').starts_with(|c| "01.wWvVnN".contains(c));
        if may_be_remark
            && let Some(found) =
                REMARK.captures(&text[start..text.floor_char_boundary(start + 200)])
        {
            return Some(found.get(1).map_or((Comment, start + found[0].len()), |weight| {
                (Weight, start + weight.end())
            }));
        }
        if let Some(length) = self.whole_weight(start) {
            return Some((Weight, start + length));
        }
        if text.as_bytes()[start] == b'(' {
            return None;
        }
        // At a line's start it may be a rule's number, as in `[4a] name ::=`.
        let is_number = self.previous().is_none() && is_rule_number(&text[start..]);
        let end = if !is_number {
            self.dialect.classes.class_at(
                text,
                start,
                self.dialect.has_escapes,
                &mut self.result.problems,
            )
        } else {
            None
        };
        Some(end.map_or((Operator, start + 1), |end| (Class, end)))
    }

    /// `"\"` is one backslash where reading it as an escape leaves a quote unclosed.
    fn backslash(&mut self, token: Token) -> Option<(TokenKind, usize)> {
        let rest = &self.text[token.span.start..];
        let mark = rest.as_bytes()[0];
        let reach = if token.kind == String { token.span.end - token.span.start } else { 200 };
        let close =
            1 + rest.bytes().take(reach).skip(1).position(|b| [mark, b'\r', b'\n'].contains(&b))?;
        let plausible = rest.as_bytes()[close - 1..=close] == [b'\\', mark]
            && rest[close + 1..]
                .chars()
                .next()
                .is_none_or(|c| c.is_whitespace() || "|),;]}*+?".contains(c));
        let cuts = token.span.start + close + 1 != token.span.end;
        (plausible && cuts && (token.kind == Operator || self.line_has_stray_quote()))
            .then_some((String, token.span.start + close + 1))
    }

    /// In `'a'S'b'` and `E'+'T`, a quote is glued to a name, and is no prime.
    fn prime(&mut self, token: Token) -> Option<(TokenKind, usize)> {
        let text = self.text;
        let raw = self.raw;
        let written = token.span.of(self.text);
        let at = written.find('\'')?;
        let openers = self.line_openers.get_or_init(|| {
            let after_newline =
                raw.windows(2).filter(|pair| pair[0].kind == Newline).map(|pair| &pair[1]);
            raw.first().into_iter().chain(after_newline).map(|token| token.span.of(text)).collect()
        });
        if !self.result.has_quotes
            || openers.contains(written)
            || !openers.contains(&written[..at])
            || openers.contains(&written[..=at])
        {
            return None;
        }
        let closes = written[at + 1..].trim_start_matches('\'').contains('\'');
        (closes || self.line_has_stray_quote()).then_some((Word, token.span.start + at))
    }
}

fn is_rule_number(text: &str) -> bool {
    let after = text[1..].trim_start_matches(|c: char| c.is_ascii_digit());
    let is_part = |c: char| c.is_ascii_lowercase() || c.is_ascii_digit() || ".*".contains(c);
    after.len() + 1 < text.len() && after.trim_start_matches(is_part).starts_with("] ")
}

fn hash_is_terminal(span: Span) -> Problem {
    Problem::unclear(span, "`#` is read as a terminal here, not as the start of a comment")
        .help("write `\"#\"` for a terminal, or `//` for a comment")
        .fix("Read as a terminal", span, "\"#\"")
        .fix("Read as a comment", span, "//")
}
