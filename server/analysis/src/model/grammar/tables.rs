//! The LR tables of a grammar, each built once.

use sentential_theory::Exhausted;
use sentential_theory::precedence::Table;

use super::lr_kind::LrKind;
use super::view::ContextFree;
use sentential_theory::lr::Automaton;

/// The steps for one LR table, and for the grammar that precedence leaves, at effort 1.
pub(crate) const TABLE_STEPS: u64 = 60_000_000;

impl<'a> ContextFree<'a> {
    pub fn table(&self, kind: LrKind) -> Result<&'a Table, Exhausted> {
        self.lowered.facts.tables[kind as usize]
            .get_or_search(&self.input.cancel, || self.build_table(kind))
            .as_ref()
            .map_err(|_| Exhausted)
    }
    fn build_table(&self, kind: LrKind) -> Result<Table, Exhausted> {
        let budget = &mut self.input.budget(TABLE_STEPS);
        let lr0 = Automaton::lr0(self.reduced(), budget)?;
        let automaton = match kind {
            LrKind::Slr1 | LrKind::Lalr1 => lr0,
            LrKind::Lr1 => lr0.canonical(budget)?,
            LrKind::MinimalLr1 => lr0.split(budget)?,
        };
        let lookaheads = if kind == LrKind::Slr1 {
            automaton.slr_lookaheads(budget)?
        } else {
            automaton.lalr_lookaheads(budget)?
        };
        Ok(Table::new(automaton, lookaheads, &self.precedence()))
    }
}
