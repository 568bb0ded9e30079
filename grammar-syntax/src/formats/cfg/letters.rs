//! Heads that the textbook notation would cut otherwise: `Y0` as a symbol and its context, and a
//! nonterminal in lower case.

use rustc_hash::FxHashSet;

use super::outline::Outline;
use super::textbook::{self, is_usual_token};
use crate::ast::file::{File, Notation};
use crate::ast::rule::{Item, ItemKind};
use crate::span::line_end_of;
use crate::{Edit, Problem, Span, TokenKind};

/// The capital of a head that is a capital and then digits.
fn capital_of(head: &str) -> Option<&str> {
    let capital = head.trim_end_matches(|c: char| c.is_ascii_digit());
    (capital.len() < head.len() && capital.chars().count() == 1).then_some(capital)
}

/// Of these heads, those whose digits are terminals. As a name, `Y0` would leave the `Y` of `0Y`
/// without a rule.
pub(super) fn with_context<'a>(
    text: &'a str,
    outline: &Outline,
    heads: &FxHashSet<&'a str>,
) -> FxHashSet<&'a str> {
    if heads.iter().all(|head| capital_of(head).is_none()) {
        return FxHashSet::default();
    }
    let mut bare = FxHashSet::default();
    for rule in &outline.rules {
        let words = outline.body(rule).iter().filter(|token| token.kind == TokenKind::Word);
        for word in words {
            bare.extend(textbook::symbols(word.span.of(text), |name| heads.contains(name)));
        }
    }
    let is_context = |head: &&str| {
        capital_of(head).is_some_and(|capital| bare.contains(capital) && !heads.contains(capital))
    };
    let has_digits = bare.iter().any(|symbol| symbol.starts_with(|c: char| c.is_ascii_digit()));
    heads.iter().copied().filter(|head| has_digits && is_context(head)).collect()
}

/// `Y0 -> 0Y`, where `Y` has a rule of its own.
pub(super) fn swapped_digit(text: &str, file: &File) -> Option<Problem> {
    let rule = file.rules.iter().filter(|_| file.notation == Notation::Textbook).find(|rule| {
        let head = rule.head_span().of(text);
        let Some(capital) = capital_of(head).filter(|_| rule.is_context_free()) else {
            return false;
        };
        let swapped = format!("{}{capital}", &head[capital.len()..]);
        matches!(&rule.alternatives[..], [only] if only.span.of(text) == swapped)
    })?;
    let mut named = Vec::new();
    let mut parted = Vec::new();
    for item in file.rules.iter().flat_map(|rule| rule.head.iter().chain(rule.items())) {
        if let Some(capital) =
            capital_of(item.span.of(text)).filter(|_| item.nonterminal().is_some())
        {
            let after = Span::at(item.span.start + capital.len());
            named.push(Edit::new(after, "_"));
            parted.push(Edit::new(after, " "));
        }
    }
    let head = rule.head_span().of(text);
    let (capital, digits) = head.split_at(capital_of(head)?.len());
    let problem = Problem::unclear(
        rule.head_span(),
        format!("`{head}` is read as one nonterminal, not as `{capital}` before `{digits}`"),
    );
    Some(
        problem
            .help(format!(
                "write `{capital}_{digits}` for a name, or `{capital} {digits}` for two symbols"
            ))
            .fix_all("Read as one name", named)
            .fix_all("Read as two symbols", parted),
    )
}

/// `s -> asb`, in which `asb` is one word as long as no capital shows the notation.
pub(super) fn lower_case_heads(text: &str, file: &File) -> Option<Problem> {
    let heads: FxHashSet<char> = file
        .rules
        .iter()
        .map(|rule| rule.head_span().of(text).parse().ok().filter(|c: &char| c.is_lowercase()))
        .collect::<Option<_>>()?;
    let is_glued = |item: &&Item| {
        let word = item.span.of(text);
        matches!(item.kind, ItemKind::Terminal(_))
            && word.chars().count() > 1
            && word.chars().all(char::is_alphanumeric)
            && !is_usual_token(word)
    };
    let words: Vec<&Item> = file.items().filter(is_glued).collect();
    let shown = words.iter().find(|item| item.span.of(text).contains(|c| heads.contains(&c)))?;
    let spaced =
        |item: &Item| item.span.of(text).chars().map(String::from).collect::<Vec<_>>().join(" ");
    let word = shown.span.of(text);
    let head = word.chars().find(|c| heads.contains(c))?;
    let problem = Problem::unclear(
        shown.span,
        format!("`{word}` is read as one terminal, although `{head}` is a nonterminal"),
    );
    Some(
        problem
            .help(format!("write `{}`, or use capitals for the nonterminals", spaced(shown)))
            .fix("Read as words", Span::at(0), format!("%notation bnf{}", line_end_of(text)))
            .fix_all(
                "Read as letters",
                words.iter().map(|item| Edit::new(item.span, spaced(item))).collect(),
            ),
    )
}
