//! A rule, and the items that its alternatives are made of.

use super::names::Name;
use crate::{CharClass, Span};

#[derive(Clone, Debug, PartialEq, Eq)]
pub enum ItemKind {
    Nonterminal(Name),
    Terminal(Name),
    Class(CharClass),
    Empty,
    /// Alternatives in brackets.
    Group(Vec<Alternative>),
    /// `x?`, `x*`, `x+`, `x{m,n}`, `[x]` or `{x}`.
    Repeat {
        item: Box<Item>,
        min: u32,
        max: Option<u32>,
    },
    /// A text whose ASCII letters match in either case.
    Caseless(Name),
    List(Box<List>),
    /// `A - B`: the sentences of the first that are not of the second.
    Exception(Box<[Item; 2]>),
    /// Code in the middle of a rule. It reads nothing, but an LR parser reduces there.
    Action,
    /// ANTLR's `EOF`. It reads nothing, and holds only at the end of the input.
    End,
    /// Any token but these.
    AnyToken(Vec<Item>),
    /// The rest are only in regular definitions.
    Intersection(Vec<Alternative>),
    Complement(Box<Item>),
    Variable(Name),
    Look(Box<Look>),
    /// A whole expression that has a [`Look`] in it, so that its parts mean nothing alone.
    WithLooks(Vec<Alternative>),
}

/// Items with a separator between them.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct List {
    pub item: Item,
    /// The format supplies it, so it has no names and no text of its own.
    pub separator: Vec<Item>,
    pub min: u32,
    pub max: Option<u32>,
}

/// A test of all the text after a place, or of all before it. It reads nothing.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Look {
    pub is_ahead: bool,
    pub is_negated: bool,
    /// Whether it looks no further than a character or two.
    pub is_anchor: bool,
    pub item: Item,
}

/// The reader limits how deep items nest, so recursion over them is safe.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Item {
    pub kind: ItemKind,
    pub span: Span,
}

impl Item {
    /// Its name, if it is a nonterminal, a definition or a state.
    pub fn nonterminal(&self) -> Option<Name> {
        match self.kind {
            ItemKind::Nonterminal(name) => Some(name),
            _ => None,
        }
    }

    /// Its name, if it is a nonterminal or a terminal.
    pub fn name(&self) -> Option<Name> {
        match self.kind {
            ItemKind::Nonterminal(name) | ItemKind::Terminal(name) => Some(name),
            _ => None,
        }
    }
    /// Whether a nonterminal, a terminal or a class is anywhere in it.
    pub fn has_symbols(&self) -> bool {
        match &self.kind {
            ItemKind::Group(parts) | ItemKind::Intersection(parts) | ItemKind::WithLooks(parts) => {
                parts.iter().flat_map(|part| &part.items).any(Item::has_symbols)
            }
            ItemKind::Repeat { item, .. } | ItemKind::Complement(item) => item.has_symbols(),
            ItemKind::Empty | ItemKind::Variable(_) | ItemKind::Look(_) => false,
            _ => true,
        }
    }

    pub(crate) fn repeated(self, span: Span, min: u32, max: Option<u32>) -> Item {
        Item { kind: ItemKind::Repeat { item: Box::new(self), min, max }, span }
    }
}

#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Alternative {
    /// A blank alternative has the span of the arrow or bar before it.
    pub span: Span,
    pub items: Vec<Item>,
    /// `%prec` with its terminal.
    pub precedence: Option<(Span, Name)>,
}

impl Alternative {
    /// `opener` is the arrow, bar or bracket before the items.
    pub(crate) fn of(items: Vec<Item>, opener: Span) -> Alternative {
        let ends = items.first().zip(items.last());
        let span = ends.map_or(opener, |(first, last)| first.span.to(last.span));
        Alternative { span, items, precedence: None }
    }
}

#[derive(Clone, Debug, Default)]
pub struct Rule {
    /// From its number or head to its last symbol or terminator.
    pub span: Span,
    /// Never empty.
    pub head: Vec<Item>,
    pub arrow: Span,
    pub alternatives: Vec<Alternative>,
    /// The bars between the alternatives, and a decorative one before them.
    pub bars: Vec<Span>,
    pub terminator: Option<Span>,
    /// A syntax error cut the alternatives short.
    pub broken: bool,
}

impl Rule {
    pub fn head_span(&self) -> Span {
        self.head[0].span.to(self.head[self.head.len() - 1].span)
    }

    pub(crate) fn is_context_free(&self) -> bool {
        matches!(self.head[..], [Item { kind: ItemKind::Nonterminal(_), .. }])
    }

    /// Every item of the alternatives, in text order, each before the items inside it.
    pub fn items(&self) -> impl Iterator<Item = &Item> {
        let mut outermost = self.alternatives.iter().flat_map(|alternative| &alternative.items);
        let mut pending: Vec<&Item> = Vec::new();
        std::iter::from_fn(move || {
            let item = pending.pop().or_else(|| outermost.next())?;
            match &item.kind {
                ItemKind::Group(parts)
                | ItemKind::Intersection(parts)
                | ItemKind::WithLooks(parts) => {
                    pending.extend(parts.iter().flat_map(|part| &part.items).rev());
                }
                ItemKind::Repeat { item, .. } | ItemKind::Complement(item) => pending.push(item),
                ItemKind::AnyToken(others) => pending.extend(others.iter().rev()),
                ItemKind::List(list) => pending.push(&list.item),
                ItemKind::Look(look) => pending.push(&look.item),
                ItemKind::Exception(sides) => pending.extend(sides.iter().rev()),
                _ => {}
            }
            Some(item)
        })
    }
}
