//! A machine as a table and a diagram.

use rustc_hash::FxHashMap;
use sentential_render::prose::counted;
use sentential_render::{Block, Graph, Page, Shape, Table};
use sentential_syntax::CharClass;
use sentential_theory::machine::Kind;
use sentential_theory::{StateId, Terminal};

use crate::model::machine::named::NamedMachine;

/// The most rows in a table.
const MAX_ROWS: usize = 2000;

impl NamedMachine {
    /// The state diagram and the table of moves.
    pub fn page(&self, centre: Option<StateId>) -> Page {
        let node = |(name, &accepts): (&String, &bool)| {
            (name.clone(), if accepts { Shape::Accepting } else { Shape::State })
        };
        let mut graph = Graph {
            nodes: self.states.iter().zip(self.machine.accepting.iter()).map(node).collect(),
            starts: self.machine.starts.iter().map(|start| start.index()).collect(),
            ..Graph::default()
        };
        for step in self.machine.moves.iter() {
            graph.connect(step.from.index(), step.to.index(), Some(self.effect(step)));
        }
        if self.machine.kind == Kind::Finite {
            for labels in graph.edges.values_mut() {
                if let Some(class) = self.as_one_class(labels) {
                    *labels = vec![class.to_string()];
                }
            }
        }
        let mut page = graph.page(centre.unwrap_or(self.machine.starts[0]).index());
        let table = self.table_within(Table::MAX_CELLS);
        let shown = table.rows.len();
        let (all, noun) = match self.machine.kind {
            Kind::Finite => (self.states.len(), "state"),
            _ => (self.machine.moves.len(), "move"),
        };
        page.0.insert(1, Block::Table(table));
        if shown < all {
            page.text(format!("The table has the first {shown} of {}.", counted(all, noun)));
        }
        page
    }

    /// The labels of one edge read better as one class, if they are characters and one is a class.
    fn as_one_class(&self, labels: &[String]) -> Option<CharClass> {
        let is_class = |label: &String| label.starts_with('[') && label.len() > 1;
        if labels.len() < 2 || !labels.iter().any(is_class) {
            return None;
        }
        let mut ranges = Vec::new();
        for label in labels {
            let t = self.input.iter().find(|&&t| self.symbol(Some(t)) == *label)?;
            ranges.extend_from_slice(self.letters[t.index()].characters()?.ranges());
        }
        Some(CharClass::new(ranges))
    }

    fn marked_name(&self, state: StateId) -> String {
        format!(
            "{}{} {}",
            if self.machine.starts.contains(&state) { "→" } else { " " },
            if self.machine.accepting[state] { "*" } else { " " },
            self.states[state]
        )
    }

    pub fn table(&self) -> Table {
        self.table_within(usize::MAX)
    }

    fn table_within(&self, cells: usize) -> Table {
        let moves = &self.machine.moves;
        if self.machine.kind != Kind::Finite {
            return Table::new(
                ["State", "Move", "Next"],
                moves.iter().take(MAX_ROWS).map(|step| {
                    [self.marked_name(step.from), self.effect(step), self.states[step.to].clone()]
                }),
            );
        }
        let columns: Vec<Option<Terminal>> = self
            .input
            .iter()
            .map(|&t| Some(t))
            .chain(moves.iter().any(|step| step.read.is_none()).then_some(None))
            .collect();
        let row = |(state, indexes): (StateId, &Vec<usize>)| {
            let mut targets: FxHashMap<_, Vec<&str>> = FxHashMap::default();
            for step in indexes.iter().map(|&i| &moves[i]) {
                targets.entry(step.read).or_default().push(&self.states[step.to]);
            }
            let cell =
                |read: &Option<Terminal>| match targets.get(read).map_or(&[][..], Vec::as_slice) {
                    [] => "-".to_owned(),
                    [only] => (*only).to_owned(),
                    several => format!("{{{}}}", several.join(", ")),
                };
            [self.marked_name(state)].into_iter().chain(columns.iter().map(cell)).collect()
        };
        let most = (cells / columns.len().max(1)).clamp(1, MAX_ROWS);
        let rows = self.machine.moves_by_state().entries().take(most).map(row).collect();
        Table {
            header: [String::new()]
                .into_iter()
                .chain(columns.iter().map(|&t| self.symbol(t)))
                .collect(),
            rows,
            marked: Vec::new(),
        }
    }
}
