//! The reader of machines. A file is a transition table, or moves such as `δ(q, a) = p` or `p -a-> q`,
//! perhaps below the lines of a tuple.
//!
//! Each move or row also becomes a rule whose head is its state and whose body holds its other names,
//! so that an editor navigates a machine as it does a grammar.

mod arrows;
mod latex;
mod letter_e;
mod moves;
mod order;
mod reader;
mod signs;
mod statements;
mod table;
mod tuple;
mod words;
pub(super) mod write;

use rustc_hash::FxHashSet;

use crate::ast::directive::DirectiveKind;
use crate::ast::file::{File, Notation};
use crate::ast::machine::{Kind, Machine};
use crate::span::line_end_of;
use crate::{Problem, Span, Token, directives};
use order::Order;
use reader::Reader;
use signs::is_separator;
use statements::{Form, Statements};

pub(crate) fn read(text: &str, tokens: Vec<Token>, _: Option<Notation>) -> File {
    let mut file = File { notation: Notation::Machine, ..File::default() };
    let mut lines = directives::set_aside(text, &tokens, &mut file);
    super::headings::drop_headings(text, &mut lines);
    super::headings::drop_numbers(text, &mut lines);
    let mut statements = Statements::of(text, lines);
    let heads = words::join_compound_states(text, &mut statements, &tokens, &mut file);
    statements.drop_prose(text);
    let order = Order::pinned(text, &mut file);
    let read_as =
        |order: Option<&Order>| read_statements(text, &statements, &heads, order, file.clone());
    let mut found = read_as(order.as_ref());
    if order.is_none() {
        order::doubt(text, &mut found, |order| read_as(Some(order)));
    }
    if found.machine.as_ref().is_some_and(|machine| machine.kind != Kind::Turing) {
        found.problems.extend(letter_e::doubt(text, &found));
    }
    found.style.line_end = line_end_of(text);
    File { tokens, ..found }
}

fn read_statements(
    text: &str,
    statements: &Statements,
    heads: &FxHashSet<String>,
    order: Option<&Order>,
    mut file: File,
) -> File {
    let is_table = statements.moves.iter().all(|(form, _)| *form == Form::Other);
    let mut machine = Machine { is_table, ..Machine::default() };
    let ordered = |(form, line): &(Form, Vec<Token>)| match order {
        Some(order) if *form == Form::Function => order.applied(text, line),
        _ => line.clone(),
    };
    let lines: Vec<Vec<Token>> = statements.moves.iter().map(ordered).collect();
    let bottom = file
        .directives_of(DirectiveKind::Bottom)
        .map(|directive| directive.arguments[0].text.clone());
    let popped =
        |line: &Vec<Token>| moves::popped(text, line).or_else(|| arrows::popped(text, line));
    let stack_symbols: FxHashSet<String> = lines.iter().filter_map(popped).chain(bottom).collect();
    let layout = table::Layout::of(text, if is_table { &lines } else { &[] });
    let mut kind = None;
    for (index, line) in lines.iter().enumerate() {
        let span = line.iter().fold(line[0].span, |span, token| {
            Span::new(span.start.min(token.span.start), span.end.max(token.span.end))
        });
        let tokens: Vec<Token> =
            line.iter().copied().filter(|token| !is_table || !is_separator(text, token)).collect();
        let reader = Reader {
            text,
            file: &mut file,
            machine: &mut machine,
            stack_symbols: &stack_symbols,
            heads,
            rest: &tokens,
            line: span,
            items: Vec::new(),
        };
        match (is_table, statements.moves[index].0) {
            (true, _) if index == 0 => reader.header(&layout),
            (true, _) => reader.row(&layout, &mut kind),
            (_, Form::Arrow) => reader.arrow_move(&mut kind),
            (_, Form::Flat) => reader.flat_move(&mut kind),
            _ => reader.moves(&mut kind),
        }
    }
    machine.kind = kind.unwrap_or_default();
    tuple::declare(text, &statements.definitions, &mut machine, &mut file);
    let has_start = file.directives_of(DirectiveKind::Start).next().is_some();
    if file.rules.is_empty() && file.problems.is_empty() && !has_start {
        let problem = Problem::syntax(Span::at(0), "the file has no moves");
        file.problems
            .push(problem.help("write one, such as `δ(q0, a) = q1`, or a transition table"));
    }
    file.rules.sort_by_key(|rule| rule.span);
    File { machine: Some(machine), ..file }
}
