//! The automaton of ANTLR's lexer. Its states are built as they are needed.
//!
//! A state is a list of places in the rules, in the order in which a backtracking matcher would try
//! them. That order is what gives a lazy loop its meaning: once a token has matched, its later places
//! are dropped if they have passed such a loop. A place has a stack, so tokens may nest.

use indexmap::IndexSet;
use rustc_hash::{FxBuildHasher, FxHashMap, FxHashSet};

use crate::lr::Item;
use crate::{
    Budget, Exhausted, Grammar, Nonterminal, PerNonterminal, StateId, Symbol, Terminal, TerminalSet,
};

/// The most places in all states together, which bounds memory at any effort.
const MAX_PLACES: usize = 8_000_000;

/// A choice that nests deeper is walked through like any other rule.
const MAX_CLASS_DEPTH: usize = 8;

/// An index of [`OrderedLexer::frames`]; `None` is the empty stack.
type Stack = Option<u32>;

#[derive(Clone, Copy, PartialEq, Eq, Hash)]
struct Frame {
    back_to: Item,
    below: Stack,
    height: u32,
}

#[derive(Clone, Copy, PartialEq, Eq, Hash)]
struct Place {
    token: u32,
    item: Item,
    stack: Stack,
    has_passed_lazy_loop: bool,
}

#[derive(Default, PartialEq, Eq, Hash)]
struct State {
    /// Each stands before a terminal or a class.
    places: Vec<Place>,
    /// The tokens that match the text so far, in order.
    matches: Vec<usize>,
}

pub struct OrderedLexer {
    grammar: Grammar,
    classes: PerNonterminal<Option<TerminalSet>>,
    is_lazy: PerNonterminal<bool>,
    roots: Vec<Nonterminal>,
    /// It matches at the end of the text, any number of times.
    pub(super) end: Option<Terminal>,
    frames: IndexSet<Frame, FxBuildHasher>,
    states: IndexSet<State, FxBuildHasher>,
    place_count: usize,
    moves: FxHashMap<(StateId, Terminal), StateId>,
    /// The places that the state in the making has been through.
    seen: FxHashSet<Place>,
}

impl OrderedLexer {
    /// Each token is a nonterminal of a grammar over characters. A lazy nonterminal tries its
    /// productions from the last to the first.
    pub fn new(
        grammar: &Grammar,
        roots: Vec<Nonterminal>,
        is_lazy: PerNonterminal<bool>,
        end: Option<Terminal>,
    ) -> Self {
        OrderedLexer {
            classes: classes(grammar, end),
            grammar: grammar.clone(),
            is_lazy,
            roots,
            end,
            frames: IndexSet::default(),
            states: IndexSet::default(),
            place_count: 0,
            moves: FxHashMap::default(),
            seen: FxHashSet::default(),
        }
    }

    /// The state before any text, in which these tokens compete, in this order.
    pub fn start(&mut self, tokens: &[usize], budget: &mut Budget) -> Result<StateId, Exhausted> {
        let mut state = State::default();
        self.seen.clear();
        for &token in tokens {
            for production in self.grammar.alternatives(self.roots[token]).to_vec() {
                let item = Item::start(production);
                let place =
                    Place { token: token as u32, item, stack: None, has_passed_lazy_loop: false };
                self.close(place, false, &mut state, budget)?;
            }
        }
        self.intern(state, budget)
    }

    pub fn next(
        &mut self,
        from: StateId,
        t: Terminal,
        budget: &mut Budget,
    ) -> Result<StateId, Exhausted> {
        budget.spend(2)?;
        if let Some(&known) = self.moves.get(&(from, t)) {
            return Ok(known);
        }
        let places = &self.states[from.index()].places;
        budget.spend(places.len())?;
        let readers: Vec<Place> = places.iter().copied().filter(|p| self.reads(p, t)).collect();
        let mut state = State::default();
        self.seen.clear();
        for place in readers {
            if !state.drops(&place) {
                let moved = Place { item: place.item.advanced(), ..place };
                self.close(moved, Some(t) == self.end, &mut state, budget)?;
            }
        }
        let to = self.intern(state, budget)?;
        self.moves.insert((from, t), to);
        Ok(to)
    }

    /// The tokens that match the text which leads to the state, the winner first.
    pub fn matches(&self, state: StateId) -> &[usize] {
        &self.states[state.index()].matches
    }

    /// Whether no longer text can match.
    pub fn is_stuck(&self, state: StateId) -> bool {
        self.states[state.index()].places.is_empty()
    }

