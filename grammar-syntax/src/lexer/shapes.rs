//! The tokens of a file, line by line, with each shape of line parsed once.
//!
//! In a grammar or a machine, no token begins or ends inside a run of ASCII letters and digits, and
//! only a block comment goes past the end of its line. So `NP -> Det N` has the tokens of `a -> a a`,
//! and a grammar of thousands of rules has a few dozen such shapes.

use rustc_hash::FxHashMap;

use super::tree::{BLOCK_MARKS, Lexer, LexerKind};
use crate::{Problem, Span, Token, TokenKind};

/// The most words and signs on a line, and bytes in a word, whose letters may each be a symbol.
const MAX_LINE: usize = 2_000_000;

const IN_RUN: [bool; 256] = {
    let mut table = [false; 256];
    let mut byte = 0;
    while byte < 128 {
        table[byte] = (byte as u8).is_ascii_alphanumeric() || byte as u8 == b'_';
        byte += 1;
    }
    table
};

/// Fails at the first line that is past a limit.
pub(crate) fn tokens(lexer: LexerKind, text: &str) -> Result<Vec<Token>, Problem> {
    let mut leaves = Lexer::new(lexer);
    let mut known = FxHashMap::<Vec<u8>, Vec<Token>>::default();
    let mut line = Line { lexer, text, shape: Vec::new(), offsets: Vec::new(), closers: [0; 2] };
    let mut tokens = Vec::with_capacity(text.len() / 16);
    let mut at = 0;
    loop {
        let end = line.scan(at);
        let first = tokens.len();
        let is_long = end - at > MAX_LINE;
        if is_long && let Some(start) = first_crowded(&text[at..end]) {
            return Err(too_long(at + start, "words and signs on this line"));
        }
        let Line { shape, offsets, .. } = &line;
        let placed = |token: &Token| {
            Token::new(token.kind, offsets[token.span.start], offsets[token.span.end])
        };
        match known.get(shape) {
            Some(found) => tokens.extend(found.iter().map(placed)),
            None => {
                let found = leaves.of(&String::from_utf8_lossy(shape));
                let found = found.ok_or_else(|| too_much_unclosed(at))?;
                tokens.extend(found.iter().map(placed));
                known.insert(shape.clone(), found);
            }
        }
        let is_long_word =
            |token: &&Token| token.kind == TokenKind::Word && token.span.range().len() > MAX_LINE;
        if is_long && let Some(word) = tokens[first..].iter().find(is_long_word) {
            return Err(too_long(word.span.start, "bytes in this word"));
        }
        if end == text.len() {
            return Ok(tokens);
        }
        let span = Span::at(end).with_line_end(text);
        tokens.push(Token { kind: TokenKind::Newline, span });
        at = span.end;
    }
}

/// The start of the first line that has too many words and signs.
fn first_crowded(lines: &str) -> Option<usize> {
    let mut start = 0;
    let mut count = 0;
    let mut in_word = false;
    for (at, c) in lines.char_indices() {
        let was_in_word = in_word;
        in_word = c.is_alphanumeric() || c == '_';
        count += usize::from(!(c.is_whitespace() || was_in_word && in_word));
        if count > MAX_LINE {
            return Some(start);
        } else if matches!(c, '\r' | '\n') {
            start = at + 1;
            count = 0;
        }
    }
    None
}

fn too_long(at: usize, what: &str) -> Problem {
    Problem::limit(Span::at(at), format!("there are more {what} than the limit of 2,000,000"))
        .help("break it into shorter lines")
}

pub(crate) fn too_much_unclosed(at: usize) -> Problem {
    let message = "this line opens too many quotes or brackets that it does not close";
    Problem::limit(Span::at(at), message).help("close them, or break it into shorter lines")
}

/// A line, together with those that a block comment may join to it.
struct Line<'a> {
    lexer: LexerKind,
    text: &'a str,
    shape: Vec<u8>,
    /// Where each byte of the shape, and its end, is in the text.
    offsets: Vec<usize>,
    /// For each kind of block comment, the closing mark that was found last. `usize::MAX` for none.
    closers: [usize; 2],
}

impl Line<'_> {
    /// Takes the shape of the line that starts here, and gives its end.
    fn scan(&mut self, mut at: usize) -> usize {
        let bytes = self.text.as_bytes();
        let mut reach = 0;
        self.shape.clear();
        self.offsets.clear();
        loop {
            self.offsets.push(at);
            let Some(&byte) =
                bytes.get(at).filter(|byte| at < reach || !matches!(byte, b'\r' | b'\n'))
            else {
                return at;
            };
            at += 1;
            // In an expression, the escape `\d` ends inside `\da`.
            if IN_RUN[usize::from(byte)] && self.lexer != LexerKind::Rx {
                // `%a` is a keyword, and `%0` is not.
                self.shape.push(if byte.is_ascii_alphabetic() { b'a' } else { b'0' });
                at += bytes[at..].iter().take_while(|&&byte| IN_RUN[usize::from(byte)]).count();
            } else {
                self.shape.push(byte);
                let opens = matches!(byte, b'/' | b'(') && bytes.get(at) == Some(&b'*');
                if opens && self.lexer == LexerKind::Cfg {
                    reach = reach.max(self.closer(usize::from(byte == b'('), at + 1).unwrap_or(0));
                }
            }
        }
    }

    fn closer(&mut self, kind: usize, from: usize) -> Option<usize> {
        if self.closers[kind] < from {
            self.closers[kind] =
                self.text[from..].find(BLOCK_MARKS[kind].1).map_or(usize::MAX, |i| from + i);
        }
        Some(self.closers[kind]).filter(|&at| at != usize::MAX)
    }
}
