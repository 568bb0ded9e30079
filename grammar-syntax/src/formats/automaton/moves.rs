//! Lines such as `δ(q, a) = p`, `δ(q, a, Z) = {(p, AZ)}` and `δ(q, a) = (p, X, R)`; and, for two tapes,
//! `δ(q, a, b) = (p, X, Y, R, L)`.

use super::reader::Reader;
use super::signs::{direction, is_empty_set, is_empty_word};
use crate::ast::machine::{Direction, Kind, Move, TapeAction};
use crate::ast::names::Name;
use crate::problem::Parsed;
use crate::{Problem, Span, Token, TokenKind, literal};

const NEVER_EMPTY: &str = "a Turing machine reads and writes one symbol in each move, never ε";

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
        if self.rest[0].kind == TokenKind::Word {
            self.rest = &self.rest[1..];
        }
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
        let mut more = Vec::new();
        while self.take_if(|written| written == ",").is_some() {
            more.push(self.symbol()?);
        }
        self.expect(")")?;
        let Some(sign) =
            self.take_if(|written| matches!(written, "=" | "->" | "→" | "∋" | "," | "↦" | "⊢"))
        else {
            return self.expected("`=`");
        };
        *arrow = sign.span;
        self.targets(from, read, &more, kind)?;
        if self.rest.is_empty() { Ok(()) } else { self.expected("the end of the line") }
    }

    /// One target, a set of them, or none. `more` are the move's arguments after the second, and
    /// `kind` is that of the file's first move.
    pub(super) fn targets(
        &mut self,
        from: Name,
        read: Option<Name>,
        more: &[Option<Name>],
        kind: &mut Option<Kind>,
    ) -> Parsed<()> {
        if is_empty_set(self.peek()) && !self.heads.contains(self.peek()) {
            self.rest = &self.rest[1..];
            return Ok(());
        }
        let braced = self.take_if(|written| written == "{").is_some();
        while !(braced && self.peek() == "}") {
            let (found, step) = self.one_target(from, read, more)?;
            self.add(found, step, kind)?;
            if self.take_if(|written| written == ",").is_none() {
                break;
            }
        }
        if braced {
            self.expect("}")?;
        }
        Ok(())
    }

    /// Adds a move of this shape, if that is the shape of the file's first.
    pub(super) fn add(&mut self, found: Kind, step: Move, kind: &mut Option<Kind>) -> Parsed<()> {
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
        if found == Kind::Turing && (step.read.is_none() || step.write.is_empty()) {
            return Err(Problem::syntax(step.span, NEVER_EMPTY).into());
        }
        let first_tapes = self.machine.moves.first().map(|first| first.other_tapes.len());
        if let Some(others) = first_tapes.filter(|&others| others != step.other_tapes.len()) {
            let message = format!(
                "the number of tapes is {} in this move, but {} in the first",
                1 + step.other_tapes.len(),
                1 + others
            );
            return Err(Problem::syntax(step.span, message)
                .help("each move reads and writes every tape")
                .into());
        }
        self.machine.moves.push(step);
        Ok(())
    }

    /// A move, and the kind of machine that its shape shows.
    fn one_target(
        &mut self,
        from: Name,
        read: Option<Name>,
        more: &[Option<Name>],
    ) -> Parsed<(Kind, Move)> {
        let span = self.rest.first().map_or(self.line, |token| token.span);
        let bracketed = self.take_if(|written| written == "(").is_some();
        let to = self.target()?;
        let mut step = Move {
            span,
            from,
            to,
            read,
            pop: None,
            other_tapes: Vec::new(),
            write: Vec::new(),
            direction: Direction::Stay,
        };
        let has_more = bracketed && self.take_if(|written| written == ",").is_some();
        let kind = match (more, has_more) {
            ([], false) => Kind::Finite,
            ([_], false) => return self.expected("`,` and what is pushed, as in `(p, AZ)`"),
            (_, false) => {
                return self.expected("`,` and what each tape gets, as in `(p, X, Y, R, L)`");
            }
            (&[pop], true) if !self.has_two_tapes() => {
                step.pop = pop;
                step.write = self.pushed()?;
                Kind::Pushdown
            }
            (_, true) => {
                self.tape_actions(&mut step, more)?;
                Kind::Turing
            }
        };
        if bracketed {
            step.span = span.to(self.expect(")")?);
        }
        Ok((kind, step))
    }

    /// Whether `X, Y, R, L` comes next.
    fn has_two_tapes(&self) -> bool {
        let written = |i: usize| self.rest.get(i).map_or("", |token| token.span.of(self.text));
        [1, 3, 5].iter().all(|&i| written(i) == ",")
            && [4, 6].iter().all(|&i| direction(written(i)).is_some())
    }

    /// The symbol that each tape gets, and then the direction of each. `others` are the symbols
    /// that are read on the tapes after the first.
    fn tape_actions(&mut self, step: &mut Move, others: &[Option<Name>]) -> Parsed<()> {
        step.write.extend(self.symbol()?);
        for &read in others {
            self.expect(",")?;
            let (Some(read), Some(write)) = (read, self.symbol()?) else {
                return Err(Problem::syntax(step.span, NEVER_EMPTY).into());
            };
            step.other_tapes.push(TapeAction { read, write, direction: Direction::Stay });
        }
        self.expect(",")?;
        step.direction = self.direction()?;
        for tape in &mut step.other_tapes {
            self.expect(",")?;
            tape.direction = self.direction()?;
        }
        Ok(())
    }

    pub(super) fn direction(&mut self) -> Parsed<Direction> {
        let Some(found) = direction(self.peek()) else {
            return self.expected("a direction: `L`, `R` or `S`");
        };
        self.rest = &self.rest[1..];
        Ok(found)
    }

    /// The symbols up to the closing bracket. A glued word is split into the longest symbols that
    /// some move pops, and otherwise into characters.
    pub(super) fn pushed(&mut self) -> Parsed<Vec<Name>> {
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
