//! How the file spells things, so that new text can follow it.

use super::backslashes::WITHOUT_ESCAPES;
use super::outline::{Outline, starts_line};
use crate::ast::directive::DirectiveKind;
use crate::ast::file::{File, Notation};
use crate::ast::rule::{Item, ItemKind};
use crate::ast::style::{Spelling, Style};
use crate::span::line_end_of;
use crate::{Span, TokenKind};

impl Style {
    /// The file's style, with all that its tokens and rules show.
    pub(super) fn of(text: &str, outline: &Outline, file: &File) -> Style {
        let rules = &file.rules;
        let alternatives = || rules.iter().flat_map(|rule| &rule.alternatives);
        let heads = || rules.iter().map(|rule| rule.head_span().of(text));
        let first = |kind| {
            outline.code.iter().find(|token| token.kind == kind).map(|token| token.span.of(text))
        };
        let bar_lines = outline.code.windows(2).any(|pair| {
            pair[1].kind == TokenKind::Bar && starts_line(text, pair[0].span, pair[1].span)
        });
        let nltk = !bar_lines && loads_in_nltk(text, outline, file);

        let pairs = || alternatives().flat_map(|a| a.items.windows(2));
        let touching = || pairs().filter(|pair| pair[0].span.end == pair[1].span.start).count();
        let terminator =
            outline.terminator.and_then(|_| rules.iter().find_map(|rule| rule.terminator));
        let has_bars = rules.iter().any(|rule| rule.alternatives.len() > 1);
        Style {
            arrow: rules
                .iter()
                .find(|rule| !rule.arrow.is_empty())
                .map_or("->", |rule| rule.arrow.of(text))
                .to_owned(),
            spelling: if outline.has_escapes { &Spelling::OURS } else { &WITHOUT_ESCAPES },
            bar: file
                .tokens
                .iter()
                .find(|token| token.kind == TokenKind::Bar)
                .map_or("|", |token| token.span.of(text))
                .to_owned(),
            line_end: line_end_of(text),
            terminator: terminator.map(|span| with_space_before(text, span)),
            empty: if nltk { Some(String::new()) } else { empty_spelling(text, file) },
            quote: if first(TokenKind::String).is_some_and(|s| s.starts_with(['\'', '‘', '’']))
            {
                '\''
            } else {
                '"'
            },
            hyphens: !heads().any(|head| head.contains('_'))
                && heads().any(|head| head.contains('-')),
            glued: file.notation == Notation::Textbook && 2 * touching() >= pairs().count(),
            repeats_heads: !has_bars && heads().zip(heads().skip(1)).any(|(a, b)| a == b),
            bar_lines,
            nltk,
            ..file.style
        }
    }
}

/// NLTK takes `->`, bare names and plain quotes, `%start`, and comments on lines of their own.
fn loads_in_nltk(text: &str, outline: &Outline, file: &File) -> bool {
    let is_name = |name: &str| {
        let is_simple = name
            .bytes()
            .fold(true, |simple, byte| simple & (byte.is_ascii_alphanumeric() | (byte == b'_')));
        is_simple
            || name.chars().all(|c| c.is_alphanumeric() || "_/^<>-".contains(c))
                && !name.starts_with('<')
    };
    // A name that stands as it is stored is looked at once.
    let mut is_seen = vec![false; file.names.len()];
    let fits_item = |item: &Item, is_seen: &mut [bool]| match item.kind {
        ItemKind::Terminal(name) => {
            item.span.of(text).starts_with(['"', '\''])
                || file.assumed_tokens.binary_search(&name).is_ok()
        }
        ItemKind::Nonterminal(name) if item.span.range().len() == file.names[name].len() => {
            let was_seen = is_seen[name.index()];
            is_seen[name.index()] = true;
            was_seen || is_name(item.span.of(text))
        }
        ItemKind::Nonterminal(_) => is_name(item.span.of(text)),
        _ => false,
    };
    if file.notation != Notation::Bnf || outline.terminator.is_some() || !outline.has_quotes {
        return false;
    }
    for rule in &file.rules {
        if rule.arrow.of(text) != "->" || !rule.is_context_free() {
            return false;
        }
        for item in rule.head.iter().chain(rule.alternatives.iter().flat_map(|a| &a.items)) {
            if !fits_item(item, &mut is_seen) {
                return false;
            }
        }
    }
    let mut pairs =
        file.tokens.iter().enumerate().filter(|(_, token)| token.kind == TokenKind::Comment);
    let own_line = |i: usize| i == 0 || file.tokens[i - 1].kind == TokenKind::Newline;
    pairs.all(|(i, comment)| own_line(i) && comment.span.of(text).starts_with('#'))
        && outline
            .directives
            .iter()
            .all(|d| d.kind == DirectiveKind::Start || d.span.of(text).starts_with('#'))
}

fn with_space_before(text: &str, span: Span) -> String {
    let space = if text[..span.start].ends_with(char::is_whitespace) { " " } else { "" };
    format!("{space}{}", span.of(text))
}

/// How the file writes the empty string, if it does. A blank alternative is one way.
fn empty_spelling(text: &str, file: &File) -> Option<String> {
    let alternatives = || file.rules.iter().flat_map(|rule| &rule.alternatives);
    let spelled = alternatives().flat_map(|a| &a.items).find(|item| item.kind == ItemKind::Empty);
    match spelled.map(|item| item.span.of(text)) {
        Some(spelling) => Some(spelling.to_owned()),
        None if alternatives().any(|a| a.items.is_empty()) => Some(String::new()),
        None => None,
    }
}
