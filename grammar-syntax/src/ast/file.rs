//! A grammar file as it was read, with the span of everything.

use indexmap::IndexSet;
use rustc_hash::FxBuildHasher;

use super::directive::{Directive, DirectiveKind};
use super::machine::Machine;
use super::style::Style;
use crate::formats::cfg::outline::Outline;
use crate::{CharClass, Problem, ProblemKind, Span, Token};

#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub enum Notation {
    Textbook,
    #[default]
    Bnf,
    Ebnf,
    /// Of regular definitions, which have a textbook notation too.
    Posix,
    Machine,
}

impl Notation {
    /// Those of grammars.
    pub const ALL: [Notation; 3] = [Notation::Textbook, Notation::Bnf, Notation::Ebnf];

    pub fn name(self) -> &'static str {
        match self {
            Notation::Textbook => "textbook",
            Notation::Bnf => "bnf",
            Notation::Ebnf => "ebnf",
            Notation::Posix => "posix",
            Notation::Machine => "automaton",
        }
    }
}

/// Whether the text is a grammar at all.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub enum Likelihood {
    #[default]
    Grammar,
    /// Nothing shows that it is one. It is read only if the user asks for it by name.
    Doubtful,
    Foreign,
}

/// A nonterminal's name without its angle brackets, or a terminal's text without its quotes.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub struct Name(pub(crate) u32);

impl Name {
    pub fn index(self) -> usize {
        self.0 as usize
    }
}

#[derive(Clone, Debug, Default)]
pub struct Names(IndexSet<Box<str>, FxBuildHasher>);

impl Names {
    pub fn intern(&mut self, text: &str) -> Name {
        self.get(text).unwrap_or_else(|| Name(self.0.insert_full(text.into()).0 as u32))
    }

    pub fn get(&self, text: &str) -> Option<Name> {
        self.0.get_index_of(text).map(|index| Name(index as u32))
    }

    /// These names alone, numbered in this order.
    pub(crate) fn picked(self, order: &[Name]) -> Names {
        let mut texts = Vec::from_iter(self.0);
        Names(order.iter().map(|name| std::mem::take(&mut texts[name.index()])).collect())
    }

    pub(crate) fn len(&self) -> usize {
        self.0.len()
    }
}

impl std::ops::Index<Name> for Names {
    type Output = str;

    fn index(&self, name: Name) -> &str {
        &self.0[name.index()]
    }
}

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
    /// The rest are only in regular definitions.
    Intersection(Vec<Alternative>),
    Complement(Box<Item>),
    Variable(Name),
}

/// The reader limits how deep items nest, so recursion over them is safe.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Item {
    pub kind: ItemKind,
    pub span: Span,
}

impl Item {
    /// Calls `visit` on this item and on all inside it, in text order.
    pub fn walk<'a>(&'a self, visit: &mut impl FnMut(&'a Item)) {
        visit(self);
        match &self.kind {
            ItemKind::Group(alternatives) | ItemKind::Intersection(alternatives) => {
                alternatives.iter().flat_map(|a| &a.items).for_each(|item| item.walk(visit))
            }
            ItemKind::Repeat { item, .. } | ItemKind::Complement(item) => item.walk(visit),
            _ => {}
        }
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

    /// Calls `visit` on every item of the alternatives, in text order.
    pub fn walk_body<'a>(&'a self, visit: &mut impl FnMut(&'a Item)) {
        self.alternatives.iter().flat_map(|a| &a.items).for_each(|item| item.walk(visit));
    }
}

#[derive(Clone, Debug, Default)]
pub struct File {
    pub likelihood: Likelihood,
    pub notation: Notation,
    /// Whether quoted terminals stand for their characters, one by one.
    pub characters: bool,
    pub style: Style,
    pub names: Names,
    pub rules: Vec<Rule>,
    /// In text order.
    pub directives: Vec<Directive>,
    /// The names in text that could not be read, each with whether it may be a head.
    pub unread: Vec<(Name, bool)>,
    /// The names that have no rule and were taken for tokens by their capitals.
    pub assumed_tokens: Vec<Name>,
    /// The `%alphabet` of regular definitions.
    pub alphabet: Option<CharClass>,
    pub machine: Option<Machine>,
    pub tokens: Vec<Token>,
    pub problems: Vec<Problem>,
    /// Kept if the file is so plain that a [`Patch`](super::Patch) can follow an edit.
    pub(crate) outline: Option<Outline>,
}

impl File {
    pub fn refused(problem: Problem, likelihood: Likelihood) -> File {
        File { likelihood, problems: vec![problem], ..File::default() }
    }

    /// Whether all of the text was read.
    pub fn is_whole(&self) -> bool {
        self.problems.iter().all(|problem| problem.kind == ProblemKind::Unclear)
    }

    pub fn directives_of(&self, kind: DirectiveKind) -> impl Iterator<Item = &Directive> {
        self.directives.iter().filter(move |directive| directive.kind == kind)
    }
}
