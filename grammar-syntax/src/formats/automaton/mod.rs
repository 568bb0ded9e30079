//! The reader of machines. A file is a transition table, or lines such as `δ(q, a) = p`.
//!
//! Each line also becomes a rule whose head is its state and whose body holds its other names, so
//! that an editor navigates a machine as it does a grammar.

mod moves;
mod table;

use rustc_hash::FxHashSet;

use crate::ast::directive::DirectiveKind;
use crate::ast::file::{Alternative, File, Item, ItemKind, Name, Notation, Rule};
use crate::ast::machine::{Direction, Machine};
use crate::problem::Parsed;
use crate::span::line_end_of;
use crate::{Problem, Span, Token, TokenKind, directives, literal};

fn is_empty_word(written: &str) -> bool {
    matches!(written, "ε" | "ϵ" | "λ" | "eps" | "epsilon" | "lambda" | "\"\"" | "''")
}

fn is_empty_set(written: &str) -> bool {
    matches!(written, "∅" | "Ø" | "-" | "–" | "—")
}

fn direction(written: &str) -> Option<Direction> {
    match written {
        "L" | "←" => Some(Direction::Left),
        "R" | "→" => Some(Direction::Right),
        "S" | "N" => Some(Direction::Stay),
        _ => None,
    }
}

/// Reads one line into its rule and its moves.
struct Reader<'a> {
    text: &'a str,
    file: &'a mut File,
    machine: &'a mut Machine,
    /// The symbols that some move pops, by which a glued `AZ` is split.
    stack_symbols: &'a FxHashSet<String>,
    rest: &'a [Token],
    line: Span,
    items: Vec<Item>,
}

impl<'a> Reader<'a> {
    fn peek(&self) -> &'a str {
        self.rest.first().map_or("", |token| token.span.of(self.text))
    }

    fn take_if(&mut self, test: impl Fn(&str) -> bool) -> Option<Token> {
        (!self.rest.is_empty() && test(self.peek()))
            .then(|| self.rest.split_off_first().copied())
            .flatten()
    }

    fn expected<T>(&self, what: &str) -> Parsed<T> {
        let found = if self.rest.is_empty() {
            "the end of the line".to_owned()
        } else {
            format!("`{}`", self.peek())
        };
        Err(Problem::syntax(
            self.rest.first().map_or(self.line, |token| token.span),
            format!("expected {what}, not {found}"),
        )
        .into())
    }

    fn expect(&mut self, mark: &str) -> Parsed<Span> {
        self.take_if(|written| written == mark)
            .map_or_else(|| self.expected(&format!("`{mark}`")), |token| Ok(token.span))
    }

    fn state(&mut self) -> Parsed<Item> {
        match self.rest.split_first().filter(|(token, _)| token.kind == TokenKind::Word) {
            Some((token, rest)) => {
                self.rest = rest;
                Ok(Item {
                    kind: ItemKind::Nonterminal(self.file.names.intern(token.span.of(self.text))),
                    span: token.span,
                })
            }
            None => self.expected("a state"),
        }
    }

    fn name_of(item: &Item) -> Option<Name> {
        if let ItemKind::Nonterminal(name) | ItemKind::Terminal(name) = item.kind {
            Some(name)
        } else {
            None
        }
    }

    /// The state at hand, noted as an item of the line.
    fn target(&mut self) -> Parsed<Name> {
        let item = self.state()?;
        self.items.push(item);
        self.items.last().and_then(Self::name_of).map_or_else(|| self.expected("a state"), Ok)
    }

    fn symbol_at(&mut self, span: Span) -> Option<Name> {
        let written = span.of(self.text);
        let is_quoted = written.len() > 1 && written.starts_with(['"', '\'']);
        let name = (!is_empty_word(written)).then(|| {
            self.file.names.intern(&if is_quoted {
                literal::unquote(written)
            } else {
                written.into()
            })
        });
        self.items.push(Item { kind: name.map_or(ItemKind::Empty, ItemKind::Terminal), span });
        name
    }

    /// Any one token, even a bracket or a comma.
    fn symbol(&mut self) -> Parsed<Option<Name>> {
        match self.take_if(|_| true) {
            Some(token) => Ok(self.symbol_at(token.span)),
            None => self.expected("a symbol"),
        }
    }

    fn finish(self, head: Item, arrow: Span, outcome: Parsed<()>) {
        let span = self
            .items
            .first()
            .zip(self.items.last())
            .map_or(arrow, |(first, last)| first.span.to(last.span));
        let alternatives = vec![Alternative { span, items: self.items, precedence: None }];
        self.file.rules.push(Rule {
            span: self.line,
            head: vec![head],
            arrow,
            alternatives,
            broken: outcome.is_err(),
            ..Rule::default()
        });
        self.file.problems.extend(outcome.err().map(|problem| *problem));
    }
}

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
    for (index, line) in lines.iter().enumerate() {
        let tokens: Vec<Token> = line
            .iter()
            .copied()
            .filter(|token| !machine.is_table || !matches!(token.span.of(text), "|" | "│"))
            .collect();
        let (span, is_table) = (line[0].span.to(line[line.len() - 1].span), machine.is_table);
        let reader = Reader {
            text,
            file: &mut file,
            machine: &mut machine,
            stack_symbols: &stack_symbols,
            rest: &tokens,
            line: span,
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