    /// The terminals that the token can go on with.
    pub(super) fn continuations(&self, state: StateId, token: usize) -> TerminalSet {
        let mut found = TerminalSet::default();
        let places = self.states[state.index()].places.iter();
        for place in places.filter(|place| place.token as usize == token) {
            match place.item.next(&self.grammar) {
                Some(Symbol::T(t)) => found.insert(Some(t)),
                Some(Symbol::N(n)) if let Some(class) = &self.classes[n] => found.add_all(class),
                _ => {}
            }
        }
        found
    }

    fn reads(&self, place: &Place, t: Terminal) -> bool {
        match place.item.next(&self.grammar) {
            Some(Symbol::N(n)) => self.classes[n].as_ref().is_some_and(|set| set.contains(Some(t))),
            symbol => symbol == Some(Symbol::T(t)),
        }
    }

    fn intern(&mut self, state: State, budget: &mut Budget) -> Result<StateId, Exhausted> {
        let size = 4 + state.places.len();
        let (index, is_new) = self.states.insert_full(state);
        if is_new {
            self.place_count += size;
        }
        if self.place_count > MAX_PLACES {
            return Err(budget.give_up());
        }
        Ok(StateId::new(index))
    }

    fn height(&self, stack: Stack) -> u32 {
        stack.map_or(0, |top| self.frames[top as usize].height)
    }

    /// Adds all that the place leads to without reading, depth first.
    fn close(
        &mut self,
        from: Place,
        is_at_end: bool,
        state: &mut State,
        budget: &mut Budget,
    ) -> Result<(), Exhausted> {
        // Only left recursion, which ANTLR refuses, gets higher than this.
        let highest = self.height(from.stack) + self.grammar.nonterminal_count() as u32;
        let mut todo = vec![from];
        while let Some(place) = todo.pop() {
            budget.spend(6)?;
            if !self.seen.insert(place) || self.height(place.stack) > highest {
                continue;
            }
            match (place.item.next(&self.grammar), place.stack) {
                (None, None) if state.has_matched(&place) => {}
                (None, None) => state.matches.push(place.token as usize),
                (None, Some(top)) => {
                    let Frame { back_to, below, .. } = self.frames[top as usize];
                    todo.push(Place { item: back_to, stack: below, ..place });
                }
                (Some(Symbol::N(n)), _) if self.classes[n].is_none() => {
                    self.enter(place, n, &mut todo);
                }
                (Some(Symbol::T(t)), _) if is_at_end && Some(t) == self.end => {
                    todo.push(Place { item: place.item.advanced(), ..place });
                }
                _ if state.drops(&place) => {}
                _ => state.places.push(place),
            }
        }
        Ok(())
    }

    /// Puts the productions of `n` on the list, so that the one to try first comes off first.
    fn enter(&mut self, mut place: Place, n: Nonterminal, todo: &mut Vec<Place>) {
        let back_to = place.item.advanced();
        // A loop calls itself last. That needs no frame, and so it has finitely many states.
        if back_to.next(&self.grammar).is_some() {
            let frame = Frame { back_to, below: place.stack, height: self.height(place.stack) + 1 };
            place.stack = Some(self.frames.insert_full(frame).0 as u32);
        }
        place.has_passed_lazy_loop |= self.is_lazy[n];
        let from = todo.len();
        for &production in self.grammar.alternatives(n) {
            todo.push(Place { item: Item::start(production), ..place });
        }
        if !self.is_lazy[n] {
            todo[from..].reverse();
        }
    }
}

/// The members of each nonterminal that is only a choice of single characters, also through others
/// of its kind. A list of a thousand ranges of letters then takes one place in a state.
fn classes(grammar: &Grammar, end: Option<Terminal>) -> PerNonterminal<Option<TerminalSet>> {
    let mut classes: PerNonterminal<Option<TerminalSet>> = grammar.per_nonterminal(None);
    for _ in 0..MAX_CLASS_DEPTH {
        for n in grammar.nonterminals() {
            let is_member = |body: &[Symbol]| match *body {
                [Symbol::T(t)] => Some(t) != end,
                [Symbol::N(inner)] => classes[inner].is_some(),
                _ => false,
            };
            if classes[n].is_some() || !grammar.bodies(n).all(is_member) {
                continue;
            }
            let mut members = TerminalSet::default();
            for body in grammar.bodies(n) {
                match body[0] {
                    Symbol::T(t) => members.insert(Some(t)),
                    Symbol::N(inner) => {
                        members.add_all(classes[inner].as_ref().expect("it is a class"))
                    }
                }
            }
            classes[n] = Some(members);
        }
    }
    classes
}

impl State {
    /// The places of one token come together, so only the last match can be its own.
    fn has_matched(&self, place: &Place) -> bool {
        self.matches.last() == Some(&(place.token as usize))
    }

    fn drops(&self, place: &Place) -> bool {
        place.has_passed_lazy_loop && self.has_matched(place)
    }
}
