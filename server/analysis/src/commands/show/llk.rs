//! The LL(k) table.

use std::collections::{BTreeMap, BTreeSet};

use sentential_render::{Page, Table};
use sentential_theory::lookahead::{LlRow, MAX_K, ll_rows};
use sentential_theory::{Nonterminal, ProductionId, Symbol, Terminal};

use super::tables::{fits, push_row, with_conflicts};
use crate::model::grammar::tables::TABLE_STEPS;
use crate::model::grammar::view::ContextFree;
use crate::model::refusal::Refusal;

/// For each string of lookaheads, the productions that it predicts.
type Cells<'a> = BTreeMap<&'a [Terminal], BTreeSet<ProductionId>>;

fn add_cells<'a>(cells: &mut Cells<'a>, row: &'a LlRow) {
    for (id, strings) in &row.predictions {
        for string in strings {
            cells.entry(string).or_default().insert(*id);
        }
    }
}

fn has_conflict(cells: &Cells) -> bool {
    cells.values().any(|ids| ids.len() > 1)
}

impl ContextFree<'_> {
    /// The strong table, with a row for each nonterminal; or one for each of its contexts, if only
    /// that takes the conflicts away.
    pub fn llk_table(&self, k: usize) -> Result<Page, Refusal> {
        if !(1..=MAX_K).contains(&k) {
            return Err(Refusal::Limit(format!("the lookahead must be from 1 to {MAX_K}")));
        }
        let all = ll_rows(self.reduced(), k, &mut self.input.budget(TABLE_STEPS))?;
        let mut strong: BTreeMap<Nonterminal, Cells> = BTreeMap::new();
        let mut exact = Vec::new();
        for row in &all {
            add_cells(strong.entry(row.head).or_default(), row);
            let mut cells = Cells::new();
            add_cells(&mut cells, row);
            exact.push((row, cells));
        }
        let label = |n: Nonterminal| self.model.label(Symbol::N(n)).to_owned();
        let needs_contexts = strong.values().any(has_conflict)
            && !exact.iter().any(|(_, cells)| has_conflict(cells));
        let rows: Vec<(String, Cells)> = if needs_contexts {
            let named = |(row, cells): (&LlRow, _)| {
                let context: Vec<String> =
                    row.context.iter().map(|s| self.lookahead_string(s, k)).collect();
                (format!("{} before {{ {} }}", label(row.head), context.join(", ")), cells)
            };
            exact.into_iter().map(named).collect()
        } else {
            strong.into_iter().map(|(n, cells)| (label(n), cells)).collect()
        };
        let columns: BTreeSet<&[Terminal]> =
            rows.iter().flat_map(|(_, cells)| cells.keys().copied()).collect();
        fits(rows.len(), columns.len())?;
        let mut table = Table { header: vec![String::new()], ..Table::default() };
        table.header.extend(columns.iter().map(|string| self.lookahead_string(string, k)));
        for (name, cells) in rows {
            let cell = |string| {
                let ids = cells.get(string).into_iter().flatten();
                ids.map(|&id| self.phrase(&self.grammar[id].body)).collect()
            };
            push_row(&mut table, name, columns.iter().map(cell), " | ");
        }
        let mut page = with_conflicts(table, &format!("LL({k})"));
        if needs_contexts {
            page.text(format!(
                "This is LL({k}), but not strong LL({k}): a nonterminal needs a row for each set of \
                 strings that can come after it."
            ));
        }
        Ok(page)
    }

    fn lookahead_string(&self, string: &[Terminal], k: usize) -> String {
        let lookaheads = string.iter().map(|&t| Some(t)).chain((string.len() < k).then_some(None));
        lookaheads.map(|lookahead| self.column_label(lookahead)).collect::<Vec<_>>().join(" ")
    }
}
