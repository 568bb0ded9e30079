//! What a bare name is: a nonterminal, a terminal, or a nonterminal that lacks a rule.

use std::borrow::Cow;

use rustc_hash::FxHashSet;

use super::conventions::Conventions;
use super::detect::Reading;
use super::letters;
use super::outline::Outline;
use super::settle::needs_quotes;
use super::textbook::{PRIMES, is_one_nonterminal};
use crate::ast::file::Notation;
use crate::literal::inside;
use crate::{Token, TokenKind};

/// A name with its primes and inner spaces spelled one way.
pub(super) fn normalise(name: &str) -> Cow<'_, str> {
    if name.bytes().fold(true, |plain, byte| plain & byte.is_ascii_graphic()) {
        return name.into();
    }
    name.replace('″', "''")
        .replace(PRIMES, "'")
        .split_whitespace()
        .collect::<Vec<_>>()
        .join(" ")
        .replace(", ", ",")
        .into()
}

pub(super) fn is_all_capitals(name: &str) -> bool {
    name.contains(char::is_uppercase) && !name.contains(char::is_lowercase)
}

#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Meaning {
    Nonterminal,
    Terminal,
    /// A terminal by the custom that tokens are in capitals.
    AssumedToken,
}

/// What the heads and directives say about names.
pub(super) struct Lexicon<'a> {
    bare_heads: FxHashSet<Cow<'a, str>>,
    angled_heads: FxHashSet<Cow<'a, str>>,
    pub declared: FxHashSet<&'a str>,
    pub quotes_terminals: bool,
    pub angled: bool,
    /// ISO's EBNF allows spaces in names.
    pub spaced_names: bool,
    /// Whether capitals set a token apart.
    assumes_tokens: bool,
    heads_capitalised: bool,
}

impl<'a> Lexicon<'a> {
    pub fn new(
        text: &'a str,
        outline: &'a Outline,
        reading: &Reading,
        conventions: &Conventions,
    ) -> Self {
        let mut bare_heads = FxHashSet::default();
        let mut angled_heads = FxHashSet::default();
        let mut spaced_names = false;
        let mut previous = "";
        for rule in &outline.rules {
            let tokens = outline.head(rule);
            let written = outline.head_span(rule).of(text);
            if previous == written {
                continue;
            }
            previous = written;
            let spaced = reading.notation == Notation::Ebnf
                && outline.arrow == "="
                && tokens.iter().all(|t| t.kind == TokenKind::Word);
            if let [Token { kind: TokenKind::AngleName, .. }] = tokens {
                angled_heads.insert(normalise(inside(written)));
            } else if reading.notation == Notation::Textbook {
                if is_one_nonterminal(written) {
                    bare_heads.insert(normalise(written));
                }
            } else if is_one_name(text, tokens) || (spaced && reading.commas) {
                spaced_names |= spaced && tokens.len() > 1;
                bare_heads.insert(normalise(written));
            }
        }
        if reading.notation == Notation::Textbook {
            let heads = outline.rules.iter().map(|rule| outline.head_span(rule).of(text));
            let with_context = letters::with_context(
                text,
                outline,
                &heads.filter(|head| is_one_nonterminal(head)).collect(),
            );
            bare_heads.retain(|head| !with_context.contains(head.as_ref()));
        }
        let all = bare_heads.len() + angled_heads.len();
        let most = |test: fn(&str) -> bool| {
            2 * bare_heads.iter().chain(&angled_heads).filter(|name| test(name)).count() >= all
        };
        Lexicon {
            declared: outline.declared().collect(),
            quotes_terminals: conventions.is_probabilistic_nltk
                || quotes_terminals(text, outline, reading),
            angled: 2 * angled_heads.len() > all,
            spaced_names,
            assumes_tokens: !conventions.is_probabilistic_nltk && !most(is_all_capitals),
            heads_capitalised: most(|name| name.starts_with(char::is_uppercase)),
            bare_heads,
            angled_heads,
        }
    }

    pub fn is_head(&self, name: &str) -> bool {
        self.bare_heads.contains(normalise(name).as_ref())
    }

    pub fn is_any_head(&self, name: &str) -> bool {
        self.is_head(name) || self.angled_heads.contains(normalise(name).as_ref())
    }

    pub fn is_known(&self, name: &str) -> bool {
        self.is_head(name) || self.declared.contains(name)
    }

    pub fn meaning(&self, name: &str, angled: bool) -> Meaning {
        // Where terminals are bare, `<if> ::= if …` uses one word for two things.
        if self.is_head(name) || ((angled || self.quotes_terminals) && self.is_any_head(name)) {
            Meaning::Nonterminal
        } else if self.declared.contains(name) {
            Meaning::Terminal
        } else if is_all_capitals(name) && self.assumes_tokens {
            Meaning::AssumedToken
        } else if angled
            || self.quotes_terminals
            || (!self.angled && self.heads_capitalised && name.starts_with(char::is_uppercase))
        {
            Meaning::Nonterminal
        } else {
            Meaning::Terminal
        }
    }
}

/// Whether a head is one word, perhaps with punctuation in it, as in `S/NP`.
fn is_one_name(text: &str, head: &[Token]) -> bool {
    let fits = |token: &Token| match token.kind {
        TokenKind::Word | TokenKind::AngleName => true,
        _ => token.span.of(text).chars().all(|c| "/\\^<>-.$@+&~!?*".contains(c)),
    };
    let glued = head.windows(2).all(|pair| pair[0].span.end == pair[1].span.start);
    glued
        && head.iter().all(fits)
        && head.iter().any(|t| t.kind == TokenKind::Word)
        && head[0].kind != TokenKind::AngleName
}

/// Whether needless quotes are at least as common as bare punctuation.
fn quotes_terminals(text: &str, outline: &Outline, reading: &Reading) -> bool {
    if !outline.has_quotes || reading.notation == Notation::Textbook {
        return false;
    }
    let mut quoted = FxHashSet::default();
    let mut bare = FxHashSet::default();
    for token in outline.rules.iter().flat_map(|rule| outline.body(rule)) {
        let written = token.span.of(text);
        match token.kind {
            TokenKind::String if quoted.len() < 100 && !needs_quotes(inside(written)) => {
                quoted.insert(written);
            }
            TokenKind::Operator | TokenKind::Arrow
                if reading.notation == Notation::Bnf && !"/^-\"'".contains(written) =>
            {
                bare.insert(written);
            }
            _ => {}
        }
    }
    !quoted.is_empty() && quoted.len() >= bare.len()
}
