//! The file's precedence declarations, and the trees and sentences that they leave.

use indexmap::IndexSet;
use rustc_hash::FxHashMap;
use sentential_syntax::Span;
use sentential_syntax::ast::{DirectiveKind, Name};
use sentential_theory::lr::Automaton;
use sentential_theory::precedence::{
    Associativity, Filtered, Losses, LostAction, Precedence, Table, keeps_every_sentence,
};
use sentential_theory::tree::{Node, Tree};
use sentential_theory::{Body, Exhausted, Grammar, Symbol, Terminal};

use super::facts::ContextFree;
use super::model::Literal;
use super::verdict::{LrKind, TABLE_STEPS};

/// The steps for finding a sentence that precedence loses, at effort 1.
const LOSS_STEPS: u64 = 8_000_000;

/// By the text of each declared symbol, its level and associativity.
type Declarations<'a> = FxHashMap<&'a str, (usize, Associativity)>;

/// In a file that is read by characters, one lookahead cannot tell `*` from `**`. So precedence is
/// weighed in a grammar in which each declared operator of several characters is one terminal.
#[derive(PartialEq)]
pub(crate) struct LongOperators {
    /// The reduced grammar. The operators' terminals come after its own.
    grammar: Grammar,
    precedence: Precedence,
    spellings: Vec<Body>,
}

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
    fn level_of(&self, index: usize, declared: &Declarations) -> Option<usize> {
        let body = &self.model.productions[index].body;
        let text = if let Some((_, name)) = self.stated_precedence(index) {
            &self.file.names[name]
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
        let own = self.grammar.terminal_count();
        let grammar = self.reduced().with_bodies(own + names.len(), |id, body| {
            let mut joined = body.to_vec();
            for operator in self.long_operators_in(id.index(), &declared).into_iter().rev() {
                let number = names.get_index_of(&operator.name).expect("all were collected above");
                joined.splice(operator.positions.clone(), [Symbol::T(Terminal::new(own + number))]);
            }
            joined.into()
        });
        Some(LongOperators { grammar, precedence, spellings })
    }

    pub(crate) fn build_operator_table(&self) -> Result<Option<Table>, Exhausted> {
        let Some(operators) = self.long_operators() else { return Ok(None) };
        let budget = &mut self.document.budget(TABLE_STEPS);
        let automaton = Automaton::lr0(&operators.grammar, budget)?;
        let lookaheads = automaton.lalr_lookaheads(budget)?;
        Ok(Some(Table::new(automaton, lookaheads, &operators.precedence)))
    }

    /// The LALR(1) table in which precedence is weighed, if that has taken anything out of it.
    pub fn resolved_table(&self) -> Result<Option<&'a Table>, Exhausted> {
        if !self.has_precedence() {
            return Ok(None);
        }
        let table = match self.operator_table()? {
            Some(table) => table,
            None => self.table(LrKind::Lalr1)?,
        };
        Ok(table.was_resolved().then_some(table))
    }

    pub(crate) fn build_filtered(&self) -> Result<Option<Filtered>, Exhausted> {
        let Some(table) = self.resolved_table()? else { return Ok(None) };
        let mut filtered = Filtered::new(table, &mut self.document.budget(TABLE_STEPS))?;
        if let Some(operators) = self.long_operators() {
            let own = self.grammar.terminal_count();
            filtered.grammar = filtered.grammar.with_bodies(own, |_, body| {
                let mut spelled = Body::new();
                for &symbol in body {
                    match symbol.terminal().and_then(|t| t.index().checked_sub(own)) {
                        Some(number) => spelled.extend_from_slice(&operators.spellings[number]),
                        None => spelled.push(symbol),
                    }
                }
                spelled
            });
        }
        Ok(Some(filtered))
    }

    pub(crate) fn find_losses(&self) -> Losses {
        let budget = &mut self.document.budget(LOSS_STEPS);
        match (self.resolved_table(), self.filtered()) {
            (Ok(None), _) => Losses::None,
            (Ok(Some(table)), Ok(Some(filtered))) => {
                Losses::find(table, self.reduced(), &filtered.grammar, budget)
            }
            (Ok(Some(table)), _) if keeps_every_sentence(table, budget) == Ok(true) => Losses::None,
            _ => Losses::Unknown { checked_length: None },
        }
    }

    /// The first action in the parse of a tree that precedence has taken out, and the text of the
    /// operator that was next.
    pub fn first_lost_action(&self, tree: &Tree) -> Option<(LostAction, String)> {
        let table = self.resolved_table().ok()??;
        let lost = table.first_lost_action(&with_terminals_of(&table.automaton.grammar, tree))?;
        let spelling = match lost.lookahead.index().checked_sub(self.grammar.terminal_count()) {
            Some(number) => self.long_operators()?.spellings.swap_remove(number),
            None => Body::from_slice(&[Symbol::T(lost.lookahead)]),
        };
        let letters = spelling.iter().filter_map(|symbol| symbol.terminal());
        Some((lost, letters.map(|t| self.letter(t).text.as_str()).collect()))
    }

    /// The grammar of the file's language, where the productions may have more sentences than that.
    pub fn narrowed(&self) -> Result<Option<&'a Filtered>, Exhausted> {
        if *self.losses() == Losses::None { Ok(None) } else { self.filtered() }
    }

    /// Whether precedence is sure to rule out the same trees in both.
    pub fn is_weighed_like(&self, other: ContextFree) -> bool {
        self.grammar == other.grammar
            && self.precedence() == other.precedence()
            && self.long_operators() == other.long_operators()
    }
}

/// The tree with the same productions, and the leaves that they have in this grammar.
fn with_terminals_of(grammar: &Grammar, tree: &Tree) -> Tree {
    let mut branches = tree.0.iter().filter(|node| matches!(node, Node::Branch(_)));
    let mut nodes = Vec::new();
    let mut todo = Vec::from_iter(tree.0.first().map(|root| root.symbol(grammar)));
    while let Some(symbol) = todo.pop() {
        let node = match symbol {
            Symbol::T(_) => Node::Leaf(symbol),
            Symbol::N(_) => branches.next().copied().unwrap_or(Node::Leaf(symbol)),
        };
        nodes.push(node);
        todo.extend(node.body(grammar).iter().rev());
    }
    Tree(nodes)
}
