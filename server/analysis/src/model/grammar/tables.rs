//! The LR tables of a grammar, each built once.

use sentential_syntax::ast::TableType;
use sentential_theory::Exhausted;
use sentential_theory::lr::Automaton;
use sentential_theory::precedence::Table;

use super::lr_kind::LrKind;
use super::view::ContextFree;

/// The steps for one LR table, and for the grammar that precedence leaves, at effort 1.
pub(crate) const TABLE_STEPS: u64 = 60_000_000;

impl<'a> ContextFree<'a> {
    pub fn table(&self, kind: LrKind) -> Result<&'a Table, Exhausted> {
        self.lowered.facts.tables[kind as usize]
            .get_or_search(&self.input.cancel, || self.build_table(kind))
            .as_ref()
            .map_err(|_| Exhausted)
    }

    /// The kind of table that the file's parser has.
    pub fn generated_kind(&self) -> LrKind {
        match self.file.generator.table {
            TableType::Lalr => LrKind::Lalr1,
            TableType::Ielr => LrKind::Ielr1,
            TableType::Canonical => LrKind::Lr1,
        }
    }

    fn build_table(&self, kind: LrKind) -> Result<Table, Exhausted> {
        let budget = &mut self.input.budget(TABLE_STEPS);
        let lr0 = Automaton::lr0(self.reduced(), budget)?;
        let precedence = self.precedence();
        let automaton = match kind {
            LrKind::Ielr1 => lr0.ielr(
                &|lookahead, shifts, reductions| precedence.winner(lookahead, shifts, reductions),
                budget,
            )?,
            LrKind::Lr0 | LrKind::Slr1 | LrKind::Lalr1 => lr0,
            LrKind::Lr1 => lr0.canonical(budget)?,
            LrKind::MinimalLr1 => lr0.split(budget)?,
        };
        let lookaheads = match kind {
            LrKind::Lr0 => automaton.lr0_lookaheads(budget)?,
            LrKind::Slr1 => automaton.slr_lookaheads(budget)?,
            _ => automaton.lalr_lookaheads(budget)?,
        };
        let table = Table::new(automaton, lookaheads, &precedence);
        Ok(if self.file.generator.keeps_unreachable_states {
            table.with_unreachable_states()
        } else {
            table
        })
    }
}
