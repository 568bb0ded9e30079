//! A grammar file as it was read, with the span of everything.

use super::directive::{Directive, DirectiveKind};
use super::machine::Machine;
use super::names::{Name, Names};
use super::style::Style;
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
            ItemKind::Nonterminal(_) | ItemKind::Terminal(_) | ItemKind::Class(_) => true,
            ItemKind::Group(parts) | ItemKind::Intersection(parts) => {
                parts.iter().flat_map(|part| &part.items).any(Item::has_symbols)
            }
            ItemKind::Repeat { item, .. } | ItemKind::Complement(item) => item.has_symbols(),
            ItemKind::Empty | ItemKind::Variable(_) => false,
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

    /// Every item of the alternatives, in text order, each before the items inside it.
    pub fn items(&self) -> impl Iterator<Item = &Item> {
        let mut outermost = self.alternatives.iter().flat_map(|alternative| &alternative.items);
        let mut pending: Vec<&Item> = Vec::new();
        std::iter::from_fn(move || {
            let item = pending.pop().or_else(|| outermost.next())?;
            match &item.kind {
                ItemKind::Group(parts) | ItemKind::Intersection(parts) => {
                    pending.extend(parts.iter().flat_map(|part| &part.items).rev());
                }
                ItemKind::Repeat { item, .. } | ItemKind::Complement(item) => pending.push(item),
                _ => {}
            }
            Some(item)
        })
    }
}

#[derive(Clone, Debug, Default)]
pub struct File {
    pub likelihood: Likelihood,
    pub notation: Notation,
    /// Whether quoted terminals stand for their characters, one by one.
    pub characters: bool,
    /// The name that the format starts from, wherever its rule stands, unless `%start` names another.
    pub start_name: Option<&'static str>,
    /// Whether only `%prec` gives a production a precedence, and not its last terminal.
    pub has_no_default_precedence: bool,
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
}

impl File {
    pub fn refused(problem: Problem, likelihood: Likelihood) -> File {
        File { likelihood, problems: vec![problem], ..File::default() }
    }

    /// Whether all of the text was read.
    pub fn is_whole(&self) -> bool {
        self.problems.iter().all(|problem| problem.kind == ProblemKind::Unclear)
    }

    /// The items of all rules' alternatives, inside operators too.
    pub fn items(&self) -> impl Iterator<Item = &Item> {
        self.rules.iter().flat_map(Rule::items)
    }

    /// The rule that the offset is in or beside, with its index.
    pub fn rule_at(&self, offset: usize) -> Option<(usize, &Rule)> {
        let index = self.rules.partition_point(|rule| rule.span.start <= offset).checked_sub(1)?;
        let rule = &self.rules[index];
        rule.span.touches(offset).then_some((index, rule))
    }

    /// The innermost item at the offset, or else one that ends there.
    pub fn item_at(&self, offset: usize) -> Option<&Item> {
        let (_, rule) = self.rule_at(offset)?;
        let mut inside = None;
        let mut beside = None;
        for item in rule.head.iter().chain(rule.items()) {
            if item.span.range().contains(&offset) {
                inside = Some(item);
            } else if item.span.end == offset {
                beside = Some(item);
            }
        }
        inside.or(beside)
    }

    /// The name that the rule with this index defines.
    pub fn rule_name(&self, rule: usize) -> &str {
        self.rules[rule].head[0].nonterminal().map_or("", |name| &self.names[name])
    }

    pub fn has_directive(&self, kind: DirectiveKind) -> bool {
        self.directives_of(kind).next().is_some()
    }

    pub fn directives_of(&self, kind: DirectiveKind) -> impl Iterator<Item = &Directive> {
        self.directives.iter().filter(move |directive| directive.kind == kind)
    }
}
