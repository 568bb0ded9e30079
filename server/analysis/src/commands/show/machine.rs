//! A machine as a file, a table and a diagram.

use indexmap::IndexMap;
use rustc_hash::{FxHashMap, FxHashSet};
use sentential_render::prose::counted;
use sentential_render::{Block, Graph, Page, Shape, Table};
use sentential_syntax::{CharClass, quote};
use sentential_theory::Terminal;
use sentential_theory::machine::{Kind, Move};

use crate::model::machine::named::Named;
use crate::model::names::distinct_words;
use crate::model::refusal::Refusal;

/// The most characters that a class is spelled out into, and the most rows in a table.
const MAX_MEMBERS: usize = 300;
const MAX_ROWS: usize = 2000;

impl Named {
    fn symbol(&self, t: Option<Terminal>) -> String {
        let Some(letter) = t.map(|t| &self.letters[t.index()]) else { return "ε".to_owned() };
        if letter.class.is_some() {
            letter.label.clone()
        } else {
            self.alphabet().spell(&[&letter.text], false)
        }
    }

    /// What a move does besides changing state, as a diagram's label.
    pub fn effect(&self, own: &Move) -> String {
        let written = self.alphabet().sentence(&own.write);
        match self.machine.kind {
            Kind::Finite => self.symbol(own.read),
            Kind::Pushdown { .. } => {
                format!("{}, {} → {written}", self.symbol(own.read), self.symbol(own.pop))
            }
            Kind::Turing { .. } => {
                format!("{} → {written}, {}", self.symbol(own.read), heading(own))
            }
        }
    }

