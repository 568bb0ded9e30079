//! A text with its tokens. After an edit, only the lines that it touched are parsed again.

use std::sync::Arc;

use super::shapes::tokens;
use super::tree::{BLOCK_MARKS, LexerKind};
use crate::token::lines_of;
use crate::{Edit, Problem, Token};

/// Cloning is cheap.
#[derive(Clone, Debug)]
pub struct Source {
    text: Arc<String>,
    /// `None` for a text that tree-sitter is not to read.
    lexer: Option<LexerKind>,
    tokens: Arc<Vec<Token>>,
    /// Why it is not to be read at all.
    pub(crate) refusal: Option<Problem>,
}

impl Source {
    /// The result is the same with an earlier version and without.
    pub(crate) fn parse(lexer: LexerKind, text: String, earlier: Option<&Source>) -> Source {
        let spliced = earlier
            .filter(|earlier| earlier.lexer == Some(lexer))
            .and_then(|earlier| earlier.spliced(lexer, &text));
        match spliced.map_or_else(|| tokens(lexer, &text), Ok) {
            Ok(tokens) => {
                Source { lexer: Some(lexer), tokens: Arc::new(tokens), ..Source::unparsed(text) }
            }
            Err(limit) => Source::refused(text, limit),
        }
    }

    pub fn unparsed(text: impl Into<String>) -> Source {
        Source { text: Arc::new(text.into()), lexer: None, tokens: Arc::default(), refusal: None }
    }

    pub(crate) fn refused(text: String, problem: Problem) -> Source {
        Source { refusal: Some(problem), ..Source::unparsed(text) }
    }

    pub(crate) fn is_parsed(&self) -> bool {
        self.lexer.is_some()
    }

    pub fn text(&self) -> &str {
        &self.text
    }

    pub(crate) fn tokens(&self) -> &[Token] {
        &self.tokens
    }

    /// The tokens of a new version, unless the edit may open or close a comment beyond its lines.
    fn spliced(&self, lexer: LexerKind, text: &str) -> Option<Vec<Token>> {
        let old = self.tokens();
        let (changed, _) = Edit::differing(&self.text, text);
        let lines = lines_of(old, changed);
        let before = &old[..lines.start];
        let after = &old[lines.end..];
        let start = before.last().map_or(0, |token| token.span.end);
        let old_end = after.first().map_or(self.text.len(), |token| token.span.start);
        let end = old_end + text.len() - self.text.len();
        let was = &self.text[start..old_end];
        let is = &text[start..end];
        let is_contained = |&(open, close): &(&str, &str)| {
            is.rfind(open).is_none_or(|at| is[at + 2..].contains(close))
                && (was.contains(close) || !is.contains(close))
        };
        if !BLOCK_MARKS.iter().all(is_contained) {
            return None;
        }
        let moved = |from: usize, to: usize| {
            move |token: &Token| Token { kind: token.kind, span: token.span.moved(from, to) }
        };
        let middle = tokens(lexer, is).ok()?;
        let mut all = Vec::with_capacity(before.len() + middle.len() + after.len());
        all.extend(before);
        all.extend(middle.iter().map(moved(0, start)));
        all.extend(after.iter().map(moved(old_end, end)));
        Some(all)
    }
}

#[cfg(test)]
#[test]
fn shapes_and_splices_give_the_tokens_of_one_parse_of_the_whole_text() {
    let bits = [
        "S", "ab", "1", "_", " ", "\n", "\n", "\r\n", "\r", "->", "|", "\"", "'", "/*", "*/", "(*",
        "*)", "#", "[", "*", "/", "]", "%x", "%", ";", "--", "-", "𝑥", "<", ">", "\\", ":",
        "\u{a0}", "−", "%%", "=", "{", "}", "^", "\u{feff}",
    ];
    let mut rng = fastrand::Rng::with_seed(1);
    for lexer in
        [LexerKind::Cfg, LexerKind::Cfg, LexerKind::Cfg, LexerKind::Rx, LexerKind::Automaton]
            .repeat(100)
    {
        let mut parts = Vec::<&str>::new();
        let mut whole = super::tree::Lexer::new(lexer);
        let mut source = Source::parse(lexer, String::new(), None);
        for _ in 0..60 {
            let at = rng.usize(..=parts.len());
            let end = (at + rng.usize(..6).saturating_sub(3)).min(parts.len());
            parts.splice(at..end, (rng.u8(..8) > 0).then(|| bits[rng.usize(..bits.len())]));
            let text = parts.concat();
            source = Source::parse(lexer, text.clone(), Some(&source));
            assert_eq!(source.tokens(), whole.of(&text).unwrap(), "{lexer:?} {text:?}");
            assert_eq!(source.tokens(), tokens(lexer, &text).unwrap(), "{lexer:?} {text:?}");
        }
    }
}

#[cfg(test)]
#[test]
fn a_character_may_lie_across_two_pieces_of_a_long_line() {
    for (lexer, padding) in
        [LexerKind::Cfg, LexerKind::Rx, LexerKind::Automaton].repeat(4).into_iter().zip(0..)
    {
        let text = " ".repeat(padding) + &"𝑥é → ".repeat(300);
        let words = tokens(lexer, &text).unwrap().into_iter().step_by(2);
        assert_eq!(words.map(|word| word.span.of(&text)).collect::<Vec<_>>(), ["𝑥é"; 300]);
    }
}
