//! The parsers' tables.

use sentential_render::prose::{code, counted, number};
use sentential_render::{Block, Page, Table};
use sentential_theory::trace::Action;
use sentential_theory::{Lookahead, Nonterminal, ProductionId, Symbol, ll1};

use crate::model::grammar::lr_kind::LrKind;
use crate::model::grammar::model::Role;
use crate::model::grammar::view::ContextFree;
use crate::model::refusal::Refusal;

impl ContextFree<'_> {
    /// The terminals that some useful rule has, and the end of input.
    fn columns(&self) -> Vec<Lookahead> {
        let used = self
            .reduced()
            .productions()
            .flat_map(|(_, production)| &production.body)
            .filter_map(|symbol| symbol.terminal());
        used.map(Some).chain([None]).collect::<sentential_theory::TerminalSet>().iter().collect()
    }

    pub(super) fn column_label(&self, lookahead: Lookahead) -> String {
        lookahead.map_or("$".to_owned(), |t| {
            if self.letter(t).label == "$" {
                "\"$\"".to_owned()
            } else {
                self.letter(t).label.clone()
            }
        })
    }

    pub fn production_text(&self, id: ProductionId) -> String {
        format!(
            "{} {} {}",
            self.model.label(Symbol::N(self.grammar[id].head)),
            self.file.style.arrow,
            self.phrase(&self.grammar[id].body)
        )
    }

    /// The rows of these nonterminals and of the operators in their rules.
    pub fn ll1_table(&self, wanted: &[Nonterminal]) -> Result<Page, Refusal> {
        let grammar = self.reduced();
        let sets = self.reduced_sets();
        let mut columns = self.columns();
        let wanted: rustc_hash::FxHashSet<_> = wanted.iter().collect();
        let is_shown = |n: &Nonterminal| {
            !grammar.alternatives(*n).is_empty()
                && wanted.contains(&self.model.nonterminals[*n].owner)
                && self.model.nonterminals[*n].role != Role::Class
        };
        let rows: Vec<Vec<_>> = grammar
            .nonterminals()
            .filter(is_shown)
            .map(|n| {
                grammar
                    .alternatives(n)
                    .iter()
                    .map(|&id| (id, ll1::predict(grammar, &sets.first, &sets.follow, id)))
                    .collect()
            })
            .collect();
        fits(rows.iter().map(Vec::len).sum::<usize>() / 4, columns.len())?;
        columns.retain(|&t| rows.iter().flatten().any(|(_, set)| set.contains(t)));
        let mut table = Table {
            header: [String::new()]
                .into_iter()
                .chain(columns.iter().map(|&t| self.column_label(t)))
                .collect(),
            ..Table::default()
        };
        for alternatives in &rows {
            let cells = columns.iter().map(|&t| {
                alternatives
                    .iter()
                    .filter(|(_, set)| set.contains(t))
                    .map(|&(id, _)| self.phrase(&grammar[id].body))
                    .collect()
            });
            push_row(
                &mut table,
                self.model.label(Symbol::N(grammar[alternatives[0].0].head)).to_owned(),
                cells,
                " | ",
            );
        }
        Ok(with_conflicts(table, "LL(1)"))
    }

    /// For a grammar that is typed with the rule `S' → S` that books add.
    pub(super) fn remark_on_augmenting(&self, page: &mut Page) {
        let start = self.model.start;
        if let &[id] = self.grammar.alternatives(start)
            && let [old] = self.grammar[id].body[..]
            && self.model.label(Symbol::N(start)).strip_suffix(['\'', '′'])
                == Some(self.model.label(old))
        {
            page.text(format!(
                "Every grammar gets a new start rule here. For the states of the books, leave out your own {}.",
                code(self.production_text(id))
            ));
        }
    }

    pub fn lr_table(&self, kind: LrKind) -> Result<Page, Refusal> {
        let lr = self.table(kind)?;
        let states = &lr.automaton.states;
        let columns = self.columns();
        let heads: Vec<Nonterminal> = self
            .reduced()
            .nonterminals()
            .filter(|&n| !self.reduced().alternatives(n).is_empty())
            .collect();
        fits(states.len(), columns.len() + heads.len())?;
        let labels = columns
            .iter()
            .map(|&t| self.column_label(t))
            .chain(heads.iter().map(|&n| self.model.label(Symbol::N(n)).to_owned()));
        let mut table = Table {
            header: ["State".to_owned()].into_iter().chain(labels).collect(),
            ..Table::default()
        };
        let short = |action| match action {
            Action::Shift(state) => format!("s{state}"),
            Action::Reduce(id) => format!("r{}", ProductionId::index(id) + 1),
            _ => "acc".to_owned(),
        };
        for (index, state) in states.entries() {
            let actions =
                columns.iter().map(|&t| lr.actions(index, t).into_iter().map(short).collect());
            push_row(
                &mut table,
                index.to_string(),
                actions.chain(
                    heads.iter().map(|&n| {
                        Vec::from_iter(state.goto(Symbol::N(n)).map(|to| to.to_string()))
                    }),
                ),
                "/",
            );
        }
        let mut ids: Vec<_> = self.reduced().productions().map(|(id, _)| id).collect();
        ids.sort_unstable();
        let needs_end_marker = kind == LrKind::Lr0
            && table.marked.is_empty()
            && !self.has_precedence()
            && !lr.automaton.is_lr0();
        let mut page = with_conflicts(table, kind.name());
        self.remark_on_augmenting(&mut page);
        if needs_end_marker {
            page.text(
                "The table has no conflict, as it accepts only at `$`. Without such an end marker, \
                 the grammar is not LR(0).",
            );
        }
        page.add(Block::Code(
            ids.iter()
                .map(|&id| format!("r{}: {}\n", id.index() + 1, self.production_text(id)))
                .collect(),
        ));
        Ok(page)
    }
}

pub(super) fn fits(rows: usize, columns: usize) -> Result<(), Refusal> {
    if rows * columns > Table::MAX_CELLS {
        Err(Refusal::Limit(format!(
            "the table is larger than the limit of {} cells",
            number(Table::MAX_CELLS as u64)
        )))
    } else {
        Ok(())
    }
}

pub(super) fn push_row(
    table: &mut Table,
    label: String,
    cells: impl Iterator<Item = Vec<String>>,
    separator: &str,
) {
    let mut row = vec![label];
    for entries in cells {
        if entries.len() > 1 {
            table.marked.push((table.rows.len(), row.len()));
        }
        row.push(entries.join(separator));
    }
    table.rows.push(row);
}

pub(super) fn with_conflicts(table: Table, class: &str) -> Page {
    let remark = (!table.marked.is_empty()).then(|| {
        Block::Text(
            format!(
                "This is not {class}: there is a conflict in {}.",
                counted(table.marked.len(), "cell")
            )
            .into(),
        )
    });
    Page([Block::Table(table)].into_iter().chain(remark).collect())
}
