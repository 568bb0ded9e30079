//! Which notation a file is in, from the evidence in it.

use indexmap::IndexMap;
use rustc_hash::{FxBuildHasher, FxHashSet};

use super::operators::Operators;
use super::outline::Outline;
use super::settle::needs_quotes;
use super::textbook::{self, is_nonterminal, is_one_nonterminal};
use crate::ast::directive::DirectiveKind;
use crate::ast::file::Notation;
use crate::formats::Dialect;
use crate::literal::inside;
use crate::span::line_end_of;
use crate::{Problem, Span, Token, TokenKind};

pub(super) struct Reading {
    pub notation: Notation,
    /// Whether commas join the items, as in ISO's EBNF.
    pub commas: bool,
    /// Whether `%notation` says so, in which case nothing about it is unclear.
    pub pinned: bool,
    pub problem: Option<Problem>,
}

pub(super) fn detect(text: &str, outline: &Outline, dialect: Dialect) -> Reading {
    let operators = Operators::count(text, outline);
    let reading = |notation, pinned, problem| Reading {
        notation,
        commas: notation == Notation::Ebnf && operators.commas_join,
        pinned,
        problem,
    };
    let pinned = Notation::ALL
        .into_iter()
        .find(|n| Some(n.name()) == outline.setting(DirectiveKind::Notation));
    if let Some(notation) = pinned.or((dialect == Dialect::Gbnf).then_some(Notation::Ebnf)) {
        return reading(notation, true, None);
    }
    let unclear = |span: Span, what: String, taken: Notation, other: Notation| {
        let pin =
            |notation: Notation| format!("%notation {}{}", notation.name(), line_end_of(text));
        let problem = Problem::unclear(span, what).help(format!(
            "add the line `%notation {}` to keep this reading, or `%notation {}` for the other",
            taken.name(),
            other.name()
        ));
        [taken, other].into_iter().fold(problem, |p, n| {
            p.fix(format!("Read the file as {}", n.name()), Span::at(0), pin(n))
        })
    };
    let votes = Votes::cast(text, outline);
    let plain = if votes.prefer_textbook() { Notation::Textbook } else { Notation::Bnf };
    let (is_ebnf, doubt) = operators.judge(outline, dialect, votes.short_heads);
    let notation = if is_ebnf { Notation::Ebnf } else { plain };
    let problem = match (doubt, votes.doubt()) {
        (Some(span), _) if is_ebnf => Some(unclear(
            span,
            format!("`{}` is read as an EBNF operator, not as a terminal", span.of(text)),
            notation,
            plain,
        )),
        (Some(span), _) => Some(unclear(
            span,
            format!("`{}` is read as plain terminals, not as EBNF", span.of(text)),
            notation,
            Notation::Ebnf,
        )),
        (None, Some(span)) if notation == Notation::Textbook => Some(unclear(
            span,
            format!("`{}` is read as one symbol a character, not as one word", span.of(text)),
            notation,
            Notation::Bnf,
        )),
        (None, Some(span)) if notation == Notation::Bnf => Some(unclear(
            span,
            format!("`{}` is read as one word, not as one symbol a character", span.of(text)),
            notation,
            Notation::Textbook,
        )),
        _ => None,
    };
    reading(notation, false, problem)
}

/// How a word that the two plain notations split differently is used.
struct Use {
    span: Span,
    is_head: bool,
    /// It stands in a body with a space between it and another word.
    spaced: bool,
}

/// The evidence for `textbook` against `bnf`.
#[derive(Default)]
struct Votes {
    textbook: usize,
    bnf: usize,
    /// A word that looks like several symbols, and whether it would pass for a terminal as one.
    glued: Option<(Span, bool)>,
    /// A word that looks like a name.
    whole: Option<Span>,
    /// A word such as the `ab` of `ab S`, which is no evidence either way.
    open: Option<Span>,
    short_heads: bool,
    /// Symbols touch, and none are spaced.
    compact: bool,
}

