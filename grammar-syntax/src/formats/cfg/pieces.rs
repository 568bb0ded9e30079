//! Splits and joins tokens into the symbols of the file's notation.

use super::detect::Reading;
use super::names::Lexicon;
use super::outline::{family, starts_line};
use super::printed::sign_of;
use super::standards::usual_bracket;
use super::textbook::{self, EMPTY_LETTERS};
use crate::ast::file::Notation;
use crate::literal::{QUOTES, inside};
use crate::span::line_end_of;
use crate::{Problem, Span, Token, TokenKind};

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum Kind {
    /// A word whose meaning the lexicon knows.
    Name,
    AngleName,
    /// A capital of the compact notation.
    Capital,
    /// A bare terminal, or an EBNF operator.
    Literal,
    Quoted,
    Class,
    Prose,
    Empty,
    Bar,
    Prec,
    /// A quote or a comment that is not closed.
    Unclosed,
}

#[derive(Clone, Copy, Debug)]
pub(super) struct Piece {
    pub kind: Kind,
    pub span: Span,
}

/// The most tokens that one name is looked for in.
const MAX_NAME_TOKENS: usize = 16;

pub(super) struct Splitter<'a> {
    pub text: &'a str,
    pub lexicon: &'a Lexicon<'a>,
    pub reading: &'a Reading,
    pub arrow: &'a str,
    pub problems: Vec<Problem>,
}

