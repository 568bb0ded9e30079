//! The evidence for the textbook notation, in which `aSb` is three symbols, against BNF, in which it
//! is one word.

use indexmap::IndexMap;
use rustc_hash::{FxBuildHasher, FxHashSet};

use super::outline::Outline;
use super::settle::needs_quotes;
use super::textbook::{self, is_nonterminal, is_one_nonterminal};
use crate::ast::directive::DirectiveKind;
use crate::literal::inside;
use crate::{Span, Token, TokenKind};

/// How a word that the two plain notations split differently is used.
struct Use {
    span: Span,
    is_head: bool,
    /// It stands in a body with a space between it and another word.
    spaced: bool,
}

/// The evidence for `textbook` against `bnf`.
#[derive(Default)]
pub(super) struct Votes {
    textbook: usize,
    bnf: usize,
    /// A word that looks like several symbols, and whether it would pass for a terminal as one.
    glued: Option<(Span, bool)>,
    /// A word that looks like a name.
    whole: Option<Span>,
    /// A word such as the `ab` of `ab S`, which is no evidence either way.
    open: Option<Span>,
    pub short_heads: bool,
    /// Symbols touch, and none are spaced.
    compact: bool,
}

impl Votes {
    pub fn cast(text: &str, outline: &Outline) -> Votes {
        let mut heads: Vec<&str> =
            outline.rules.iter().map(|rule| outline.head_span(rule).of(text)).collect();
        heads.dedup();
        let is_angled =
            |head: &&str| head.starts_with(['<', '⟨', '[']) && head.ends_with(['>', '⟩', ']']);
        let mut votes = Votes {
            short_heads: heads.iter().all(|head| is_one_nonterminal(head)),
            ..Votes::default()
        };
        let long_first =
            heads.first().is_some_and(|head| !is_one_nonterminal(head) && !is_angled(head));
        if heads.iter().all(is_angled) || !heads.iter().any(|head| is_one_nonterminal(head)) {
            return votes;
        }
        // No start symbol of several symbols is possible, which outweighs all else.
        if long_first
            && outline.setting(DirectiveKind::Start).is_none_or(|start| !is_one_nonterminal(start))
        {
            votes.bnf += 1_000_000;
        }
        let uses = votes.uses(text, outline);
        let symbols = Symbols::new(&heads, outline, &uses);
        for (&word, usage) in uses.iter().filter(|(word, _)| !symbols.stays_whole(word)) {
            votes.count(symbols.vote(word, usage), word, usage, outline);
        }
        let is_quoted_word =
            |t: &&Token| t.kind == TokenKind::String && !needs_quotes(inside(t.span.of(text)));
        votes.bnf += 2 * outline.code.iter().filter(is_quoted_word).take(1000).count();
        votes
    }

    fn count(&mut self, vote: Vote, word: &str, usage: &Use, outline: &Outline) {
        match vote {
            Vote::Neither => {}
            Vote::Open => self.open = self.open.or(Some(usage.span)),
            Vote::Textbook(weight) => {
                self.textbook += weight;
                let passes = weight > 1 && !is_nonterminal(word) && !outline.has_quotes;
                if self.glued.is_none_or(|(_, passed)| passes && !passed) {
                    self.glued = Some((usage.span, passes));
                }
            }
            Vote::Bnf { weight, is_name } => {
                self.bnf += weight;
                // A lower-case word in a compact file gets a message of its own.
                if is_name && self.whole.is_none() {
                    self.whole = Some(usage.span);
                }
            }
        }
    }

    fn uses<'a>(
        &mut self,
        text: &'a str,
        outline: &Outline,
    ) -> IndexMap<&'a str, Use, FxBuildHasher> {
        let mut uses: IndexMap<&str, Use, FxBuildHasher> = IndexMap::default();
        let mut touching = false;
        let mut apart = false;
        for rule in &outline.rules {
            for (tokens, in_head) in [(outline.head(rule), true), (outline.body(rule), false)] {
                for pair in
                    tokens.windows(2).filter(|pair| pair.iter().all(|t| t.kind != TokenKind::Bar))
                {
                    if pair[0].span.end == pair[1].span.start {
                        touching = true;
                    } else {
                        apart = true;
                    }
                }
                for (i, token) in tokens.iter().enumerate().filter(|(_, token)| {
                    token.kind == TokenKind::Word && !text[..token.span.start].ends_with('\\')
                }) {
                    let is_word = |j: usize| {
                        tokens
                            .get(j)
                            .is_some_and(|t| matches!(t.kind, TokenKind::Word | TokenKind::String))
                    };
                    let usage = uses.entry(token.span.of(text)).or_insert(Use {
                        span: token.span,
                        is_head: false,
                        spaced: false,
                    });
                    usage.is_head |= in_head && tokens.len() == 1;
                    usage.spaced |= is_word(i + 1) || is_word(i.wrapping_sub(1));
                }
            }
        }
        self.compact = touching && !apart;
        uses
    }

    pub fn prefer_textbook(&self) -> bool {
        match (self.textbook, self.bnf) {
            (0, 0) => self.compact && self.short_heads,
            (textbook, bnf) => textbook > bnf || (textbook == bnf && self.whole.is_none()),
        }
    }

    /// The word to report, if the other notation stays plausible.
    pub fn doubt(&self) -> Option<Span> {
        if self.prefer_textbook() {
            return self.whole.filter(|_| 2 * self.bnf >= self.textbook);
        }
        let close = self.glued.filter(|&(_, passes)| passes || 2 * self.textbook >= self.bnf);
        close.map(|(span, _)| span).or(self.open.filter(|_| self.bnf == 0))
    }
}

