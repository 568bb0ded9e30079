//! The file's precedence declarations, as they apply to its terminals and productions.

use indexmap::IndexSet;
use rustc_hash::FxHashMap;
use sentential_syntax::ast::{DirectiveKind, Name, TableType};
use sentential_syntax::{HeldTo, Span};
use sentential_theory::precedence::{Associativity, Precedence};
use sentential_theory::{Body, Symbol, Terminal};

use super::memory::{Basis, LongOperators};
use super::model::Literal;
use super::view::ContextFree;

/// By the text of each declared symbol, its level and associativity.
type Declarations<'a> = FxHashMap<&'a str, (usize, Associativity)>;

impl<'a> ContextFree<'a> {
    pub fn has_precedence(&self) -> bool {
        self.file.directives.iter().any(|directive| directive.kind.is_precedence())
    }

    pub fn declarations(&self) -> Declarations<'a> {
        let mut declared = FxHashMap::default();
        let lines = self.file.directives.iter().filter(|directive| directive.kind.is_precedence());
        for (level, directive) in lines.enumerate() {
            let associativity = match directive.kind {
                DirectiveKind::Left => Associativity::Left,
                DirectiveKind::Right => Associativity::Right,
                DirectiveKind::Nonassoc => Associativity::Neither,
                _ => Associativity::Unstated,
            };
            for argument in &directive.arguments {
                declared.insert(argument.text.as_str(), (level, associativity));
            }
        }
        declared
    }

    /// The `%prec` of the production with this index.
    pub fn stated_precedence(&self, index: usize) -> Option<(Span, Name)> {
        let place = self.model.places.get(index)?;
        self.file.rules[place.rule].alternatives[place.alternative?].precedence
    }

    /// The texts of several characters in the production with this index that have a precedence.
    pub fn long_operators_in(&self, index: usize, declared: &Declarations) -> Vec<&'a Literal> {
        let literals = self.model.literals_in(index).iter();
        literals.filter(|literal| declared.contains_key(&self.file.names[literal.name])).collect()
    }

    /// As in yacc, a production has the level of its `%prec`, or else of its last terminal.
    pub fn level_of(&self, index: usize, declared: &Declarations) -> Option<usize> {
        let body = &self.model.productions[index].body;
        let text = if let Some((_, name)) = self.stated_precedence(index) {
            &self.file.names[name]
        } else if self.file.generator.has_no_default_precedence {
            return None;
        } else {
            let last = body.iter().rposition(|symbol| symbol.terminal().is_some())?;
            let letter = self.model.terminal(body[last].terminal()?);
            match self.long_operators_in(index, declared).last() {
                Some(operator) if operator.positions.contains(&last) => {
                    &self.file.names[operator.name]
                }
                _ if letter.class.is_some() => return None,
                _ => &letter.text,
            }
        };
        Some(declared.get(text)?.0)
    }

    /// What is declared of the grammar's own terminals and productions.
    fn declared_precedence(&self, declared: &Declarations) -> Precedence {
        let mut precedence = Precedence::default();
        if declared.is_empty() {
            return precedence;
        }
        for letter in &self.model.terminals {
            let entry = declared.get(letter.text.as_str()).copied();
            precedence.terminals.push(entry.filter(|_| letter.class.is_none()));
        }
        for index in 0..self.model.productions.len() {
            precedence.productions.push(self.level_of(index, declared));
        }
        precedence
    }

    /// The precedence for the tables that are shown, whose lookahead is one terminal. There the first
    /// character of a long operator stands for it, unless it begins operators that differ in precedence.
    pub fn precedence(&self) -> Precedence {
        let declared = self.declarations();
        let mut precedence = self.declared_precedence(&declared);
        if declared.is_empty() {
            return precedence;
        }
        let mut contested = Vec::new();
        for (index, production) in self.model.productions.iter().enumerate() {
            for operator in self.long_operators_in(index, &declared) {
                let Symbol::T(first) = production.body[operator.positions.start] else { continue };
                let entry = declared[&self.file.names[operator.name]];
                if *precedence.terminals[first.index()].get_or_insert(entry) != entry {
                    contested.push(first);
                }
            }
        }
        for first in contested {
            precedence.terminals[first.index()] = None;
        }
        precedence
    }

    /// `None` if the file declares no such operator.
    pub(crate) fn long_operators(&self) -> Option<LongOperators> {
        let declared = self.declarations();
        if declared.is_empty() || !self.characters {
            return None;
        }
        let mut precedence = self.declared_precedence(&declared);
        let mut names = IndexSet::new();
        let mut spellings = Vec::new();
        for (index, production) in self.model.productions.iter().enumerate() {
            for operator in self.long_operators_in(index, &declared) {
                if names.insert(operator.name) {
                    spellings.push(Body::from_slice(&production.body[operator.positions.clone()]));
                    precedence.terminals.push(Some(declared[&self.file.names[operator.name]]));
                }
            }
        }
        if names.is_empty() {
            return None;
        }
        let first_operator = self.grammar.terminal_count();
        let grammar = self.reduced().with_bodies(first_operator + names.len(), |id, body| {
            let mut joined = body.to_vec();
            for operator in self.long_operators_in(id.index(), &declared).into_iter().rev() {
                let number = names.get_index_of(&operator.name).expect("all were collected above");
                joined.splice(
                    operator.positions.clone(),
                    [Symbol::T(Terminal::new(first_operator + number))],
                );
            }
            joined.into()
        });
        Some(LongOperators { grammar, precedence, spellings })
    }

    /// `None` where the verdict looks at more than the numbered grammar: at the syntax of regular
    /// definitions, at a lexer, at opaque parts, at white space, or at how a table is built.
    pub fn basis(&self) -> Option<Basis> {
        let generator = &self.file.generator;
        let is_plain = self.regular.is_none()
            && self.lowered.tokens.is_none()
            && self.file.recogniser.is_none()
            && self.model.opaque.is_empty()
            && self.input.format.held_to != HeldTo::Specification
            && generator.table == TableType::Lalr
            && !generator.keeps_unreachable_states;
        is_plain.then(|| Basis {
            grammar: self.grammar.clone(),
            precedence: self.precedence(),
            long_operators: self.long_operators(),
            owners: self.model.nonterminals.0.iter().map(|info| info.owner).collect(),
            excused: self.model.excused().collect(),
            effort: self.input.settings.effort,
        })
    }

    /// Whether precedence is sure to rule out the same trees in both.
    pub fn is_weighed_like(&self, other: ContextFree) -> bool {
        self.grammar == other.grammar
            && self.precedence() == other.precedence()
            && self.long_operators() == other.long_operators()
    }
}
