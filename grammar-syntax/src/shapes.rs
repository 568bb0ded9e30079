//! The tokens of a grammar file, with each shape of line parsed once.
//!
//! No token of `cfg/grammar.js` begins or ends inside a run of ASCII letters and digits, and only a
//! block comment goes past the end of its line. So `NP -> Det N` has the tokens of `a -> a a`, and
//! a grammar of thousands of rules has a few dozen such shapes.

use rustc_hash::FxHashMap;

use crate::tree::{Leaves, Tongue};
use crate::{Span, Token, TokenKind};

/// The marks that open and close a block comment.
pub(crate) const BLOCK_MARKS: [(&str, &str); 2] = [("/*", "*/"), ("(*", "*)")];

const IN_RUN: [bool; 256] = {
    let (mut table, mut byte) = ([false; 256], 0);
    while byte < 128 {
        table[byte] = (byte as u8).is_ascii_alphanumeric() || byte as u8 == b'_';
        byte += 1;
    }
    table
};

pub(crate) fn tokens(text: &str) -> Vec<Token> {
    let (mut leaves, mut known) =
        (Leaves::new(Tongue::Cfg), FxHashMap::<Vec<u8>, Vec<Token>>::default());
    let mut line = Line { text, shape: Vec::new(), offsets: Vec::new(), closers: [0; 2] };
    let (mut tokens, mut at) = (Vec::with_capacity(text.len() / 16), 0);
    loop {
        let end = line.scan(at);
        let Line { shape, offsets, .. } = &line;
        let placed = |token: &Token| {
            Token::new(token.kind, offsets[token.span.start], offsets[token.span.end])
        };
        match known.get(shape) {
            Some(found) => tokens.extend(found.iter().map(placed)),
            None => {
                let found = leaves.of(&String::from_utf8_lossy(shape));
                tokens.extend(found.iter().map(placed));
                known.insert(shape.clone(), found);
            }
        }
        if end == text.len() {
            return tokens;
        }
        let span = Span::at(end).with_line_end(text);
        tokens.push(Token { kind: TokenKind::Newline, span });
        at = span.end;
    }
}

/// A line, together with those that a block comment may join to it.
struct Line<'a> {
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
        let (bytes, mut reach) = (self.text.as_bytes(), 0);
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
            if IN_RUN[usize::from(byte)] {
                // `%a` is a keyword, and `%0` is not.
                self.shape.push(if byte.is_ascii_alphabetic() { b'a' } else { b'0' });
                at += bytes[at..].iter().take_while(|&&byte| IN_RUN[usize::from(byte)]).count();
            } else {
                self.shape.push(byte);
                if matches!(byte, b'/' | b'(') && bytes.get(at) == Some(&b'*') {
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