    /// The state diagram and the table of moves.
    pub fn page(&self, centre: Option<usize>) -> Page {
        let node = |(name, &accepts): (&String, &bool)| {
            (name.clone(), if accepts { Shape::Accepting } else { Shape::State })
        };
        let mut graph = Graph {
            nodes: self.states.iter().zip(&self.machine.accepting).map(node).collect(),
            starts: self.machine.starts.clone(),
            ..Graph::default()
        };
        self.machine
            .moves
            .iter()
            .for_each(|own| graph.connect(own.from, own.to, Some(self.effect(own))));
        // Several characters on one edge read better as one class.
        for labels in graph.edges.values_mut().filter(|labels| {
            self.machine.kind == Kind::Finite
                && labels.len() > 1
                && labels.iter().any(|label| label.starts_with('[') && label.len() > 1)
        }) {
            let members = labels.iter().map(|label| {
                self.input
                    .iter()
                    .find(|&&t| self.symbol(Some(t)) == *label)
                    .and_then(|t| self.letters[t.index()].characters())
            });
            if let Some(classes) = members.collect::<Option<Vec<_>>>() {
                *labels = vec![
                    CharClass::new(classes.iter().flat_map(|class| class.ranges().to_vec()))
                        .to_string(),
                ];
            }
        }
        let mut page = graph.page(centre.unwrap_or(self.machine.starts[0]));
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

    fn marked_name(&self, state: usize) -> String {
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
                moves.iter().take(MAX_ROWS).map(|own| {
                    [self.marked_name(own.from), self.effect(own), self.states[own.to].clone()]
                }),
            );
        }
        let columns: Vec<Option<Terminal>> = self
            .input
            .iter()
            .map(|&t| Some(t))
            .chain(moves.iter().any(|own| own.read.is_none()).then_some(None))
            .collect();
        let row = |(state, own): (usize, Vec<usize>)| {
            let mut targets: FxHashMap<_, Vec<&str>> = FxHashMap::default();
            for own in own.iter().map(|&i| &moves[i]) {
                targets.entry(own.read).or_default().push(&self.states[own.to]);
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
        let rows =
            self.machine.moves_by_state().into_iter().enumerate().take(most).map(row).collect();
        Table {
            header: [String::new()]
                .into_iter()
                .chain(columns.iter().map(|&t| self.symbol(t)))
                .collect(),
            rows,
            marked: Vec::new(),
        }
    }

    /// The texts that a symbol stands for: one, or a class's members.
    pub fn members(&self, t: Terminal) -> Result<Vec<String>, Refusal> {
        let letter = &self.letters[t.index()];
        let Some(class) = &letter.class else { return Ok(vec![letter.text.clone()]) };
        let members: Vec<String> = class.chars().take(MAX_MEMBERS + 1).map(String::from).collect();
        match members.len() > MAX_MEMBERS {
            true => Refusal::because(format!(
                "a machine names each symbol, and `{}` has more than the limit of {MAX_MEMBERS}; \
                 narrow it, as `%alphabet` does in an .rx file",
                letter.label
            )),
            false => Ok(members),
        }
    }

    /// The text of an `.automaton` file.
    pub fn text(&self) -> Result<String, Refusal> {
        let (machine, states) = (&self.machine, distinct_words(&self.states, []));
        // A word that nothing pops would be split into its characters.
        let popped: FxHashSet<&str> = machine
            .moves
            .iter()
            .filter_map(|own| own.pop)
            .map(|t| self.letters[t.index()].text.as_str())
            .collect();
        let spell = |text: &str, is_pushed: bool| {
            let is_word = text.chars().all(|c| c.is_alphanumeric() || c == '_')
                && !text.contains(['ε', 'ϵ', 'λ'])
                && !["eps", "epsilon", "lambda"].contains(&text);
            let is_safe =
                is_word && (!is_pushed || text.chars().count() == 1 || popped.contains(text));
            if is_safe || ["+", "*", "$", "/", "!", "[", "]"].contains(&text) {
                text.to_owned()
            } else {
                quote(text, '"')
            }
        };
        let one = |t: Option<Terminal>, is_pushed| {
            t.map_or("ε".to_owned(), |t| spell(&self.letters[t.index()].text, is_pushed))
        };
        let list = |all: &mut dyn Iterator<Item = String>| {
            all.map(|word| format!(" {word}")).collect::<String>()
        };
        let mut lines = vec![format!(
            "%start{}",
            list(&mut machine.starts.iter().map(|&state| states[state].clone()))
        )];
        lines.extend(machine.accepting.contains(&true).then(|| {
            format!(
                "%final{}",
                list(
                    &mut (0..states.len())
                        .filter(|&state| machine.accepting[state])
                        .map(|state| states[state].clone())
                )
            )
        }));
        match machine.kind {
            Kind::Finite => {}
            Kind::Pushdown { bottom, by_empty_stack } => {
                lines.extend(bottom.map(|t| format!("%bottom {}", one(Some(t), false))));
                lines.push(format!(
                    "%acceptance {}",
                    if by_empty_stack { "empty-stack" } else { "final-state" }
                ));
            }
            Kind::Turing { blank, bounded } => {
                lines.push(format!("%blank {}", one(Some(blank), false)));
                lines.extend((!self.input.is_empty()).then(|| {
                    format!(
                        "%alphabet{}",
                        list(&mut self.input.iter().map(|&t| one(Some(t), false)))
                    )
                }));
                lines.extend(bounded.then(|| "%require linear-bounded".to_owned()));
            }
        }
        let mut groups: IndexMap<String, Vec<String>> = IndexMap::new();
        for own in &machine.moves {
            let pushed = if own.write.is_empty() {
                "ε".to_owned()
            } else {
                own.write.iter().map(|&t| one(Some(t), true)).collect::<Vec<_>>().join(" ")
            };
            let (top, target) = match machine.kind {
                Kind::Finite => (String::new(), states[own.to].clone()),
                Kind::Pushdown { .. } => (
                    format!(", {}", one(own.pop, false)),
                    format!("({}, {pushed})", states[own.to]),
                ),
                Kind::Turing { .. } => (
                    String::new(),
                    format!(
                        "({}, {}, {})",
                        states[own.to],
                        one(own.write.first().copied(), false),
                        heading(own)
                    ),
                ),
            };
            for read in own.read.map_or(Ok(vec!["ε".to_owned()]), |t| {
                self.members(t).map(|texts| texts.iter().map(|text| spell(text, false)).collect())
            })? {
                groups
                    .entry(format!("δ({}, {read}{top})", states[own.from]))
                    .or_default()
                    .push(target.clone());
            }
        }
        lines.push(String::new());
        lines.extend(groups.iter().map(|(left, targets)| {
            if let [only] = &targets[..] {
                format!("{left} = {only}")
            } else {
                format!("{left} = {{{}}}", targets.join(", "))
            }
        }));
        Ok(lines.join("\n") + "\n")
    }
}

pub(crate) fn heading(own: &Move) -> &'static str {
    ["L", "S", "R"][(own.shift + 1) as usize]
}
