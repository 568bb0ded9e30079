//! From the syntax of an `.automaton` file to its machine, filling in what the file leaves unsaid.

use indexmap::{IndexMap, IndexSet};
use sentential_syntax::Span;
use sentential_syntax::ast::{self, Argument, Direction, DirectiveKind, File, Item, Name};
use sentential_theory::machine::{Kind, Machine, Move, TapeAction};
use sentential_theory::{PerState, StateId, Terminal};

use super::automaton::{Automaton, StatePlace};
use super::input::guess;
use super::named::NamedMachine;
use crate::model::alphabet::Letter;
use crate::model::settings::{Requirement, Settings};

const BLANKS: [&str; 5] = ["_", "␣", "□", "⊔", "B"];

/// `None` if the file names no state. States and symbols are numbered by their first use.
pub(crate) fn read_automaton(file: &File, settings: &Settings) -> Option<Automaton> {
    let syntax = file.machine.as_ref()?;
    let mut lowerer = MachineLowerer {
        file,
        syntax,
        states: states_of(file),
        symbols: IndexSet::new(),
        moves: IndexMap::new(),
        foreign: IndexMap::new(),
    };
    if lowerer.states.is_empty() {
        return None;
    }
    let mut starts = lowerer.marked(DirectiveKind::Start, &syntax.starts);
    if let Some(start) = settings.start.as_deref().and_then(|name| lowerer.state(name)) {
        starts = vec![start];
    } else if starts.is_empty() {
        starts.push(StateId::FIRST);
    }
    let mut accepting = PerState::filled(false, lowerer.states.len());
    for state in lowerer.marked(DirectiveKind::Final, &syntax.finals) {
        accepting[state] = true;
    }

    let declared = lowerer.symbols(arguments(file, DirectiveKind::Alphabet).map(|(text, _)| text));
    let mut read = lowerer.symbols(syntax.symbols.iter().map(|&name| &file.names[name]));
    for step in &syntax.moves {
        lowerer.add_move(step, &declared);
    }
    read.extend(lowerer.moves.keys().filter_map(|step| step.read));
    let kind = lowerer.kind(settings, &starts, accepting.contains(&true));

    let MachineLowerer { states, symbols, moves, foreign, .. } = lowerer;
    let (moves, move_spans) = moves.into_iter().unzip();
    let machine = Machine { kind, symbol_count: symbols.len(), starts, accepting, moves };
    let input = match kind {
        _ if !declared.is_empty() => Vec::from_iter(declared),
        Kind::Turing { blank, .. } => guess(&machine, blank, &symbols),
        _ => Vec::from_iter(read),
    };
    let mut letters: Vec<Letter> = symbols
        .iter()
        .map(|&text| Letter { label: text.to_owned(), ..Letter::token(text) })
        .collect();
    if let Some((name, class)) = &syntax.others
        && let Some(index) = symbols.get_index_of(&file.names[*name])
    {
        letters[index] = Letter::of_class(class);
    }
    let names = states.keys().map(|&name| name.to_owned()).collect();
    Some(Automaton {
        named: NamedMachine { machine, states: names, letters, input },
        places: states.into_values().collect(),
        move_spans,
        is_table: syntax.is_table,
        foreign,
    })
}

/// The arguments of all directives of a kind, without the braces of a set that is no state.
fn arguments(file: &File, kind: DirectiveKind) -> impl Iterator<Item = (&str, Span)> {
    let all = file.directives_of(kind).flat_map(|directive| &directive.arguments);
    all.map(|Argument { span, text, quoted }| {
        let is_whole = *quoted || (text.len() > 2 && file.names.get(text).is_some());
        (if is_whole { text } else { text.trim_matches(['{', '}']) }, *span)
    })
}

/// Those with a line come first, then those in moves, and then those that only a directive names.
fn states_of(file: &File) -> IndexMap<&str, StatePlace> {
    let named = |item: &Item| Some((&file.names[item.nonterminal()?], item.span));
    let mut states = IndexMap::new();
    for (name, span) in file.rules.iter().flat_map(|rule| &rule.head).filter_map(named) {
        states.entry(name).or_insert(StatePlace { span, has_line: true, is_target: false });
    }
    // The tuple's line is all that a rejecting state needs.
    let rejecting = file.machine.as_ref().and_then(|machine| Some(&file.names[machine.rejecting?]));
    let marked = arguments(file, DirectiveKind::Start).chain(arguments(file, DirectiveKind::Final));
    for (name, span) in
        file.items().filter_map(named).chain(marked).filter(|(name, _)| !name.is_empty())
    {
        let has_line = rejecting == Some(name);
        states.entry(name).or_insert(StatePlace { span, has_line, is_target: false });
    }
    states
}

