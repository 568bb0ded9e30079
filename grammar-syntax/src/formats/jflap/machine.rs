//! The states and transitions of a `.jff` file.

use indexmap::IndexSet;
use roxmltree::Node;

use super::xml::{ALPHABET_COMMENT, Fault, elements, fault, field};
use crate::ast::machine::{Direction, Kind};
use crate::plain::{Memory, PlainMachine, PlainMove, StateIndex, SymbolIndex};

const BLANK: char = '□';

pub(super) fn read_machine(root: Node, kind: Kind) -> Result<PlainMachine, Fault> {
    let states: Vec<Node> = elements(root, "state").chain(elements(root, "block")).collect();
    let ids: IndexSet<&str> = states.iter().filter_map(|node| node.attribute("id")).collect();
    if ids.len() != states.len() {
        return fault(
            root,
            "each state needs an `id` of its own; building blocks are not supported",
        );
    }
    let name =
        |(node, id): (&Node, &&str)| node.attribute("name").map_or(format!("q{id}"), str::to_owned);
    let names = states.iter().zip(&ids).map(name).collect();
    let mut builder = MachineBuilder { ids, names, symbols: IndexSet::new(), moves: Vec::new() };
    for transition in elements(root, "transition") {
        builder.transition(transition, kind)?;
    }

    let is_marked = |state: StateIndex, mark: &str| {
        states.get(state).is_some_and(|node| node.children().any(|child| child.has_tag_name(mark)))
    };
    let accepting: Vec<bool> =
        (0..builder.names.len()).map(|state| is_marked(state, "final")).collect();
    let starts: Vec<StateIndex> =
        (0..states.len()).filter(|&state| is_marked(state, "initial")).collect();
    if starts.is_empty() {
        return fault(root, "no state is marked `<initial/>`");
    }
    let memory = match kind {
        Kind::Finite => Memory::None,
        Kind::Pushdown => Memory::Stack {
            bottom: Some(builder.symbol('Z')),
            by_empty_stack: !accepting.contains(&true),
        },
        Kind::Turing => Memory::Tape { blank: builder.symbol(BLANK), bounded: false },
    };
    let input = if kind == Kind::Turing { builder.turing_input(root) } else { Vec::new() };
    let symbols = builder.symbols.iter().map(char::to_string).collect();
    Ok(PlainMachine {
        memory,
        states: builder.names,
        starts,
        accepting,
        symbols,
        input,
        moves: builder.moves,
    })
}

struct MachineBuilder<'a> {
    ids: IndexSet<&'a str>,
    names: Vec<String>,
    symbols: IndexSet<char>,
    moves: Vec<PlainMove>,
}

impl MachineBuilder<'_> {
    fn symbol(&mut self, c: char) -> SymbolIndex {
        self.symbols.insert_full(c).0
    }

    fn state(&self, transition: Node, end: &str) -> Result<StateIndex, Fault> {
        let id = field(transition, end)?;
        match self.ids.get_index_of(id.trim()) {
            Some(state) => Ok(state),
            None => fault(transition, &format!("no state has the id `{id}`")),
        }
    }

    fn transition(&mut self, node: Node, kind: Kind) -> Result<(), Fault> {
        let from = self.state(node, "from")?;
        let to = self.state(node, "to")?;
        let read = field(node, "read")?;
        match kind {
            Kind::Finite => self.chain(from, to, read, "", ""),
            Kind::Pushdown => self.chain(from, to, read, field(node, "pop")?, field(node, "push")?),
            Kind::Turing => {
                let direction = match field(node, "move") {
                    Ok("L") => Direction::Left,
                    Ok("R") => Direction::Right,
                    Ok("S") => Direction::Stay,
                    _ => return fault(node, "expected a `<move>` of L, R or S"),
                };
                let read = Some(self.tape_symbol(node, read)?);
                let write = vec![self.tape_symbol(node, field(node, "write")?)?];
                self.moves.push(PlainMove { from, to, read, pop: None, write, direction });
            }
        }
        Ok(())
    }

    fn tape_symbol(&mut self, node: Node, text: &str) -> Result<SymbolIndex, Fault> {
        match text.parse() {
            _ if text.is_empty() => Ok(self.symbol(BLANK)),
            Ok(c) if c != '~' && c != '!' => Ok(self.symbol(c)),
            _ => fault(node, "expected one symbol; JFLAP's `~` and `!` are not supported"),
        }
    }

    /// JFLAP lets one move read and pop several symbols, which takes states in between here.
    fn chain(&mut self, mut from: StateIndex, last: StateIndex, read: &str, pop: &str, push: &str) {
        let count = read.chars().count().max(pop.chars().count()).max(1);
        let mut read = read.chars();
        let mut pop = pop.chars();
        for number in 1..=count {
            let mut to = last;
            let mut write = Vec::new();
            if number < count {
                to = self.names.len();
                self.names.push("via".to_owned());
            } else {
                for c in push.chars() {
                    write.push(self.symbol(c));
                }
            }
            let read = read.next().map(|c| self.symbol(c));
            let pop = pop.next().map(|c| self.symbol(c));
            self.moves.push(PlainMove { from, to, read, pop, write, direction: Direction::Stay });
            from = to;
        }
    }

    /// JFLAP takes any symbol as input. Only a file of our own making says that fewer are meant.
    fn turing_input(&mut self, root: Node) -> Vec<SymbolIndex> {
        let mut comments =
            root.descendants().filter(Node::is_comment).filter_map(|node| node.text());
        let Some(spaced) = comments.find_map(|text| text.strip_prefix(ALPHABET_COMMENT)) else {
            return (0..self.symbols.len())
                .filter(|&symbol| self.symbols[symbol] != BLANK)
                .collect();
        };
        let mut input = Vec::new();
        for c in spaced.chars().step_by(2) {
            input.push(self.symbol(c));
        }
        input
    }
}
