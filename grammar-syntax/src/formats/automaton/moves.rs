//! Lines such as `δ(q, a) = p`, `δ(q, a, Z) = {(p, AZ)}` and `δ(q, a) = (p, X, R)`.

use super::reader::{Reader, direction, is_empty_set, is_empty_word};
use crate::ast::machine::{Direction, Kind, Move};
use crate::ast::names::Name;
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
        let (from, head) = match self.expect("(").and_then(|_| self.state()) {
            Ok(state) => state,
            Err(problem) => {
                let help = "a move is `δ(q, a) = p`; put `#` before a line that is none";
                self.file.problems.push(problem.help(help));
                return;
            }
        };
        let mut arrow = Span::at(head.span.end);
        let outcome = self.rest_of_moves(from, &mut arrow, kind);
        self.finish(head, arrow, outcome);
    }

    /// All after the state. `arrow` is set once it is read, even if an error follows.
    fn rest_of_moves(
        &mut self,
        from: Name,
        arrow: &mut Span,
        kind: &mut Option<Kind>,
    ) -> Parsed<()> {
        self.expect(",")?;
        let read = self.symbol()?;
        let has_stack = self.take_if(|written| written == ",").is_some();
        let pop = if has_stack { Some(self.symbol()?) } else { None };
        self.expect(")")?;
        let Some(sign) = self.take_if(|written| matches!(written, "=" | "->" | "→" | "∋"))
        else {
            return self.expected("`=`");
        };
        *arrow = sign.span;
        self.targets(from, read, pop, kind)?;
        if self.rest.is_empty() { Ok(()) } else { self.expected("the end of the line") }
    }

    /// One target, a set of them, or none. `pop` is `None` if the move has no third argument, and
    /// `kind` is that of the file's first move.
    pub(super) fn targets(
        &mut self,
        from: Name,
        read: Option<Name>,
        pop: Option<Option<Name>>,
        kind: &mut Option<Kind>,
    ) -> Parsed<()> {
        if self.take_if(is_empty_set).is_some() {
            return Ok(());
        }
        let braced = self.take_if(|written| written == "{").is_some();
        while !(braced && self.peek() == "}") {
            let (found, step) = self.one_target(from, read, pop)?;
            let first = *kind.get_or_insert(found);
            if found != first {
                let message = format!(
                    "this is a move of {}, but the first move is one of {}",
                    shape(found).0,
                    shape(first).0
                );
                let help = format!("write it as `{}`", shape(first).1);
                return Err(Problem::syntax(step.span, message).help(help).into());
            }
            if found == Kind::Turing && (read.is_none() || step.write.is_empty()) {
                let message = "a Turing machine reads and writes one symbol in each move, never ε";
                return Err(Problem::syntax(step.span, message).into());
            }
            self.machine.moves.push(step);
            if self.take_if(|written| written == ",").is_none() {
                break;
            }
        }
        if braced {
            self.expect("}")?;
        }
        Ok(())
    }

    /// A move, and the kind of machine that its shape shows.
    fn one_target(
        &mut self,
        from: Name,
        read: Option<Name>,
        pop: Option<Option<Name>>,
    ) -> Parsed<(Kind, Move)> {
        let span = self.rest.first().map_or(self.line, |token| token.span);
        let bracketed = self.take_if(|written| written == "(").is_some();
        let to = self.target()?;
        let mut step = Move {
            span,
            from,
            to,
            read,
            pop: pop.flatten(),
            write: Vec::new(),
            direction: Direction::Stay,
        };
        let has_more = bracketed && self.take_if(|written| written == ",").is_some();
        let kind = match (pop, has_more) {
            (None, false) => Kind::Finite,
            (Some(_), false) => return self.expected("`,` and what is pushed, as in `(p, AZ)`"),
            (Some(_), true) => {
                step.write = self.pushed()?;
                Kind::Pushdown
            }
            (None, true) => {
                step.write.extend(self.symbol()?);
                self.expect(",")?;
                step.direction = self.direction()?;
                Kind::Turing
            }
        };
        if bracketed {
            step.span = span.to(self.expect(")")?);
        }
        Ok((kind, step))
    }

    fn direction(&mut self) -> Parsed<Direction> {
        let Some(found) = direction(self.peek()) else {
            return self.expected("a direction: `L`, `R` or `S`");
        };
        self.rest = &self.rest[1..];
        Ok(found)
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
                let is_whole = token.kind != TokenKind::Word || is_empty_word(written);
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
