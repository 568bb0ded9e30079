//! Moves as a diagram has them: `p -a-> q`, `p -a, Z/AZ-> q` and `p -> q : a/X, R`. And moves as flat
//! lists: `(p, a, q)`, `p, a -> q` and `(p, a, q, X, R)`.

use super::reader::Reader;
use super::signs::{direction, is_dash};
use crate::ast::machine::{Direction, Kind, Move};
use crate::ast::names::Name;
use crate::problem::Parsed;
use crate::{Problem, Span, Token};

/// What parts the read from the written in a label.
fn is_slash(written: &str) -> bool {
    matches!(written, "/" | "->" | "→" | ";")
}

/// The label, and the state that the arrow points at.
fn label_and_target<'t>(text: &str, after_state: &'t [Token]) -> (&'t [Token], &'t [Token]) {
    let is_shaft = |token: &Token| is_dash(token.span.of(text));
    if !after_state.first().is_some_and(is_shaft) {
        return (
            after_state.get(3..).unwrap_or_default(),
            after_state.get(1..2).unwrap_or_default(),
        );
    }
    let is_tip = |token: &Token| matches!(token.span.of(text), "->" | "→" | "⟶");
    let tip = after_state.iter().rposition(is_tip).unwrap_or(after_state.len() - 1);
    let mut label = &after_state[..tip];
    while label.len() > 1 && is_shaft(&label[0]) {
        label = &label[1..];
    }
    while label.len() > 1 && is_shaft(&label[label.len() - 1]) {
        label = &label[..label.len() - 1];
    }
    if let [open, inner @ .., close] = label
        && !inner.is_empty()
        && matches!((open.span.of(text), close.span.of(text)), ("(", ")") | ("[", "]"))
    {
        label = inner;
    }
    (label, &after_state[tip + 1..])
}

/// The `Z` of a label `a, Z/AZ`.
pub(super) fn popped(text: &str, line: &[Token]) -> Option<String> {
    match label_and_target(text, &line[1..]).0 {
        [_, comma, top, slash, ..]
            if comma.span.of(text) == "," && is_slash(slash.span.of(text)) =>
        {
            Some(top.span.of(text).to_owned())
        }
        _ => None,
    }
}

impl Reader<'_> {
    pub(super) fn arrow_move(mut self, kind: &mut Option<Kind>) {
        let Ok((from, head)) = self.state() else { return };
        let (label, target) = label_and_target(self.text, self.rest);
        self.rest = target;
        let outcome = self.target().and_then(|to| {
            self.end()?;
            self.rest = label;
            self.label(self.step(from, to), kind)
        });
        let arrow = Span::at(head.span.end);
        self.finish(head, arrow, outcome);
    }

    fn step(&self, from: Name, to: Name) -> Move {
        Move {
            span: self.line,
            from,
            to,
            read: None,
            pop: None,
            write: Vec::new(),
            direction: Direction::Stay,
            other_tapes: Vec::new(),
        }
    }

    fn end(&self) -> Parsed<()> {
        if self.rest.is_empty() { Ok(()) } else { self.expected("the end of the move") }
    }

    fn label(&mut self, mut step: Move, kind: &mut Option<Kind>) -> Parsed<()> {
        let written: Vec<&str> = self.rest.iter().map(|token| token.span.of(self.text)).collect();
        step.read = self.symbol()?;
        let found = match written[1..] {
            // A move that writes nothing writes what it has read.
            [slash, way] if is_slash(slash) && direction(way).is_some() => {
                self.rest = &self.rest[1..];
                step.write.extend(step.read);
                step.direction = self.direction()?;
                Kind::Turing
            }
            [mark, _, ",", way] if is_slash(mark) || (mark == "," && matches!(way, "L" | "R")) => {
                self.rest = &self.rest[1..];
                self.tape_part(&mut step)?;
                Kind::Turing
            }
            [",", _, slash, _, ..] if is_slash(slash) => {
                self.expect(",")?;
                step.pop = self.symbol()?;
                self.rest = &self.rest[1..];
                step.write = self.pushed()?;
                Kind::Pushdown
            }
            [",", top, ",", pushed]
                if pushed.chars().count() > 1
                    || top.starts_with(|c: char| c.is_uppercase() || "$ελ".contains(c)) =>
            {
                let problem = Problem::syntax(
                    self.line,
                    "this label may be three symbols, or what a pushdown automaton reads, pops and pushes",
                );
                return Err(problem
                    .help(format!(
                        "write `{}, {top}/{pushed}` for the latter, or one move for each symbol",
                        written[0]
                    ))
                    .into());
            }
            _ => {
                while self.take_if(|written| matches!(written, "," | "|")).is_some() {
                    self.add(Kind::Finite, step.clone(), kind)?;
                    step.read = self.symbol()?;
                }
                Kind::Finite
            }
        };
        self.end()?;
        self.add(found, step, kind)
    }

    /// `X, R`.
    fn tape_part(&mut self, step: &mut Move) -> Parsed<()> {
        step.write.extend(self.symbol()?);
        self.expect(",")?;
        step.direction = self.direction()?;
        Ok(())
    }

    pub(super) fn flat_move(mut self, kind: &mut Option<Kind>) {
        let (from, head) = match self.state() {
            Ok(state) => state,
            Err(problem) => return self.file.problems.push(*problem),
        };
        let outcome = self.rest_of_flat_move(from, kind);
        let arrow = Span::at(head.span.end);
        self.finish(head, arrow, outcome);
    }

    fn rest_of_flat_move(&mut self, from: Name, kind: &mut Option<Kind>) -> Parsed<()> {
        self.take_if(|written| written == ",");
        let read = self.symbol()?;
        if self.take_if(|written| matches!(written, "," | "->" | "→")).is_none() {
            return self.expected("`,` and the next state");
        }
        let is_long = self.rest.len() == 5 && self.rest[0].kind == crate::TokenKind::Word;
        if !is_long || direction(self.rest[4].span.of(self.text)).is_none() {
            if self.rest.len() > 1 && !matches!(self.peek(), "{" | "(") {
                let problem =
                    Problem::syntax(self.line, "the order of this move's parts is not known");
                return Err(problem
                    .help("write it as `δ(q, a, Z) = (p, AZ)` or `δ(q, a) = (p, X, R)`")
                    .into());
            }
            self.targets(from, read, &[], kind)?;
            return self.end();
        }
        let to = self.target()?;
        let mut step = Move { read, ..self.step(from, to) };
        self.expect(",")?;
        self.tape_part(&mut step)?;
        self.add(Kind::Turing, step, kind)
    }
}
