//! Rules that are pasted from LaTeX's source, as in `S \to aSb \mid \varepsilon`.

use super::{Fate, Printed};
use crate::span::line_end_of;
use crate::{Problem, Span, Token, TokenKind};

const ARROWS: [&str; 7] =
    ["to", "rightarrow", "longrightarrow", "Rightarrow", "Longrightarrow", "mapsto", "derives"];
const BARS: [&str; 3] = ["mid", "vert", "textbar"];
const SPACES: [&str; 4] = ["quad", "qquad", "left", "right"];
/// These set their argument in another type.
const FONTS: [&str; 10] = [
    "text", "texttt", "textbf", "textit", "mathtt", "mathbf", "mathit", "mathrm", "mathsf", "emph",
];

const SIGNS: [(&str, &str); 19] = [
    ("epsilon", "ε"),
    ("varepsilon", "ε"),
    ("lambda", "λ"),
    ("Lambda", "Λ"),
    ("ldots", "…"),
    ("cdots", "…"),
    ("dots", "…"),
    ("times", "×"),
    ("div", "÷"),
    ("ast", "*"),
    ("cdot", "·"),
    ("cup", "∪"),
    ("wedge", "∧"),
    ("land", "∧"),
    ("vee", "∨"),
    ("lor", "∨"),
    ("neg", "¬"),
    ("emptyset", "∅"),
    ("Sigma", "Σ"),
];

/// The character that a command such as `\times` prints.
pub(in crate::formats) fn sign_of(command: &str) -> Option<&'static str> {
    let name = command.strip_prefix('\\')?;
    SIGNS.iter().find(|(known, _)| *known == name).map(|(_, sign)| *sign)
}

impl<'a> Printed<'a> {
    /// The letters after a backslash.
    fn command_at(&self, at: usize) -> Option<&'a str> {
        let is_glued = || self.tokens[at].span.end == self.tokens[at + 1].span.start;
        if self.written(at) != "\\" || self.kind(at + 1) != TokenKind::Word || !is_glued() {
            return None;
        }
        let word = self.written(at + 1);
        let name = &word[..word.find(|c: char| !c.is_ascii_alphabetic()).unwrap_or(word.len())];
        Some(name).filter(|name| !name.is_empty())
    }

    pub(super) fn read_latex(&mut self) {
        let commands = || (0..self.tokens.len()).filter_map(|at| self.command_at(at));
        if !commands().any(|name| ARROWS.contains(&name) || BARS.contains(&name)) {
            return;
        }
        self.join_commands();
        // For each open brace, whether it goes.
        let mut braces = Vec::new();
        for at in 0..self.tokens.len() {
            if self.fates[at] != Fate::Kept {
                continue;
            }
            let previous = self.written(at.wrapping_sub(1));
            match (self.kind(at), self.written(at)) {
                (TokenKind::Escape, _) => self.command(at),
                (TokenKind::Operator, "\\") => self.control_sign(at),
                _ if previous == "\\" => {}
                (TokenKind::Operator, "$" | "&" | "~") => self.drop(at),
                (TokenKind::Operator, "{") => {
                    let goes = FONTS.contains(&previous.trim_start_matches('\\'))
                        && previous.starts_with('\\');
                    braces.push(goes);
                    if goes {
                        self.set(at, TokenKind::Comment, " ");
                    }
                }
                (TokenKind::Operator, "}") if braces.pop() == Some(true) => {
                    self.set(at, TokenKind::Comment, " ")
                }
                _ => {}
            }
        }
    }

    /// Makes one token of each command, and of each name between `\langle` and `\rangle`.
    fn join_commands(&mut self) {
        let mut joined: Vec<Token> = Vec::new();
        let mut at = 0;
        while let Some(&token) = self.tokens.get(at) {
            let follows_backslash = joined.last().is_some_and(|last| {
                last.span.of(self.text) == "\\" && last.span.end == token.span.start
            });
            let Some(name) = self.command_at(at).filter(|_| !follows_backslash) else {
                joined.push(token);
                at += 1;
                continue;
            };
            let (end, word_end) = (token.span.end + name.len(), self.tokens[at + 1].span.end);
            let opener =
                joined.iter().rev().take(8).position(|one| one.span.of(self.text) == "\\langle");
            match opener.filter(|_| name == "rangle") {
                Some(distance) => {
                    let first = joined.len() - 1 - distance;
                    let name = Token::new(TokenKind::AngleName, joined[first].span.start, end);
                    joined.truncate(first);
                    joined.push(name);
                }
                None => joined.push(Token::new(TokenKind::Escape, token.span.start, end)),
            }
            if end < word_end {
                joined.push(Token::new(TokenKind::Word, end, word_end));
            }
            at += 2;
        }
        let fate = |token: &Token| match token.span.of(self.text) {
            written if written.starts_with("\\langle") && token.kind == TokenKind::AngleName => {
                Fate::Replaced(format!("⟨{}⟩", crate::literal::inside(written)))
            }
            _ => Fate::Kept,
        };
        self.fates = joined.iter().map(fate).collect();
        self.tokens = joined;
    }

    fn command(&mut self, at: usize) {
        let written = self.written(at);
        match &written[1..] {
            name if ARROWS.contains(&name) => self.set(at, TokenKind::Arrow, "->"),
            name if BARS.contains(&name) => self.set(at, TokenKind::Bar, "|"),
            name if SPACES.contains(&name) || FONTS.contains(&name) => self.drop(at),
            "begin" | "end" => {
                let length = (at..)
                    .take_while(|&at| self.kind(at) != TokenKind::Newline)
                    .position(|at| self.written(at) == "}");
                for at in at..=at + length.unwrap_or(0) {
                    self.drop(at);
                }
            }
            _ => match sign_of(written) {
                Some(sign) => self.set(at, TokenKind::Escape, sign),
                None => self.unknown_command(self.tokens[at].span),
            },
        }
    }

    fn unknown_command(&mut self, span: Span) {
        let written = span.of(self.text);
        let problem = Problem::syntax(span, format!("the LaTeX command `{written}` is not known"));
        self.problems.push(problem.help("write the character that it prints"));
    }

    /// A backslash before a sign: a line end, a space, a display, or the sign itself.
    fn control_sign(&mut self, at: usize) {
        let is_glued =
            self.tokens.get(at + 1).is_some_and(|next| next.span.start == self.tokens[at].span.end);
        self.drop(at);
        match self.written(at + 1) {
            _ if !is_glued => {}
            "\\" if self.kind(at + 2) == TokenKind::Newline => self.drop(at + 1),
            "\\" => self.set(at + 1, TokenKind::Newline, line_end_of(self.text)),
            "," | ";" | ":" | "!" | "[" | "]" | "(" | ")" => self.drop(at + 1),
            _ => {}
        }
    }
}