impl Splitter<'_> {
    pub fn split(&mut self, tokens: &[Token]) -> Vec<Piece> {
        let mut pieces = Vec::with_capacity(tokens.len());
        let mut rest = tokens;
        while let Some(token) = rest.first() {
            let (kind, count) = self.next(rest, pieces.last());
            let span = token.span.to(rest[count - 1].span);
            match kind {
                Some(kind) => pieces.push(Piece { kind, span }),
                None => self.split_word(span, &mut pieces),
            }
            rest = &rest[count..];
        }
        pieces
    }

    /// The piece that starts the tokens, and how many it takes. No kind means several pieces.
    fn next(&mut self, tokens: &[Token], previous: Option<&Piece>) -> (Option<Kind>, usize) {
        let text = self.text;
        let token = tokens[0];
        let notation = self.reading.notation;
        let written = token.span.of(text);
        let glued = 1 + tokens
            .windows(2)
            .take(MAX_NAME_TOKENS)
            .take_while(|pair| pair[0].span.end == pair[1].span.start)
            .count();
        let joined = |count: usize| token.span.to(tokens[count - 1].span).of(text);

        let follows_closely =
            previous.is_some_and(|previous| previous.span.end == token.span.start);
        if let Some(count) = (2..=glued).rev().find(|&count| self.lexicon.is_known(joined(count))) {
            return (Some(Kind::Name), count);
        }
        let kind = match token.kind {
            TokenKind::String if inside(written).is_empty() => Kind::Empty,
            TokenKind::String => Kind::Quoted,
            TokenKind::Class => Kind::Class,
            TokenKind::Prose => Kind::Prose,
            TokenKind::Escape
                if sign_of(written).is_some_and(|sign| EMPTY_LETTERS.contains(&sign)) =>
            {
                Kind::Empty
            }
            TokenKind::Escape => Kind::Literal,
            TokenKind::Operator if usual_bracket(written) != written => Kind::Literal,
            TokenKind::Bar
                if glued > 1 && joined(2) == "||" && self.is_or_operator(tokens, previous) =>
            {
                return (Some(Kind::Literal), 2);
            }
            TokenKind::Bar => Kind::Bar,
            TokenKind::AngleName
                if follows_closely && self.is_type_argument(token.span, previous) =>
            {
                return (None, 1);
            }
            TokenKind::AngleName => Kind::AngleName,
            TokenKind::Keyword if written == "%empty" => Kind::Empty,
            TokenKind::Keyword if written == "%prec" => Kind::Prec,
            TokenKind::Keyword => return (None, 1),
            TokenKind::Word
                if EMPTY_LETTERS.contains(&written) && !self.lexicon.is_known(written) =>
            {
                Kind::Empty
            }
            TokenKind::Word if self.lexicon.spaced_names => {
                let goes_on = |pair: &&[Token]| {
                    pair[1].kind == TokenKind::Word
                        && !starts_line(text, pair[0].span, pair[1].span)
                };
                return (Some(Kind::Name), 1 + tokens.windows(2).take_while(goes_on).count());
            }
            TokenKind::Word if notation == Notation::Textbook && written.ends_with('_') => {
                return (
                    None,
                    (2..=glued).find(|&count| joined(count).ends_with('}')).unwrap_or(1),
                );
            }
            TokenKind::Word
                if notation == Notation::Bnf && self.lexicon.quotes_terminals && glued > 1 =>
            {
                return (Some(Kind::Name), self.nltk_name_length(&tokens[..glued]));
            }
            TokenKind::Word if self.stays_whole(written) => Kind::Name,
            TokenKind::Word => return (None, 1),
            _ => {
                let (kind, count) = self.sign(&tokens[..glued], previous);
                return (Some(kind), count);
            }
        };
        (Some(kind), 1)
    }

    /// How many of these touching tokens are one name, by the characters that NLTK allows in a name.
    fn nltk_name_length(&self, glued: &[Token]) -> usize {
        let fits = |token: &&Token| {
            matches!(token.kind, TokenKind::Word | TokenKind::AngleName)
                || "/^".contains(token.span.of(self.text))
        };
        let count = 1 + glued[1..].iter().take_while(fits).count();
        let is_known = |token: &Token| {
            token.kind == TokenKind::Operator || self.lexicon.is_known(token.span.of(self.text))
        };
        if glued[..count].iter().all(is_known) { 1 } else { count }
    }

    /// The piece that a sign starts, and how many of these touching tokens it takes.
    fn sign(&mut self, glued: &[Token], previous: Option<&Piece>) -> (Kind, usize) {
        let text = self.text;
        let token = glued[0];
        let written = token.span.of(text);
        let joined = |count: usize| {
            glued.get(count - 1).map_or("", |last| token.span.to(last.span).of(text))
        };
        let follows_closely =
            previous.is_some_and(|previous| previous.span.end == token.span.start);
        if matches!(joined(2), "\\e" | "\\epsilon" | "\\varepsilon" | "\\lambda") {
            return (Kind::Empty, 2);
        }
        if joined(2) == "/*" && !follows_closely {
            return (Kind::Unclosed, 2);
        }
        if joined(3) == "..." {
            return (Kind::Literal, 3);
        }
        let is_prime = written == "'" && follows_closely && !self.lexicon.quotes_terminals;
        if written.starts_with(QUOTES) && !is_prime {
            return (Kind::Unclosed, 1);
        }
        if token.kind == TokenKind::Arrow
            && family(written) == self.arrow
            && matches!(self.arrow, "->" | "::=")
        {
            self.second_arrow(token.span, previous);
        }
        let notation = self.reading.notation;
        let stands_alone = |token: &Token| {
            let operators = if notation == Notation::Ebnf { "*+?" } else { "" };
            let is_single =
                |c| "()[]{},;".contains(c) || operators.contains(c) || QUOTES.contains(&c);
            !matches!(token.kind, TokenKind::Operator | TokenKind::Arrow)
                || token.span.of(text).starts_with(is_single)
        };
        if notation == Notation::Textbook || stands_alone(&token) {
            return (Kind::Literal, 1);
        }
        (Kind::Literal, glued.iter().take_while(|token| !stands_alone(token)).count())
    }
    fn stays_whole(&self, word: &str) -> bool {
        let is_symbol = |part: &str| {
            self.lexicon.is_known(part)
                || textbook::is_usual_token(part)
                || part.chars().count() <= 1
        };
        match self.reading.notation {
            Notation::Bnf | Notation::Ebnf if self.lexicon.quotes_terminals => true,
            _ if self.lexicon.is_known(word) => true,
            Notation::Textbook => textbook::is_usual_token(word) || textbook::is_empty_word(word),
            // `E-T` is a difference, and `union-p` a name.
            _ => !(word.contains('#') || (word.contains('-') && word.split('-').all(is_symbol))),
        }
    }

    fn split_word(&mut self, span: Span, pieces: &mut Vec<Piece>) {
        let compact = self.reading.notation == Notation::Textbook;
        let mut at = span.start;
        while at < span.end {
            let rest = &self.text[at..span.end];
            let word = rest.split(['-', '#', '%', '<', '>', ' ']).next().unwrap_or(rest);
            let (kind, length) = if word.is_empty() {
                (Kind::Literal, 1)
            } else if !compact
                || (word.len() < 40 && self.stays_whole(word) && !self.lexicon.is_head(word))
            {
                (Kind::Name, word.len())
            } else {
                self.doubt_letters(Span::new(at, at + word.len()));
                for symbol in textbook::symbols(word, |name| self.lexicon.is_head(name)) {
                    let kind = match symbol {
                        _ if EMPTY_LETTERS.contains(&symbol) => Kind::Empty,
                        _ if textbook::is_nonterminal(symbol)
                            && !self.lexicon.declared.contains(symbol) =>
                        {
                            Kind::Capital
                        }
                        _ => Kind::Literal,
                    };
                    pieces.push(Piece { kind, span: Span::new(at, at + symbol.len()) });
                    at += symbol.len();
                }
                continue;
            };
            if !rest.starts_with(' ') {
                pieces.push(Piece { kind, span: Span::new(at, at + length) });
            }
            at += length;
        }
    }

    /// Reports a run of letters in a compact grammar that may have been meant as a token.
    fn doubt_letters(&mut self, span: Span) {
        let word = span.of(self.text);
        let runs = word.split(|c: char| !c.is_lowercase()).filter(|run| run.len() > 1);
        let is_token = |run: &&str| {
            self.lexicon.declared.contains(run)
                || textbook::is_usual_token(run)
                || (run.len() > 3 || *run == word) && textbook::is_pronounceable(run)
        };
        let is_ellipsis = self.text[..span.start].ends_with('\\') && word.ends_with("dots");
        let Some(run) = runs
            .take(MAX_NAME_TOKENS)
            .find(is_token)
            .filter(|_| !self.reading.pinned && !is_ellipsis)
        else {
            return;
        };
        let letters = run.chars().map(String::from).collect::<Vec<_>>().join(" ");
        let spaced = |new: &str| word.replacen(run, &format!(" {new} "), 1).trim().to_owned();
        let whole = if self.stays_whole(run) { run.to_owned() } else { format!("\"{run}\"") };
        let problem = Problem::unclear(
            span,
            format!("`{run}` is read as the letters `{letters}`, not as one token"),
        )
        .help(format!(
            "write `{}` for one token, or `{}` for the letters",
            spaced(&whole),
            spaced(&letters)
        ))
        .fix("Read as letters", span, spaced(&letters))
        .fix("Read as one token", span, spaced(&whole));
        self.problems.push(problem);
    }

    /// `E || E` is likelier an operator than an empty alternative between two others.
    fn is_or_operator(&mut self, tokens: &[Token], previous: Option<&Piece>) -> bool {
        let between = previous.is_some_and(|piece| piece.kind != Kind::Bar)
            && tokens.get(2).is_some_and(|t| t.kind != TokenKind::Bar);
        let is_operator = between && !self.lexicon.quotes_terminals;
        if is_operator {
            let span = tokens[0].span.to(tokens[1].span);
            let problem = Problem::unclear(
                span,
                "`||` is read as a terminal, not as two bars around an empty alternative",
            )
            .help("write `\"||\"` for the terminal, or `| ε |` for the empty alternative")
            .fix("Read as a terminal", span, "\"||\"")
            .fix("Read as an empty alternative", span, "| %empty |");
            self.problems.push(problem);
        }
        is_operator
    }

    /// `List<Type>`, in a file that puts no head in angle brackets.
    fn is_type_argument(&mut self, span: Span, previous: Option<&Piece>) -> bool {
        let name = inside(span.of(self.text));
        let after_word = previous.is_some_and(|piece| piece.kind == Kind::Name);
        let is_argument = after_word
            && !self.lexicon.angled
            && self.reading.notation == Notation::Bnf
            && span.of(self.text).starts_with('<');
        if is_argument {
            let problem = Problem::unclear(
                span,
                format!(
                    "`<{name}>` is read as the three symbols `< {name} >`, not as one nonterminal"
                ),
            )
            .help(
                "put spaces inside the brackets for terminals, or a space before them for a \
                 nonterminal",
            )
            .fix("Read as three symbols", span, format!(" < {name} > "))
            .fix("Read as one nonterminal", Span::at(span.start), " ");
            self.problems.push(problem);
        }
        is_argument
    }

    fn second_arrow(&mut self, span: Span, previous: Option<&Piece>) {
        let arrow = span.of(self.text);
        let mut problem = Problem::unclear(
            span,
            format!(
                "this second `{arrow}` is read as a terminal, not as the start of another rule"
            ),
        )
        .help(format!(
            "write `\"{arrow}\"` for the terminal, or put each rule on a line of its own"
        ))
        .fix("Read as a terminal", span, format!("\"{arrow}\""));
        if let Some(head) = previous
            .filter(|piece| matches!(piece.kind, Kind::Name | Kind::AngleName | Kind::Capital))
        {
            let before = self.text[..head.span.start].trim_end_matches([' ', ',']).len();
            problem = problem.fix(
                "Start another rule",
                Span::new(before, head.span.start),
                line_end_of(self.text),
            );
        }
        self.problems.push(problem);
    }
}
