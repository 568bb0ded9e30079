//! The Turing machine of a grammar of any type. It guesses a derivation backward: again and again it
//! finds a body on the tape and writes the head in its place, until only the start symbol is left.
//!
//! A shorter head leaves gaps, which every search passes over. Only a longer head needs more tape,
//! so the machine of a grammar that never shrinks is linear bounded.

use super::{Kind, Machine, Move};
use crate::hierarchy::Rewriting;
use crate::{Budget, Exhausted, Nonterminal, PerState, StateId, Symbol, Terminal, body};

/// What a state does, so that it can get a telling name.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Task {
    Start,
    /// Goes to the left end.
    Rewind,
    /// Goes right, to where a body may begin.
    Scan,
    /// Looks for the start symbol, and then for the right end.
    Check,
    Finish,
    Accept,
    /// Has read this many symbols of the body of the production with this index.
    Match(usize, usize),
    /// Puts this symbol in, and moves the rest of the tape to the right.
    Carry(Terminal),
}

const START: StateId = StateId::new(0);
const REWIND: StateId = StateId::new(1);
const SCAN: StateId = StateId::new(2);
const CHECK: StateId = StateId::new(3);
const FINISH: StateId = StateId::new(4);
const ACCEPT: StateId = StateId::new(5);

/// The same language with productions that shrink by one symbol at most. A new nonterminal stands
/// for the last two symbols of a head. Gives the number of nonterminals too.
fn shrinking_by_one(productions: &[Rewriting], mut count: usize) -> (Vec<Rewriting>, usize) {
    let mut result = Vec::new();
    for Rewriting { head, body } in productions {
        let mut head = head.clone();
        while head.len() > body.len() + 1 {
            let pair = Symbol::N(Nonterminal::new(count));
            count += 1;
            let last_two = head.drain(head.len() - 2..).collect();
            result.push(Rewriting { head: last_two, body: body![pair] });
            head.push(pair);
        }
        result.push(Rewriting { head, body: body.clone() });
    }
    (result, count)
}

struct Builder {
    terminal_count: usize,
    gap: Terminal,
    blank: Terminal,
    tasks: PerState<Task>,
    moves: Vec<Move>,
}

impl Machine {
    /// The tape symbols are the terminals, the nonterminals, any new nonterminals, the gap and the
    /// blank, in that order. The machine is bounded if the productions let it be.
    pub fn of_productions(
        productions: &[Rewriting],
        start: Nonterminal,
        [terminal_count, nonterminal_count]: [usize; 2],
        budget: &mut Budget,
    ) -> Result<(Machine, PerState<Task>), Exhausted> {
        let start = Symbol::N(start);
        let is_unused = productions.iter().all(|p| !p.body.contains(&start));
        let (empty, others): (Vec<Rewriting>, Vec<Rewriting>) = productions
            .iter()
            .cloned()
            .partition(|p| is_unused && p.head[..] == [start] && p.body.is_empty());
        let bounded = others.iter().all(|p| p.head.len() <= p.body.len());
        let (productions, nonterminal_count) = shrinking_by_one(&others, nonterminal_count);
        let count = terminal_count + nonterminal_count;
        let size: usize = productions.iter().map(|p| 1 + p.body.len()).sum();
        budget.spend(400 * (size + count * if bounded { 1 } else { productions.len() + count }))?;

        let tasks =
            [Task::Start, Task::Rewind, Task::Scan, Task::Check, Task::Finish, Task::Accept];
        let mut builder = Builder {
            terminal_count,
            gap: Terminal::new(count),
            blank: Terminal::new(count + 1),
            tasks: PerState(tasks.into()),
            moves: Vec::new(),
        };
        builder.add_frame(start, !empty.is_empty(), bounded);
        for (index, production) in productions.iter().enumerate() {
            builder.add_production(index, production);
        }
        let machine = Machine {
            kind: Kind::Turing { blank: builder.blank, bounded },
            symbol_count: count + 2,
            starts: vec![START],
            accepting: builder.tasks.ids().map(|state| state == ACCEPT).collect(),
            moves: builder.moves,
        };
        Ok((machine, builder.tasks))
    }
}