impl Votes {
    fn cast(text: &str, outline: &Outline) -> Votes {
        let mut heads: Vec<&str> =
            outline.rules.iter().map(|rule| outline.head_span(rule).of(text)).collect();
        heads.dedup();
        let is_angled = |head: &&str| head.starts_with(['<', '⟨']) && head.ends_with(['>', '⟩']);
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
        let short: FxHashSet<&str> =
            heads.iter().copied().filter(|head| is_one_nonterminal(head)).collect();
        let split = |word| textbook::symbols(word, |name| short.contains(name));
        let uses = votes.uses(text, outline);
        let declared: FxHashSet<&str> = outline.declared().collect();
        let stays_whole = |word: &str| {
            textbook::is_usual_token(word)
                || textbook::is_empty_word(word)
                || declared.contains(word)
        };
        let words = || uses.iter().filter(|(word, _)| !stays_whole(word));
        let known: FxHashSet<&str> = words()
            .filter(|(_, u)| u.is_head)
            .flat_map(|(word, _)| split(word))
            .chain(short.iter().copied())
            .collect();
        let produced: FxHashSet<&str> = words()
            .filter(|(w, u)| !u.is_head || short.contains(*w))
            .flat_map(|(word, _)| split(word))
            .collect();
        for (&word, usage) in words() {
            let symbols = split(word);
            let capitals: Vec<&str> =
                symbols.iter().copied().filter(|s| is_nonterminal(s)).collect();
            let wordy = textbook::is_pronounceable(word) || symbols.contains(&"_");
            let (all_capitals, defined) = (
                capitals.len() == symbols.len(),
                capitals.iter().filter(|c| known.contains(*c)).count(),
            );
            // Positive for `textbook`, negative for `bnf`.
            let vote: isize = match () {
                _ if usage.is_head
                    && (capitals.is_empty() || usage.spaced && symbols.len() > 1 || wordy) =>
                {
                    -3
                }
                _ if symbols.len() == 1 => 0,
                _ if usage.is_head => {
                    if symbols.iter().all(|s| produced.contains(s)) {
                        2
                    } else {
                        -2
                    }
                }
                _ if word.contains('-')
                    && word.split('-').all(|part| split(part).len() == 1 || stays_whole(part)) =>
                {
                    0
                }
                _ if capitals.is_empty() && !textbook::is_toy_string(word) => {
                    -1 - isize::from(usage.spaced)
                }
                _ if capitals.is_empty() && usage.spaced => {
                    votes.open = votes.open.or(Some(usage.span));
                    0
                }
                _ if capitals.is_empty() => 1,
                _ if wordy && (usage.spaced || is_nonterminal(word) || defined == 0) => -1,
                _ if defined == capitals.len() => 2 - isize::from(usage.spaced && all_capitals),
                _ if all_capitals && (usage.spaced || defined == 0 && symbols.len() > 2) => -1,
                _ if usage.spaced && defined == 0 => -1,
                _ => 1,
            };
            if vote > 0 {
                votes.textbook += vote.unsigned_abs();
                let passes = vote > 1 && !is_nonterminal(word) && !outline.has_quotes;
                if votes.glued.is_none_or(|(_, passed)| passes && !passed) {
                    votes.glued = Some((usage.span, passes));
                }
            } else if vote < 0 {
                votes.bnf += vote.unsigned_abs();
                // A lower-case word in a compact file gets a message of its own.
                votes.whole =
                    votes.whole.or((!capitals.is_empty() || usage.is_head).then_some(usage.span));
            }
        }
        let is_quoted_word =
            |t: &&Token| t.kind == TokenKind::String && !needs_quotes(inside(t.span.of(text)));
        votes.bnf += 2 * outline.code.iter().filter(is_quoted_word).take(1000).count();
        votes
    }

    fn uses<'a>(
        &mut self,
        text: &'a str,
        outline: &Outline,
    ) -> IndexMap<&'a str, Use, FxBuildHasher> {
        let mut uses: IndexMap<&str, Use, FxBuildHasher> = IndexMap::default();
        let (mut touching, mut apart) = (false, false);
        for rule in &outline.rules {
            for (tokens, in_head) in [(outline.head(rule), true), (outline.body(rule), false)] {
                for pair in
                    tokens.windows(2).filter(|pair| pair.iter().all(|t| t.kind != TokenKind::Bar))
                {
                    *if pair[0].span.end == pair[1].span.start {
                        &mut touching
                    } else {
                        &mut apart
                    } = true;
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

    fn prefer_textbook(&self) -> bool {
        match (self.textbook, self.bnf) {
            (0, 0) => self.compact && self.short_heads,
            (textbook, bnf) => textbook > bnf || (textbook == bnf && self.whole.is_none()),
        }
    }

    /// The word to report, if the other notation stays plausible.
    fn doubt(&self) -> Option<Span> {
        if self.prefer_textbook() {
            return self.whole.filter(|_| 2 * self.bnf >= self.textbook);
        }
        let close = self.glued.filter(|&(_, passes)| passes || 2 * self.textbook >= self.bnf);
        close.map(|(span, _)| span).or(self.open.filter(|_| self.bnf == 0))
    }
}
