//! Lines such as `δ(q, a) = p`, `δ(q, a, Z) = {(p, AZ)}` and `δ(q, a) = (p, X, R)`.

use super::{Reader, direction, is_empty_set};
use crate::ast::file::Name;
use crate::ast::machine::{Direction, Kind, Move};
use crate::problem::Parsed;
use crate::{Problem, Span, Token, TokenKind, literal};

/// The third argument of the line, if it has one.
pub(super) fn popped(text: &str, line: &[Token]) -> Option<String> {
    let from = line.iter().take(2).position(|token| token.span.of(text) == "(")?;
    let token = line.get(from + 5).filter(|_| line[from + 4].span.of(text) == ",")?;
    Some(if token.kind == TokenKind::String {
        literal::unquote(token.span.of(text)).into_owned()
    } else {
        token.span.of(text).to_owned()
    })
}

fn shape(kind: Kind) -> (&'static str, &'static str) {
    match kind {
        Kind::Finite => ("a finite automaton", "δ(q, a) = p"),
        Kind::Pushdown => ("a pushdown automaton", "δ(q, a, Z) = (p, AZ)"),
        Kind::Turing => ("a Turing machine", "δ(q, a) = (p, X, R)"),
    }
}

impl Reader<'_> {
    pub(super) fn moves(mut self, kind: &mut Option<Kind>) {
        self.take_if(|written| matches!(written, "δ" | "Δ" | "d" | "delta"));
        let head = match self.expect("(").and_then(|_| self.state()) {
            Ok(head) => head,
            Err(problem) => {
                return self.file.problems.push(
                    problem.help("a move is `δ(q, a) = p`; put `#` before a line that is none"),
                );
            }
        };
        let mut arrow = Span::at(head.span.end);
        let mut rest = || {
            self.expect(",")?;
            let read = self.symbol()?;
            let pop = self.take_if(|written| written == ",").map(|_| self.symbol()).transpose()?;
            self.expect(")")?;
            arrow = self
                .take_if(|written| matches!(written, "=" | "->" | "→" | "∋"))
                .map_or_else(|| self.expected("`=`"), |token| Ok(token.span))?;
            self.targets(Self::name_of(&head), read, pop, kind)?;
            if self.rest.is_empty() { Ok(()) } else { self.expected("the end of the line") }
        };
        let outcome = rest();
        self.finish(head, arrow, outcome);
    }

    /// One target, a set of them, or none.
    pub(super) fn targets(
        &mut self,
        from: Option<Name>,
        read: Option<Name>,
        pop: Option<Option<Name>>,
        kind: &mut Option<Kind>,
    ) -> Parsed<()> {
        if self.take_if(is_empty_set).is_some() {
            return Ok(());
        }
        let braced = self.take_if(|written| written == "{").is_some();
        while !(braced && self.peek() == "}") {
            let start = self.rest.first().map_or(self.line, |token| token.span);
            let bracketed = self.take_if(|written| written == "(").is_some();
            let to = self.target()?;
            let (own, write, heading) =
                match (pop, bracketed && self.take_if(|written| written == ",").is_some()) {
                    (Some(_), true) => (Kind::Pushdown, self.pushed()?, Direction::Stay),
                    (Some(_), false) => {
                        return self.expected("`,` and what is pushed, as in `(p, AZ)`");
                    }
                    (None, true) => (
                        Kind::Turing,
                        Vec::from_iter(self.symbol()?),
                        self.expect(",").and_then(|_| self.heading())?,
                    ),
                    (None, false) => (Kind::Finite, Vec::new(), Direction::Stay),
                };
            let span = start.to(if bracketed { self.expect(")")? } else { start });
            let first = *kind.get_or_insert(own);
            if own != first {
                let message = format!(
                    "this is a move of {}, but the first move is one of {}",
                    shape(own).0,
                    shape(first).0
                );
                return Err(Problem::syntax(span, message)
                    .help(format!("write it as `{}`", shape(first).1))
                    .into());
            } else if own == Kind::Turing && (read.is_none() || write.is_empty()) {
                return Err(Problem::syntax(
                    span,
                    "a Turing machine reads and writes one symbol in each move, never ε",
                )
                .into());
            }
            self.machine.moves.extend(from.map(|from| Move {
                span,
                from,
                to,
                read,
                pop: pop.flatten(),
                write,
                direction: heading,
            }));
            if self.take_if(|written| written == ",").is_none() {
                break;
            }
        }
        if braced { self.expect("}").map(drop) } else { Ok(()) }
    }

    fn heading(&mut self) -> Parsed<Direction> {
        let found = self
            .take_if(|written| direction(written).is_some())
            .and_then(|token| direction(token.span.of(self.text)));
        found.map_or_else(|| self.expected("a direction: `L`, `R` or `S`"), Ok)
    }

    /// The symbols up to the closing bracket. A glued word is split into the longest symbols that
    /// some move pops, and otherwise into characters.
    fn pushed(&mut self) -> Parsed<Vec<Name>> {
        let mut symbols = Vec::new();
        loop {
            let Some(token) = self.take_if(|_| true) else {
                return self.expected("what is pushed");
            };
            let mut rest = token.span;
            while !rest.is_empty() {
                let written = rest.of(self.text);
                let is_whole = token.kind != TokenKind::Word || super::is_empty_word(written);
                let known = (1..=written.len().min(100)).rev().find(|&length| {
                    written.get(..length).is_some_and(|front| self.stack_symbols.contains(front))
                });
                let length = if is_whole {
                    written.len()
                } else {
                    known.unwrap_or(written.ceil_char_boundary(1))
                };
                symbols.extend(self.symbol_at(Span::new(rest.start, rest.start + length)));
                rest.start += length;
            }
            if self.peek() == ")" || self.rest.is_empty() {
                return Ok(symbols);
            }
        }
    }
}