impl Builder {
    fn on_tape(&self, symbol: Symbol) -> Terminal {
        match symbol {
            Symbol::T(t) => t,
            Symbol::N(n) => Terminal::new(self.terminal_count + n.index()),
        }
    }

    /// All tape symbols but the gap and the blank.
    fn symbols(&self) -> impl Iterator<Item = Terminal> + use<> {
        (0..self.gap.index()).map(Terminal::new)
    }

    fn add(&mut self, from: StateId, read: Terminal, to: StateId, write: Terminal, shift: i8) {
        self.moves.push(Move { shift, ..Move::stack(from, Some(read), None, to, vec![write]) });
    }

    fn pass(&mut self, from: StateId, read: Terminal, to: StateId, shift: i8) {
        self.add(from, read, to, read, shift);
    }

    fn add_frame(&mut self, start: Symbol, accepts_empty: bool, bounded: bool) {
        let (gap, blank) = (self.gap, self.blank);
        for t in (0..self.terminal_count).map(Terminal::new) {
            self.pass(START, t, REWIND, -1);
        }
        if accepts_empty {
            self.pass(START, blank, ACCEPT, -1);
        } else if !bounded {
            self.pass(START, blank, REWIND, -1);
        }
        for t in self.symbols().chain([gap]) {
            self.pass(REWIND, t, REWIND, -1);
            self.pass(SCAN, t, SCAN, 1);
        }
        self.pass(REWIND, blank, SCAN, 1);
        self.pass(REWIND, blank, CHECK, 1);
        self.pass(CHECK, gap, CHECK, 1);
        self.pass(CHECK, self.on_tape(start), FINISH, 1);
        self.pass(FINISH, gap, FINISH, 1);
        self.pass(FINISH, blank, ACCEPT, -1);
    }

    fn add_production(&mut self, index: usize, Rewriting { head, body }: &Rewriting) {
        if body.is_empty() {
            self.add_insertion(SCAN, self.on_tape(head[0]));
        }
        let mut from = SCAN;
        for (at, &symbol) in body.iter().enumerate() {
            let read = self.on_tape(symbol);
            let write = head.get(at).map_or(self.gap, |&symbol| self.on_tape(symbol));
            if at + 1 < body.len() {
                let to = self.tasks.add(Task::Match(index, at + 1));
                self.add(from, read, to, write, 1);
                self.pass(to, self.gap, to, 1);
                from = to;
            } else if let Some(&last) = head.get(body.len()) {
                let to = self.carrying(self.on_tape(last));
                self.add(from, read, to, write, 1);
            } else {
                self.add(from, read, REWIND, write, -1);
            }
        }
    }

    /// The states that carry are made all at once, since each leads to all.
    fn carrying(&mut self, symbol: Terminal) -> StateId {
        let first = Task::Carry(Terminal::new(0));
        if let Some(index) = self.tasks.iter().position(|&task| task == first) {
            return StateId::new(index + symbol.index());
        }
        let states: Vec<StateId> =
            (self.tasks.len()..).take(self.gap.index()).map(StateId::new).collect();
        let symbols = self.symbols();
        self.tasks.extend(symbols.map(Task::Carry));
        for (t, &state) in self.symbols().zip(&states) {
            self.add_insertion(state, t);
        }
        states[symbol.index()]
    }

    fn add_insertion(&mut self, from: StateId, symbol: Terminal) {
        for t in self.symbols() {
            let to = self.carrying(t);
            self.add(from, t, to, symbol, 1);
        }
        self.add(from, self.gap, REWIND, symbol, -1);
        self.add(from, self.blank, REWIND, symbol, -1);
    }
}
