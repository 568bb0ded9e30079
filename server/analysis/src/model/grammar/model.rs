//! A file's grammar, with the way back from each part of it to the text.

use rustc_hash::{FxHashMap, FxHashSet};
use sentential_syntax::Span;
use sentential_syntax::ast::Name;
use sentential_theory::hierarchy::{Level, Rewriting};
use sentential_theory::precedence::Fixity;
use sentential_theory::{Grammar, Nonterminal, PerNonterminal, ProductionId, Symbol, Terminal};

use crate::model::alphabet::Letter;

/// What a nonterminal stands for. All but the first are helpers, which the user did not name.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Role {
    Named,
    /// `(a | b)`.
    Group,
    /// The choice between one more item and stopping: `a?`, `a*`, or the tail of `a+`.
    Repeat,
    /// The items that `a+` or `a{2,3}` must have.
    Sequence,
    /// A character class, as a choice among the atoms of the alphabet.
    Class,
}

#[derive(Clone, Debug)]
pub(crate) struct NonterminalInfo {
    /// Unique, and without angle brackets.
    pub name: String,
    /// As the user spells it. For a helper, the text that it stands for.
    pub label: String,
    pub role: Role,
    /// The named nonterminal in whose rule a helper stands; otherwise itself.
    pub owner: Nonterminal,
    /// Its first head, or else its first use.
    pub span: Span,
    /// The indexes of the rules with it in their heads.
    pub rules: Vec<usize>,
    /// A syntax error may hide alternatives of it.
    pub incomplete: bool,
    /// It is a helper that no operator's text stands for alone, so a rewrite must give it a name.
    pub is_derived: bool,
}

/// An exception whose sentences could not be worked out.
#[derive(Clone, Debug)]
pub(crate) struct OpaqueException {
    pub span: Span,
    /// Follows the exception's text in a sentence.
    pub cause: &'static str,
}

#[derive(Clone, Copy, Debug)]
pub(crate) struct Place {
    pub span: Span,
    /// The indexes of the rule and, unless this is inside brackets, of the alternative.
    pub rule: usize,
    pub alternative: Option<usize>,
    /// A predicate that must hold for it.
    pub condition: Option<Span>,
}

/// What rules trees out in an ANTLR grammar, and what orders the others.
#[derive(Clone, Debug, Default)]
pub(crate) struct Choices {
    pub fixities: FxHashMap<ProductionId, Fixity>,
    /// The helpers that would rather stop than go on.
    pub lazy: FxHashSet<Nonterminal>,
    /// `EOF`.
    pub end: Option<Symbol>,
}

/// A text of several characters, in a file that is read by characters.
#[derive(Clone, Debug)]
pub(crate) struct Literal {
    /// Of its characters in the body.
    pub positions: std::ops::Range<usize>,
    pub name: Name,
    pub span: Span,
}

#[derive(Clone, Debug)]
pub(crate) struct Model {
    pub nonterminals: PerNonterminal<NonterminalInfo>,
    pub terminals: Vec<Letter>,
    pub by_name: FxHashMap<Name, Nonterminal>,
    pub start: Nonterminal,
    /// In source order, a repeated one once. A class is one terminal here.
    pub productions: Vec<Rewriting>,
    /// Where each production stands.
    pub places: Vec<Place>,
    /// The literals in each production; none at all unless the file is read by characters.
    pub literals: Vec<Vec<Literal>>,
    /// The repeats, each with the span of its first.
    pub duplicates: Vec<(Place, Span)>,
    /// The terminals that stand for parts whose meaning is not known.
    pub opaque: FxHashSet<Terminal>,
    pub opaque_exceptions: Vec<OpaqueException>,
    /// The nonterminals that exceptions are made from. The productions no longer show that use.
    pub in_exceptions: FxHashSet<Nonterminal>,
    pub choices: Choices,
    pub level: Level,
    /// The productions as a grammar, if they are context-free. Ids are indexes of `productions`.
    pub written: Option<Grammar>,
    /// The same with each class as a choice among disjoint terminals, for analysis.
    pub grammar: Option<Grammar>,
}

impl Model {
    pub fn terminal(&self, t: Terminal) -> &Letter {
        &self.terminals[t.index()]
    }

    /// The terminal that a letter of another file stands for.
    pub fn terminal_like(&self, other: &Letter) -> Option<Terminal> {
        let is_same = |letter: &Letter| {
            letter.class.is_none() && (&letter.text, letter.opaque) == (&other.text, other.opaque)
        };
        let holds = |letter: &Letter| {
            letter.class.as_ref().is_some_and(|class| other.text.starts_with(|c| class.contains(c)))
        };
        // The atoms of the alphabet come after the classes that they were cut from.
        let index =
            self.terminals.iter().position(is_same).or(self.terminals.iter().rposition(holds));
        index.map(Terminal::new)
    }

    pub fn literals_in(&self, production: usize) -> &[Literal] {
        self.literals.get(production).map_or(&[], Vec::as_slice)
    }

    pub fn all(&self) -> impl Iterator<Item = Nonterminal> + use<> {
        (0..self.nonterminals.0.len()).map(Nonterminal::new)
    }

    pub fn is_helper(&self, n: Nonterminal) -> bool {
        self.nonterminals[n].role != Role::Named
    }

    /// The named nonterminals that have a rule, in the order of their rules.
    pub fn defined(&self) -> impl Iterator<Item = Nonterminal> + '_ {
        self.all().filter(|&n| !self.nonterminals[n].rules.is_empty())
    }

    /// The named nonterminals that have no rule.
    pub fn undefined(&self) -> impl Iterator<Item = Nonterminal> + '_ {
        self.all().filter(|&n| !self.is_helper(n) && self.nonterminals[n].rules.is_empty())
    }

    /// Those that an undefined name or a syntax error, which is reported by itself, leaves without rules.
    pub fn excused(&self) -> impl Iterator<Item = Nonterminal> + '_ {
        self.all().filter(|&n| self.nonterminals[n].incomplete).chain(self.undefined())
    }

    pub fn owner(&self, n: Nonterminal) -> &NonterminalInfo {
        &self.nonterminals[self.nonterminals[n].owner]
    }

    pub fn label(&self, symbol: Symbol) -> &str {
        match symbol {
            Symbol::N(n) => &self.nonterminals[n].label,
            Symbol::T(t) => &self.terminal(t).label,
        }
    }
}