struct MachineLowerer<'a> {
    file: &'a File,
    syntax: &'a ast::Machine,
    states: IndexMap<&'a str, StatePlace>,
    symbols: IndexSet<&'a str>,
    /// A repeated move counts once, and has the span of the first.
    moves: IndexMap<Move, Span>,
    foreign: IndexMap<Terminal, Span>,
}

impl<'a> MachineLowerer<'a> {
    fn state(&self, name: &str) -> Option<StateId> {
        self.states.get_index_of(name).map(StateId::new)
    }

    fn symbol(&mut self, text: &'a str) -> Terminal {
        Terminal::new(self.symbols.insert_full(text).0)
    }

    fn symbols(&mut self, texts: impl Iterator<Item = &'a str>) -> IndexSet<Terminal> {
        let mut symbols = IndexSet::new();
        for text in texts.filter(|text| !text.is_empty()) {
            symbols.insert(self.symbol(text));
        }
        symbols
    }

    /// The states that a directive names, or that a table marks.
    fn marked(&self, kind: DirectiveKind, in_table: &[Name]) -> Vec<StateId> {
        let names = arguments(self.file, kind)
            .map(|(name, _)| name)
            .chain(in_table.iter().map(|&name| &self.file.names[name]));
        let states: IndexSet<StateId> = names.filter_map(|name| self.state(name)).collect();
        Vec::from_iter(states)
    }

    fn add_move(&mut self, step: &ast::Move, declared: &IndexSet<Terminal>) {
        let names = &self.file.names;
        let [from, to] =
            [step.from, step.to].map(|name| self.state(&names[name]).unwrap_or_default());
        self.states[to.index()].is_target = true;
        let read = step.read.map(|name| self.symbol(&names[name]));
        let pop = step.pop.map(|name| self.symbol(&names[name]));
        // A Turing machine reads its own marks too.
        let must_be_declared = !declared.is_empty() && self.syntax.kind != ast::Kind::Turing;
        if let Some(t) = read.filter(|t| must_be_declared && !declared.contains(t)) {
            self.foreign.entry(t).or_insert(step.span);
            return;
        }
        let write = step.write.iter().map(|&name| self.symbol(&names[name])).collect();
        let mut other_tapes = Vec::new();
        for tape in &step.other_tapes {
            let [read, write] = [tape.read, tape.write].map(|name| self.symbol(&names[name]));
            other_tapes.push(TapeAction { read, write, shift: shift(tape.direction) });
        }
        let shift = shift(step.direction);
        self.moves
            .entry(Move { from, to, read, pop, write, shift, other_tapes })
            .or_insert(step.span);
    }

    fn kind(&mut self, settings: &Settings, starts: &[StateId], has_finals: bool) -> Kind {
        let file = self.file;
        let setting = |kind| arguments(file, kind).next().map(|(text, _)| text);
        if self.syntax.kind == ast::Kind::Turing {
            let usual = BLANKS.into_iter().find(|blank| file.names.get(blank).is_some());
            let blank = self.symbol(setting(DirectiveKind::Blank).or(usual).unwrap_or("_"));
            let bounded = settings.require.contains(&Requirement::LinearBounded)
                || arguments(file, DirectiveKind::Require)
                    .any(|(text, _)| text == "linear-bounded");
            return Kind::Turing { blank, bounded };
        }
        let acceptance = setting(DirectiveKind::Acceptance);
        let bottom = match setting(DirectiveKind::Bottom) {
            Some(text) => Some(self.symbol(text)),
            None if self.syntax.kind == ast::Kind::Finite && acceptance.is_none() => {
                return Kind::Finite;
            }
            // A machine that can only begin by popping must start with that symbol on its stack.
            None => {
                let first_moves = self.moves.keys().filter(|step| starts.contains(&step.from));
                let popped: Option<Vec<Terminal>> = first_moves.map(|step| step.pop).collect();
                popped.and_then(|popped| popped.first().copied())
            }
        };
        Kind::Pushdown {
            bottom,
            by_empty_stack: acceptance.map_or(!has_finals, |word| word == "empty-stack"),
        }
    }
}

fn shift(direction: Direction) -> i8 {
    match direction {
        Direction::Left => -1,
        Direction::Stay => 0,
        Direction::Right => 1,
    }
}