/// What one word says of the notation.
enum Vote {
    Textbook(usize),
    Bnf {
        weight: usize,
        is_name: bool,
    },
    /// Nothing, but it is worth a warning if nothing else decides.
    Open,
    Neither,
}

/// The symbols that the file would have in the textbook notation.
struct Symbols<'a> {
    /// The heads that are one nonterminal.
    short_heads: FxHashSet<&'a str>,
    declared: FxHashSet<&'a str>,
    in_heads: FxHashSet<&'a str>,
    in_bodies: FxHashSet<&'a str>,
}

impl<'a> Symbols<'a> {
    fn new(
        heads: &[&'a str],
        outline: &'a Outline,
        uses: &IndexMap<&'a str, Use, FxBuildHasher>,
    ) -> Self {
        let short_heads: FxHashSet<&str> =
            heads.iter().copied().filter(|head| is_one_nonterminal(head)).collect();
        let mut symbols = Symbols {
            in_heads: short_heads.clone(),
            short_heads,
            declared: outline.declared().collect(),
            in_bodies: FxHashSet::default(),
        };
        for (&word, usage) in uses {
            if symbols.stays_whole(word) {
                continue;
            }
            let parts = symbols.split(word);
            if usage.is_head {
                symbols.in_heads.extend(&parts);
            }
            if !usage.is_head || symbols.short_heads.contains(word) {
                symbols.in_bodies.extend(&parts);
            }
        }
        symbols
    }

    fn split<'w>(&self, word: &'w str) -> Vec<&'w str> {
        textbook::symbols(word, |name| self.short_heads.contains(name))
    }

    fn stays_whole(&self, word: &str) -> bool {
        textbook::is_usual_token(word)
            || textbook::is_empty_word(word)
            || self.declared.contains(word)
    }

    /// A word speaks for the textbook notation if its capitals have rules, and for BNF if it can be
    /// said aloud or stands among spaced words.
    fn vote(&self, word: &str, usage: &Use) -> Vote {
        let parts = self.split(word);
        let capitals = parts.iter().filter(|part| is_nonterminal(part)).count();
        let defined = parts
            .iter()
            .filter(|part| is_nonterminal(part) && self.in_heads.contains(*part))
            .count();
        let all_capitals = capitals == parts.len();
        let wordy = textbook::is_pronounceable(word) || parts.contains(&"_");
        let is_difference = || {
            word.contains('-')
                && word.split('-').all(|part| self.split(part).len() == 1 || self.stays_whole(part))
        };
        let bnf = |weight| Vote::Bnf { weight, is_name: capitals > 0 || usage.is_head };

        if usage.is_head && (capitals == 0 || (usage.spaced && parts.len() > 1) || wordy) {
            return bnf(3);
        }
        if parts.len() == 1 {
            return Vote::Neither;
        }
        if usage.is_head {
            let is_produced = parts.iter().all(|part| self.in_bodies.contains(part));
            return if is_produced { Vote::Textbook(2) } else { bnf(2) };
        }
        if is_difference() {
            return Vote::Neither;
        }
        if capitals == 0 {
            return match (textbook::is_toy_string(word), usage.spaced) {
                (false, spaced) => bnf(1 + usize::from(spaced)),
                (true, true) => Vote::Open,
                (true, false) => Vote::Textbook(1),
            };
        }
        if wordy && (usage.spaced || is_nonterminal(word) || defined == 0) {
            return bnf(1);
        }
        if defined == capitals {
            return Vote::Textbook(if usage.spaced && all_capitals { 1 } else { 2 });
        }
        let is_token = all_capitals && (usage.spaced || (defined == 0 && parts.len() > 2));
        if is_token || (usage.spaced && defined == 0) { bnf(1) } else { Vote::Textbook(1) }
    }
}
