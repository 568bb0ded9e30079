//! The cursor over one line, which the readers of moves and of tables share.

use rustc_hash::FxHashSet;

use super::signs::{is_empty_word, state_name};
use crate::ast::file::File;
use crate::ast::machine::Machine;
use crate::ast::names::Name;
use crate::ast::rule::{Alternative, Item, ItemKind, Rule};
use crate::problem::Parsed;
use crate::{Problem, Span, Token, TokenKind, literal};

/// Reads one line into its rule and its moves.
pub(super) struct Reader<'a> {
    pub text: &'a str,
    pub file: &'a mut File,
    pub machine: &'a mut Machine,
    /// The symbols that some move pops, by which a glued `AZ` is split.
    pub stack_symbols: &'a FxHashSet<String>,
    /// The states that have a row or a move. Even `∅` can be one.
    pub heads: &'a FxHashSet<String>,
    pub rest: &'a [Token],
    pub line: Span,
    pub items: Vec<Item>,
}

impl<'a> Reader<'a> {
    pub fn peek(&self) -> &'a str {
        self.rest.first().map_or("", |token| token.span.of(self.text))
    }

    pub fn take_if(&mut self, test: impl Fn(&str) -> bool) -> Option<Token> {
        if test(self.peek()) { self.rest.split_off_first().copied() } else { None }
    }

    pub fn expected<T>(&self, what: &str) -> Parsed<T> {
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

    pub fn expect(&mut self, mark: &str) -> Parsed<Span> {
        match self.take_if(|written| written == mark) {
            Some(token) => Ok(token.span),
            None => self.expected(&format!("`{mark}`")),
        }
    }

    pub fn state(&mut self) -> Parsed<(Name, Item)> {
        let Some((token @ Token { kind: TokenKind::Word, .. }, rest)) = self.rest.split_first()
        else {
            return self.expected("a state");
        };
        self.rest = rest;
        let name = self.file.names.intern(&state_name(token.span.of(self.text)));
        Ok((name, Item { kind: ItemKind::Nonterminal(name), span: token.span }))
    }

    /// The state at hand, noted as an item of the line.
    pub fn target(&mut self) -> Parsed<Name> {
        let (name, item) = self.state()?;
        self.items.push(item);
        Ok(name)
    }

    pub fn symbol_at(&mut self, span: Span) -> Option<Name> {
        let written = span.of(self.text);
        let is_quoted = written.len() > 1 && written.starts_with(['"', '\'']);
        let name = if is_empty_word(written) {
            None
        } else if is_quoted {
            Some(self.file.names.intern(&literal::unquote(written)))
        } else {
            Some(self.file.names.intern(written))
        };
        self.items.push(Item { kind: name.map_or(ItemKind::Empty, ItemKind::Terminal), span });
        name
    }

    /// Any one token, even a bracket or a comma.
    pub fn symbol(&mut self) -> Parsed<Option<Name>> {
        match self.take_if(|_| true) {
            Some(token) => Ok(self.symbol_at(token.span)),
            None => self.expected("a symbol"),
        }
    }

    pub fn finish(mut self, head: Item, arrow: Span, outcome: Parsed<()>) {
        self.items.sort_by_key(|item| item.span);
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
