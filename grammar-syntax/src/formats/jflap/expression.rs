//! JFLAP's expressions, which have `+`, `*`, brackets, and `!` for the empty string.

use roxmltree::Node;

use super::xml::{characters, fault};
use crate::ast::file::{File, Notation};
use crate::ast::rule::{Alternative, Item, ItemKind, Rule};
use crate::limits::check_depth;
use crate::problem::Parsed;
use crate::{Problem, Span};

pub(super) fn read_expression(element: Node) -> Parsed<File> {
    let mut pending = characters(element);
    pending.retain(|(c, _)| !c.is_whitespace());
    let Some(((_, first), (_, last))) = pending.first().zip(pending.last()) else {
        return fault(element, "expected an expression");
    };
    let span = first.to(*last);
    pending.reverse();
    let mut file = File { notation: Notation::Textbook, characters: true, ..File::default() };
    file.style.glued = true;
    "=".clone_into(&mut file.style.arrow);
    let start = Span::at(span.start);
    let head =
        vec![Item { kind: ItemKind::Nonterminal(file.names.intern("expression")), span: start }];
    let mut parser = Parser { pending, file };
    let (alternatives, bars) = parser.union(span, 0)?;
    if let Some(&(_, stray)) = parser.pending.last() {
        return Err(Problem::syntax(stray, "`)` closes no bracket").into());
    }
    parser.file.rules.push(Rule {
        span,
        head,
        arrow: start,
        alternatives,
        bars,
        ..Rule::default()
    });
    Ok(parser.file)
}

struct Parser {
    /// Still to come, last first.
    pending: Vec<(char, Span)>,
    file: File,
}

impl Parser {
    fn take(&mut self, wanted: char) -> Option<Span> {
        Some(self.pending.pop_if(|(c, _)| *c == wanted)?.1)
    }

    fn union(&mut self, mut opener: Span, depth: usize) -> Parsed<(Vec<Alternative>, Vec<Span>)> {
        let mut alternatives = Vec::new();
        let mut bars = Vec::new();
        loop {
            let mut items = Vec::new();
            while let Some((c, span)) = self.pending.pop_if(|(c, _)| !matches!(c, '+' | ')')) {
                items.push(self.item(c, span, depth)?);
            }
            if items.is_empty() {
                let problem = Problem::syntax(opener, "an expression is missing beside this");
                return Err(problem.help("write `!` for the empty string").into());
            }
            alternatives.push(Alternative::of(items, opener));
            let Some(bar) = self.take('+') else { return Ok((alternatives, bars)) };
            bars.push(bar);
            opener = bar;
        }
    }

    fn item(&mut self, c: char, mut span: Span, mut depth: usize) -> Parsed<Item> {
        let kind = match c {
            '!' | 'λ' | 'ε' => ItemKind::Empty,
            '*' => return Err(Problem::syntax(span, "`*` has nothing before it to repeat").into()),
            '(' => {
                check_depth(span, depth + 1)?;
                let (alternatives, _) = self.union(span, depth + 1)?;
                let unclosed = || Problem::syntax(span, "`(` is not closed: expected `)`");
                span = span.to(self.take(')').ok_or_else(unclosed)?);
                ItemKind::Group(alternatives)
            }
            _ => ItemKind::Terminal(self.file.names.intern(&c.to_string())),
        };
        let mut item = Item { kind, span };
        while let Some(star) = self.take('*') {
            check_depth(star, depth)?;
            depth += 50;
            item = item.repeated(span.to(star), 0, None);
        }
        Ok(item)
    }
}
