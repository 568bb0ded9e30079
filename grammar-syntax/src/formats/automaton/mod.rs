//! The reader of machines. A file is a transition table, or lines such as `δ(q, a) = p`.
//!
//! Each line also becomes a rule whose head is its state and whose body holds its other names, so
//! that an editor navigates a machine as it does a grammar.

mod moves;
mod reader;
mod table;
pub(super) mod write;

use rustc_hash::FxHashSet;

use crate::ast::directive::DirectiveKind;
use crate::ast::file::{File, Notation};
use crate::ast::machine::Machine;
use crate::span::line_end_of;
use crate::{Problem, Span, Token, TokenKind, directives};
use reader::Reader;

pub(crate) fn read(text: &str, tokens: Vec<Token>) -> File {
    let mut file = File { notation: Notation::Machine, ..File::default() };
    let mut lines = directives::set_aside(text, &tokens, &mut file);
    // Bars and rules only decorate a table.
    let is_rule = |line: &Vec<Token>| {
        line.len() > 2 && line.iter().all(|token| "-=+|─┼│:".contains(token.span.of(text)))
    };
    lines.retain(|line| !is_rule(line));
    let is_move = |line: &[Token]| {
        line.iter().take(2).any(|token| token.span.of(text) == "(")
            && line.iter().any(|token| token.kind == TokenKind::Arrow)
    };
    let mut machine =
        Machine { is_table: !lines.iter().any(|line| is_move(line)), ..Machine::default() };
    let bottom = file
        .directives_of(DirectiveKind::Bottom)
        .map(|directive| directive.arguments[0].text.clone());
    let stack_symbols: FxHashSet<String> =
        lines.iter().filter_map(|line| moves::popped(text, line)).chain(bottom).collect();
    let mut kind = None;
    let is_table = machine.is_table;
    let is_decoration = |token: &Token| is_table && matches!(token.span.of(text), "|" | "│");
    for (index, line) in lines.iter().enumerate() {
        let tokens: Vec<Token> =
            line.iter().copied().filter(|token| !is_decoration(token)).collect();
        let reader = Reader {
            text,
            file: &mut file,
            machine: &mut machine,
            stack_symbols: &stack_symbols,
            rest: &tokens,
            line: line[0].span.to(line[line.len() - 1].span),
            items: Vec::new(),
        };
        match (is_table, index) {
            (true, 0) => reader.header(),
            (true, _) => reader.row(&mut kind),
            _ => reader.moves(&mut kind),
        }
    }
    machine.kind = kind.unwrap_or_default();
    if file.rules.is_empty()
        && file.problems.is_empty()
        && file.directives_of(DirectiveKind::Start).next().is_none()
    {
        file.problems.push(
            Problem::syntax(Span::at(0), "the file has no moves")
                .help("write one, such as `δ(q0, a) = q1`, or a transition table"),
        );
    }
    file.style.line_end = line_end_of(text);
    File { tokens, machine: Some(machine), ..file }
}
