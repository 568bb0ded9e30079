//! The trees and the sentences that the precedence declarations leave.

use sentential_theory::lr::Automaton;
use sentential_theory::precedence::{Filtered, Losses, LostAction, Table, keeps_every_sentence};
use sentential_theory::tree::{Node, Tree};
use sentential_theory::{Body, Exhausted, Grammar, Symbol, useful};

use super::modal::Modal;
use super::tables::TABLE_STEPS;
use super::view::ContextFree;

/// The steps for finding a sentence that precedence loses, at effort 1.
const LOSS_STEPS: u64 = 8_000_000;

impl<'a> ContextFree<'a> {
    /// The table over long operators, if the file declares any.
    pub(crate) fn operator_table(&self) -> Result<Option<&'a Table>, Exhausted> {
        let cancel = &self.input.cancel;
        match self
            .lowered
            .facts
            .operator_table
            .get_or_search(cancel, || self.build_operator_table())
        {
            Ok(table) => Ok(table.as_ref()),
            Err(Exhausted) => Err(Exhausted),
        }
    }

    fn build_operator_table(&self) -> Result<Option<Table>, Exhausted> {
        let Some(operators) = self.long_operators() else { return Ok(None) };
        let budget = &mut self.input.budget(TABLE_STEPS);
        let automaton = Automaton::lr0(&operators.grammar, budget)?;
        let lookaheads = automaton.lalr_lookaheads(budget)?;
        Ok(Some(Table::new(automaton, lookaheads, &operators.precedence)))
    }

    /// The table in which precedence is weighed, if that has taken anything out of it.
    pub fn resolved_table(&self) -> Result<Option<&'a Table>, Exhausted> {
        if !self.has_precedence() {
            return Ok(None);
        }
        let table = match self.operator_table()? {
            Some(table) => table,
            None => self.table(self.generated_kind())?,
        };
        Ok(table.was_resolved().then_some(table))
    }

    /// The grammar of the trees that precedence allows, if it rules any out.
    pub fn filtered(&self) -> Result<Option<&'a Filtered>, Exhausted> {
        self.lowered
            .facts
            .filtered
            .get_or_search(&self.input.cancel, || self.build_filtered())
            .as_ref()
            .map(Option::as_ref)
            .map_err(|_| Exhausted)
    }

    fn build_filtered(&self) -> Result<Option<Filtered>, Exhausted> {
        if self.file.recogniser.is_some() {
            let (choices, budget) = (&self.model.choices, &mut self.input.budget(TABLE_STEPS));
            let filtered = Filtered::of_operators(self.reduced(), &choices.fixities, budget)?;
            return Ok(Some(match choices.end {
                Some(Symbol::N(end)) => filtered.ending_at(end, budget)?,
                _ => filtered,
            }));
        }
        let Some(table) = self.resolved_table()? else { return Ok(None) };
        let mut filtered = Filtered::new(table, &mut self.input.budget(TABLE_STEPS))?;
        if let Some(operators) = self.long_operators() {
            let first_operator = self.grammar.terminal_count();
            filtered.grammar = filtered.grammar.with_bodies(first_operator, |_, body| {
                let mut spelled = Body::new();
                for &symbol in body {
                    match symbol.terminal().and_then(|t| t.index().checked_sub(first_operator)) {
                        Some(number) => spelled.extend_from_slice(&operators.spellings[number]),
                        None => spelled.push(symbol),
                    }
                }
                spelled
            });
        }
        Ok(Some(filtered))
    }

    /// Whether precedence rejects a sentence that the productions derive.
    pub fn losses(&self) -> &'a Losses {
        self.lowered.facts.losses.get_or_search(&self.input.cancel, || self.find_losses())
    }

    fn find_losses(&self) -> Losses {
        let budget = &mut self.input.budget(LOSS_STEPS);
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
        let has_end = self.model.choices.end.is_some();
        if *self.losses() == Losses::None && !has_end { Ok(None) } else { self.filtered() }
    }

    /// The reduced grammar without the productions that need a token which the lexer never makes.
    pub fn without_idle_tokens(&self, grammar: &Grammar) -> Grammar {
        let Some(made) = self.modal().and_then(Modal::made_terminals) else {
            return grammar.clone();
        };
        let is_made = |symbol: &Symbol| symbol.terminal().is_none_or(|t| made.contains(Some(t)));
        useful::reduced(&grammar.restricted(|production| production.body.iter().all(is_made)))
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
