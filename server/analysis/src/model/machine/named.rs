//! A machine with the user's names for its states and symbols.

use std::collections::BTreeSet;

use rustc_hash::FxHashMap;
use sentential_syntax::Format;
use sentential_syntax::ast::{Direction, FileKind};
use sentential_syntax::plain::{Memory, Plain, PlainMachine, PlainMove};
use sentential_theory::finite::Nfa;
use sentential_theory::machine::{Kind, Machine, Move};
use sentential_theory::{PerState, StateId, Terminal};

use crate::model::alphabet::{Alphabet, Letter};
use crate::model::refusal::Refusal;

/// The most states for which the working is shown.
pub(crate) const MAX_EXPLAINED: usize = 80;

pub(crate) fn too_many_to_explain() -> Refusal {
    Refusal::Limit(format!("the steps are shown only up to the limit of {MAX_EXPLAINED} states"))
}

#[derive(Clone, Debug)]
pub(crate) struct NamedMachine {
    pub machine: Machine,
    pub states: PerState<String>,
    /// Every symbol, of the input and of the stack or tape.
    pub letters: Vec<Letter>,
    pub input: Vec<Terminal>,
}

impl NamedMachine {
    pub fn alphabet(&self) -> Alphabet<'_> {
        Alphabet { letters: &self.letters, characters: false, glued: true, quote: '"' }
    }

    /// A finite automaton over these letters, with states `q0`, `q1` and so on.
    pub fn finite(nfa: &Nfa, letters: &[Letter]) -> NamedMachine {
        let machine = Machine::of_nfa(nfa, letters.len());
        let read: BTreeSet<Terminal> = machine.moves.iter().filter_map(|step| step.read).collect();
        NamedMachine {
            states: nfa.edges.ids().map(|state| format!("q{state}")).collect(),
            machine,
            letters: letters.to_vec(),
            input: Vec::from_iter(read),
        }
    }

    /// Another finite automaton over the same input.
    pub fn with_nfa(&self, nfa: &Nfa, states: PerState<String>) -> NamedMachine {
        let machine = Machine::of_nfa(nfa, self.letters.len());
        NamedMachine { machine, states, letters: self.letters.clone(), input: self.input.clone() }
    }

    /// The same finite automaton with no letters but those of its input.
    pub fn over_its_input(mut self) -> NamedMachine {
        let places: FxHashMap<Terminal, usize> = self.input.iter().copied().zip(0..).collect();
        for t in self.machine.moves.iter_mut().filter_map(|step| step.read.as_mut()) {
            *t = Terminal::new(places[t]);
        }
        self.letters = self.input.iter().map(|t| self.letters[t.index()].clone()).collect();
        self.input = (0..self.letters.len()).map(Terminal::new).collect();
        self.machine.symbol_count = self.letters.len();
        self
    }

    /// The same without the states that do not start, and that no move leaves or enters.
    pub fn without_idle_states(mut self) -> NamedMachine {
        let machine = &mut self.machine;
        let ends = machine.moves.iter().flat_map(|step| [step.from, step.to]);
        let kept = Vec::from_iter(ends.chain(machine.starts.clone()).collect::<BTreeSet<_>>());
        let ends = machine.moves.iter_mut().flat_map(|step| [&mut step.from, &mut step.to]);
        for state in ends.chain(&mut machine.starts) {
            *state = StateId::new(kept.partition_point(|other| other < state));
        }
        machine.accepting = kept.iter().map(|&state| machine.accepting[state]).collect();
        self.states = kept.iter().map(|&state| self.states[state].clone()).collect();
        self
    }

    pub fn is_deterministic(&self) -> bool {
        let is_silent = self.machine.kind == Kind::Finite
            && self.machine.moves.iter().any(|step| step.read.is_none());
        self.machine.starts.len() == 1 && self.machine.clashes().is_empty() && !is_silent
    }

    pub fn is_dfa(&self) -> bool {
        self.machine.kind == Kind::Finite && self.is_deterministic()
    }

    /// Fails if a table of its states would be too large to follow.
    pub fn ensure_small(&self) -> Result<(), Refusal> {
        if self.states.len() > MAX_EXPLAINED {
            return Err(too_many_to_explain());
        }
        Ok(())
    }

    pub fn set_name(&self, states: &[StateId]) -> String {
        let members: Vec<&str> = states.iter().map(|&state| self.states[state].as_str()).collect();
        if members.is_empty() { "∅".to_owned() } else { format!("{{{}}}", members.join(", ")) }
    }

    /// The stem, with as many primes as it takes to be no state's name.
    pub fn fresh_name(&self, stem: &str) -> String {
        let mut name = stem.to_owned();
        while self.states.contains(&name) {
            name.push('\'');
        }
        name
    }

    /// A construction may add two states after the machine's own, to start and to end in.
    pub fn state_name(&self, state: StateId) -> &str {
        match self.states.get(state.index()) {
            Some(name) => name,
            None if state.index() == self.states.len() => "start",
            None => "end",
        }
    }

    pub fn symbol(&self, t: Option<Terminal>) -> String {
        let Some(letter) = t.map(|t| &self.letters[t.index()]) else { return "ε".to_owned() };
        if letter.class.is_some() {
            letter.label.clone()
        } else {
            self.alphabet().spell(&[&letter.text], false)
        }
    }

    /// What a move does besides changing state, as a diagram's label.
    pub fn effect(&self, step: &Move) -> String {
        let written = match step.write[..] {
            [only] => self.symbol(Some(only)),
            _ => self.alphabet().sentence(&step.write),
        };
        match self.machine.kind {
            Kind::Finite => self.symbol(step.read),
            Kind::Pushdown { .. } => {
                format!("{}, {} → {written}", self.symbol(step.read), self.symbol(step.pop))
            }
            Kind::Turing { .. } => {
                let mut text = format!(
                    "{} → {written}, {}",
                    self.symbol(step.read),
                    direction(step.shift).letter()
                );
                for tape in &step.other_tapes {
                    let [read, write] = [tape.read, tape.write].map(|t| self.symbol(Some(t)));
                    text += &format!(" | {read} → {write}, {}", direction(tape.shift).letter());
                }
                text
            }
        }
    }

    /// The text of an `.automaton` file.
    pub fn text(&self) -> Result<String, Refusal> {
        Format::ours(FileKind::Machine).write(&self.plain()?).map_err(Refusal::Unsuitable)
    }

    /// For a format to write. A move on a class becomes one on each of its members.
    pub fn plain(&self) -> Result<Plain, Refusal> {
        let machine = &self.machine;
        if matches!(machine.kind, Kind::Turing { .. })
            && self.letters.iter().any(|letter| letter.class.is_some())
        {
            let why = "this machine reads any character, by JFLAP's `~` or `!`, and a new file must name each";
            return Err(Refusal::Unsuitable(why.to_owned()));
        }
        let mut symbols: Vec<String> =
            self.letters.iter().map(|letter| letter.text.clone()).collect();
        let mut reads: FxHashMap<Terminal, Vec<Option<usize>>> = FxHashMap::default();
        for t in machine.moves.iter().filter_map(|step| step.read) {
            if self.letters[t.index()].class.is_some() && !reads.contains_key(&t) {
                let first = symbols.len();
                symbols.extend(self.members(t)?);
                reads.insert(t, (first..symbols.len()).map(Some).collect());
            }
        }
        let mut moves = Vec::new();
        for step in &machine.moves {
            let itself = vec![step.read.map(Terminal::index)];
            for &read in step.read.and_then(|t| reads.get(&t)).unwrap_or(&itself) {
                moves.push(PlainMove {
                    from: step.from.index(),
                    to: step.to.index(),
                    read,
                    pop: step.pop.map(Terminal::index),
                    write: step.write.iter().map(|t| t.index()).collect(),
                    direction: direction(step.shift),
                    other_tapes: step.other_tapes.iter().map(plain_action).collect(),
                });
            }
        }
        let memory = match machine.kind {
            Kind::Finite => Memory::None,
            Kind::Pushdown { bottom, by_empty_stack } => {
                Memory::Stack { bottom: bottom.map(Terminal::index), by_empty_stack }
            }
            Kind::Turing { blank, bounded } => Memory::Tape { blank: blank.index(), bounded },
        };
        Ok(Plain::Machine(PlainMachine {
            memory,
            states: self.states.to_vec(),
            starts: machine.starts.iter().map(|start| start.index()).collect(),
            accepting: machine.accepting.to_vec(),
            symbols,
            input: self.input.iter().map(|t| t.index()).collect(),
            moves,
        }))
    }

    /// The texts that a symbol stands for: one, or a class's members.
    pub fn members(&self, t: Terminal) -> Result<Vec<String>, Refusal> {
        let letter = &self.letters[t.index()];
        let Some(class) = &letter.class else { return Ok(vec![letter.text.clone()]) };
        let members: Vec<String> = class.chars().take(MAX_MEMBERS + 1).map(String::from).collect();
        if members.len() > MAX_MEMBERS {
            Err(Refusal::Limit(format!(
                "a machine names each symbol, and `{}` has more than the limit of {MAX_MEMBERS}; \
                 narrow it, as `%alphabet` does in an .rx file",
                letter.label
            )))
        } else {
            Ok(members)
        }
    }
}

/// The most characters that a class is spelled out into.
const MAX_MEMBERS: usize = 300;

fn plain_action(
    tape: &sentential_theory::machine::TapeAction,
) -> sentential_syntax::ast::TapeAction<usize> {
    sentential_syntax::ast::TapeAction {
        read: tape.read.index(),
        write: tape.write.index(),
        direction: direction(tape.shift),
    }
}

fn direction(shift: i8) -> Direction {
    match shift {
        ..0 => Direction::Left,
        0 => Direction::Stay,
        1.. => Direction::Right,
    }
}
