//! Moves that are pasted from LaTeX's source, as in `\delta(q_{0}, a) = q_1`.

use super::signs::is_empty_set;
use crate::{Token, TokenKind};

/// Joins LaTeX's commands and subscripts, and drops its marks for mathematics, columns and line ends.
pub(super) fn join_latex(text: &str, line: &[Token]) -> Vec<Token> {
    let written = |at: usize| line.get(at).map_or("", |token| token.span.of(text));
    let touches =
        |at: usize| line.get(at + 1).is_some_and(|next| next.span.start == line[at].span.end);
    let is_latex = (0..line.len()).any(|at| written(at) == "\\" && written(at + 1) == "delta");
    let mut joined = Vec::new();
    let mut at = 0;
    while at < line.len() {
        let length = match (written(at), written(at + 1)) {
            ("\\", word)
                if touches(at)
                    && (is_latex || is_empty_set(&format!("\\{word}")))
                    && line[at + 1].kind == TokenKind::Word =>
            {
                2
            }
            (word, "{")
                if word.len() > 1
                    && word.ends_with('_')
                    && touches(at)
                    && written(at + 3) == "}" =>
            {
                4
            }
            ("\\" | "&", _) if is_latex => 0,
            ("$", _) if is_latex && written(at.wrapping_sub(1)) != "\\" => 0,
            _ => 1,
        };
        match length {
            0 => {}
            1 => joined.push(line[at]),
            _ => joined.push(Token {
                kind: TokenKind::Word,
                span: line[at].span.to(line[at + length - 1].span),
            }),
        }
        at += length.max(1);
    }
    joined
}
