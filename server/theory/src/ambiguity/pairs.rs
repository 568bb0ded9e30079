//! Two LR parsers, started in one conflict with different actions, and fed the same symbols.
//!
//! With whole stacks, a pair that meets again is a witness, as in Isradisaikul and Myers (2015).
//! With stacks cut to a few states there are finitely many pairs, and if none of them meets, the
//! grammar is unambiguous: that is Schmitz's noncanonical unambiguity test (2007), on LR states.
//!
//! # Why the proof is sound
//!
//! It is only tried where no rule derives itself, no nonterminal has two trees for ε, and leaving out
//! nullable symbols repeats no production. The grammar without ε then has the same trees.
//!
//! Take two trees of one sentence, and cut out the largest subtrees that they share. What is left
//! is two parses of one phrase, in which the two never reduce the same production over the same
//! leaves. So their first reduction is a conflict of the LALR(1) table, and from there on:
//!
//! - both shift the same symbols, each of which can begin with a lookahead that allows all the
//!   reductions since the last shift;
//! - over symbols that both have only shifted, they do not both begin with the same reduction;
//! - in the end both accept.
//!
//! The search starts in every conflict and takes every step that keeps to the first two points.
//! Where a reduction reaches under the states that it knows, it takes every state that can lie
//! there. Cutting a stack only forgets states, and so only adds steps. The two parses are therefore
//! among the pairs, and their last pair counts as a meeting: while the stacks are linked, because
//! they are equal, and otherwise because both accept.

use std::cmp::Reverse;
use std::collections::{BinaryHeap, VecDeque};
use std::rc::Rc;

use indexmap::{IndexMap, IndexSet};
use rustc_hash::{FxBuildHasher, FxHashMap, FxHashSet};

use super::{Subject, Witness};
use crate::first::First;
use crate::lr::{Automaton, Lookaheads};
use crate::shortest::Shortest;
use crate::{
    Body, Budget, Exhausted, Grammar, Lookahead, Nonterminal, PerNonterminal, PerState, Production,
    ProductionId, StateId, Symbol, TerminalSet, useful,
};

/// The most states on a stack that are followed.
const DEPTH: usize = 14;
/// The depths that the proof is tried at.
const PROOF_DEPTHS: [usize; 4] = [1, 2, 3, 5];
/// The most pairs that are kept, which bounds memory at any effort.
const MAX_PAIRS: usize = 1_500_000;
/// The most nullable symbols in a body; each doubles its variants.
const MAX_NULLABLE: usize = 10;

/// The automaton of the grammar without ε, whose trees match the grammar's one to one. Without ε,
/// shared subtrees are told by their symbols alone, and reductions never grow a stack.
pub(super) struct EpsilonFree {
    automaton: Automaton,
    lookaheads: Lookaheads,
    /// For each state, the symbol that leads into it, and the states that it leads from.
    entries: PerState<(Option<Symbol>, Vec<Cell>)>,
    first: First,
    shortest: Shortest,
    origins: Vec<ProductionId>,
}

impl EpsilonFree {
    /// `None` if the grammar is too large for this, or plainly ambiguous.
    pub fn new(subject: &Subject, budget: &mut Budget) -> Result<Option<Self>, Exhausted> {
        let grammar = subject.grammar;
        let nullable = &subject.first.nullable;
        if !subject.is_well_founded() {
            return Ok(None);
        }
        let mut productions = Vec::new();
        let mut origins = Vec::new();
        for (id, Production { head, body }) in grammar.productions() {
            let count = body.iter().filter(|&&symbol| nullable.has(symbol)).count();
            if count > MAX_NULLABLE {
                return Ok(None);
            }
            budget.spend((8 + body.len()) << count)?;
            for omitted in 0..1u32 << count {
                let body = without(body, nullable, omitted);
                if !body.is_empty() {
                    productions.push(Production { head: *head, body });
                    origins.push(id);
                }
            }
        }
        let free = useful::reduced(&Grammar::new(
            grammar.nonterminal_count(),
            grammar.terminal_count(),
            grammar.start(),
            productions,
        ));
        let automaton = Automaton::lr0(&free, budget)?;
        let distinct: FxHashSet<&Production> =
            free.productions().map(|(_, production)| production).collect();
        if automaton.states.len() > usize::from(u16::MAX)
            || distinct.len() < free.productions().count()
        {
            return Ok(None);
        }
        let mut entries = PerState::filled((None, Vec::new()), automaton.states.len());
        for (from, state) in automaton.states.entries() {
            for &(symbol, to) in &state.transitions {
                entries[to].0 = Some(symbol);
                entries[to].1.push(Cell::of(from));
            }
        }
        let lookaheads = automaton.lalr_lookaheads(budget)?;
        let first = First::new(&free);
        Ok(Some(EpsilonFree {
            automaton,
            lookaheads,
            entries,
            first,
            shortest: Shortest::new(&free),
            origins,
        }))
    }

    /// Each row of states that can lie under the stack whose turn it is, down to the one under a body of
    /// this length. `None` once the work is past the limit.
    fn guesses(
        &self,
        pair: Pair,
        length: usize,
        work: &mut usize,
        limit: u64,
    ) -> Option<Vec<Vec<Cell>>> {
        let known = pair.stacks[pair.turn as usize].states();
        let mut guesses: Vec<Vec<Cell>> = vec![Vec::new()];
        for _ in known.len()..=length {
            let mut deeper: IndexSet<Vec<Cell>, FxBuildHasher> = IndexSet::default();
            for guess in &guesses {
                // Without the link, only the deepest state matters.
                let above = if pair.linked { &guess[..] } else { &[] };
                let deepest = guess.first().unwrap_or(&known[0]).id();
                deeper.extend(
                    self.entries[deepest].1.iter().map(|&state| [&[state], above].concat()),
                );
            }
            guesses = Vec::from_iter(deeper);
            *work += 8 * guesses.len();
            if *work as u64 > limit {
                return None;
            }
        }
        Some(guesses)
    }

    /// Finishes open productions around the phrase on a stack, until one of them holds all of it.
    fn close(&self, stack: &[Cell], phrase: Vec<Symbol>) -> Option<(Nonterminal, Vec<Symbol>)> {
        let Automaton { grammar, states } = &self.automaton;
        let mut seen = FxHashSet::default();
        let mut todo = VecDeque::from([(stack.len() - 1, stack[stack.len() - 1].id(), phrase)]);
        while let Some((height, top, phrase)) = todo.pop_front() {
            if let (1, Some(Symbol::N(root))) = (height, self.entries[top].0) {
                return Some((root, phrase));
            }
            for item in
                states[top].kernel.iter().filter(|item| item.production != self.automaton.accept())
            {
                let Production { head, body } = &grammar[item.production];
                let dot = item.dot as usize;
                let closed = [&body[..dot.saturating_sub(height)], &phrase, &body[dot..]].concat();
                if dot >= height {
                    return Some((*head, closed));
                }
                let height = height - dot + 1;
                if let Some(top) = states[stack[height - 1].id()].goto(Symbol::N(*head))
                    && seen.insert((height, top))
                {
                    todo.push_back((height, top, closed));
                }
            }
        }
        None
    }
}

/// The body without some of its nullable symbols: the first is left out if bit 0 is set, and so on.
fn without(body: &[Symbol], nullable: &PerNonterminal<bool>, mut omitted: u32) -> Body {
    let mut kept = Body::new();
    for &symbol in body {
        let is_nullable = nullable.has(symbol);
        if !is_nullable || omitted & 1 == 0 {
            kept.push(symbol);
        }
        if is_nullable {
            omitted >>= 1;
        }
    }
    kept
}

/// A [`StateId`] in two bytes, as there are millions of stacks. No larger automaton is searched.
#[derive(Clone, Copy, Default, PartialEq, Eq, Hash)]
#[repr(transparent)]
struct Cell(u16);

impl Cell {
    fn of(state: StateId) -> Cell {
        Cell(state.index() as u16)
    }

    fn id(self) -> StateId {
        StateId::new(usize::from(self.0))
    }
}

/// The top of a stack, bottom first.
#[derive(Clone, Copy, PartialEq, Eq, Hash)]
struct Stack {
    states: [Cell; DEPTH],
    height: u8,
}

impl Stack {
    fn of(states: &[Cell]) -> Stack {
        let mut stack = Stack { states: [Cell::default(); DEPTH], height: states.len() as u8 };
        stack.states[..states.len()].copy_from_slice(states);
        stack
    }

    fn states(&self) -> &[Cell] {
        &self.states[..usize::from(self.height)]
    }

    fn top(&self) -> StateId {
        self.states[usize::from(self.height) - 1].id()
    }
}

#[derive(Clone, Copy, PartialEq, Eq, Hash)]
enum Side {
    First,
    Second,
}

/// Between two shifts, the first parser makes all its reductions, and then the second.
#[derive(Clone, Copy, PartialEq, Eq, Hash)]
struct Pair {
    stacks: [Stack; 2],
    /// The bottoms of the two stacks are one cell of the stack that the parsers shared.
    linked: bool,
    /// Whose turn it is to reduce.
    turn: Side,
    /// How many symbols on top both have shifted with no reduction in between.
    shared: u8,
    /// The first parser's first reduction, if the second must not begin with it too.
    taboo: Option<ProductionId>,
    /// The lookaheads that allow the reductions since the last shift, if there were any.
    allowed: Option<u32>,
}

#[derive(Clone, Copy)]
struct Trail {
    parent: u32,
    shifted: Option<Symbol>,
}

pub(super) struct PairSearch {
    free: Rc<EpsilonFree>,
    depth: usize,
    /// Whether a stack that is too deep is cut; otherwise its pair is dropped.
    cuts: bool,
    pairs: IndexMap<Pair, Trail, FxBuildHasher>,
    /// What each step that went under the known stack found there, the deepest first.
    uncovered: IndexMap<u32, Vec<Symbol>, FxBuildHasher>,
    sets: IndexSet<Vec<Lookahead>, FxBuildHasher>,
    lookaheads: Vec<TerminalSet>,
    /// How many pairs have these two states on top.
    visits: FxHashMap<[StateId; 2], u32>,
    queue: BinaryHeap<Reverse<(u32, u32)>>,
}

impl PairSearch {
    pub fn exact(free: EpsilonFree) -> PairSearch {
        PairSearch::new(Rc::new(free), DEPTH, false)
    }

    fn new(free: Rc<EpsilonFree>, depth: usize, cuts: bool) -> PairSearch {
        let mut search = PairSearch {
            free: free.clone(),
            depth,
            cuts,
            pairs: IndexMap::default(),
            uncovered: IndexMap::default(),
            sets: IndexSet::default(),
            lookaheads: Vec::new(),
            visits: FxHashMap::default(),
            queue: BinaryHeap::new(),
        };
        for conflict in free.automaton.conflicts(&free.lookaheads) {
            let stack = Stack::of(&[Cell::of(conflict.state)]);
            let pair = Pair {
                stacks: [stack; 2],
                linked: true,
                turn: Side::First,
                shared: u8::MAX,
                taboo: None,
                allowed: None,
            };
            search.add(pair, Trail { parent: u32::MAX, shifted: None });
        }
        search
    }

    /// The grammar's own productions that take part in a conflict.
    pub fn contested_productions(&self) -> Vec<ProductionId> {
        let EpsilonFree { automaton, lookaheads, origins, .. } = &*self.free;
        let states = automaton
            .conflicts(lookaheads)
            .flat_map(|conflict| &automaton.states[conflict.state].kernel);
        states
            .filter_map(|item| origins.get(item.production.index()).copied())
            .collect::<IndexSet<_, FxBuildHasher>>()
            .into_iter()
            .collect()
    }

    pub fn proves(free: EpsilonFree, budget: &mut Budget) -> Result<bool, Exhausted> {
        let free = Rc::new(free);
        for depth in PROOF_DEPTHS {
            if PairSearch::new(free.clone(), depth, true).next_meeting(budget)?.is_none() {
                return Ok(true);
            }
        }
        Ok(false)
    }

    /// Goes on from where it stopped, until there is a witness or the budget ends.
    pub fn next_witness(&mut self, subject: &Subject, budget: &mut Budget) -> Option<Witness> {
        loop {
            let index = self.next_meeting(budget).ok()??;
            let free = &self.free;
            let found = self.phrase(index).and_then(|(root, phrase)| {
                subject.witness_in(
                    root,
                    &free.shortest.sentence(&free.automaton.grammar, &phrase)?,
                    budget,
                )
            });
            if found.is_some() {
                return found;
            }
        }
    }

    /// A nonterminal, and a phrase of it that holds the symbols on which the two parsers differed.
    fn phrase(&self, mut index: u32) -> Option<(Nonterminal, Vec<Symbol>)> {
        let stack = self.pairs.get_index(index as usize)?.0.stacks[0];
        let mut front = Vec::new();
        let mut back = Vec::new();
        while let Some((_, trail)) = self.pairs.get_index(index as usize) {
            front.extend(self.uncovered.get(&index).into_iter().flatten());
            back.extend(trail.shifted);
            index = trail.parent;
        }
        self.free.close(stack.states(), front.into_iter().chain(back.into_iter().rev()).collect())
    }

    /// The next pair that stands, or may stand, for two trees of one phrase.
    fn next_meeting(&mut self, budget: &mut Budget) -> Result<Option<u32>, Exhausted> {
        let free = self.free.clone();
        while let Some(&Reverse((_, index))) = self.queue.peek() {
            budget.spend(if self.pairs.len() > MAX_PAIRS { usize::MAX } else { 10 })?;
            let (&pair, _) = self.pairs.get_index(index as usize).expect("queued pairs are kept");
            let accepts = |stack: &Stack| {
                free.automaton.states[stack.top()].reductions.contains(&free.automaton.accept())
            };
            let may_end =
                pair.allowed.is_some_and(|set| self.lookaheads[set as usize].contains(None));
            let meets = if pair.linked {
                pair.allowed.is_some() && pair.stacks[0] == pair.stacks[1]
            } else {
                may_end && pair.stacks.iter().all(accepts)
            };
            self.queue.pop();
            if meets {
                return Ok(Some(index));
            }
            let stay = Trail { parent: index, shifted: None };
            let before = self.pairs.len();
            let mut work = self.reduce(&free, pair, stay, budget.left());
            // In the conflict itself the first parser reduces; the other way round is the same.
            let is_in_conflict = pair.shared == u8::MAX && pair.allowed.is_none();
            if pair.turn == Side::Second {
                work += self.shift(&free, pair, index);
            } else if !is_in_conflict {
                self.add(Pair { turn: Side::Second, ..pair }, stay);
            }
            budget.spend(work.saturating_add(25 * (self.pairs.len() - before)))?;
        }
        Ok(None)
    }

    fn add(&mut self, pair: Pair, trail: Trail) -> Option<u32> {
        let indexmap::map::Entry::Vacant(slot) = self.pairs.entry(pair) else { return None };
        let index = slot.index() as u32;
        slot.insert(trail);
        let height = u32::from(pair.stacks[0].height + pair.stacks[1].height);
        let visits = self.visits.entry([pair.stacks[0].top(), pair.stacks[1].top()]).or_default();
        *visits += 1;
        // Low stacks are near to meeting. Tops that were seen often wait, or the search would drown
        // in the many contexts of one phrase.
        let priority = height + if self.cuts { 0 } else { 4 * visits.ilog2() };
        self.queue.push(Reverse((priority, index)));
        Some(index)
    }

    /// The pair with these stacks, if they fit or may be cut.
    fn with_stacks(&self, pair: Pair, stacks: [&[Cell]; 2]) -> Option<Pair> {
        let fits = stacks.iter().all(|stack| stack.len() <= self.depth);
        (fits || self.cuts).then(|| Pair {
            stacks: stacks.map(|stack| Stack::of(&stack[stack.len().saturating_sub(self.depth)..])),
            linked: pair.linked && fits,
            ..pair
        })
    }

    /// Adds the pairs after one reduction, and gives the work done. Past `limit` it gives up, and
    /// the caller's budget then fails too.
    fn reduce(&mut self, free: &EpsilonFree, pair: Pair, trail: Trail, limit: u64) -> usize {
        let automaton = &free.automaton;
        let top = pair.stacks[pair.turn as usize].top();
        let mut work = 0;
        for (&id, lookaheads) in automaton.states[top].reductions.iter().zip(&free.lookaheads[top])
        {
            let allowed = match pair.allowed {
                Some(set) => self.lookaheads[set as usize].intersection(lookaheads),
                None => lookaheads.clone(),
            };
            let is_taboo = pair.turn == Side::Second && pair.taboo == Some(id);
            if allowed.is_empty() || id == automaton.accept() || is_taboo {
                continue;
            }
            let (set, is_new) = self.sets.insert_full(allowed.iter().collect());
            work += 10 + allowed.len();
            if is_new {
                self.lookaheads.push(allowed);
            }
            let production = &automaton.grammar[id];
            let taboo = match (pair.turn, pair.allowed) {
                (Side::First, None) => {
                    Some(id).filter(|_| production.body.len() <= usize::from(pair.shared))
                }
                (Side::First, Some(_)) => pair.taboo,
                (Side::Second, _) => None,
            };
            let next = Pair { shared: 0, taboo, allowed: Some(set as u32), ..pair };
            let Some(guesses) = free.guesses(pair, production.body.len(), &mut work, limit) else {
                return usize::MAX / 2;
            };
            for guess in guesses {
                work += self.add_reduced(free, next, production, &guess, trail);
            }
        }
        work
    }

    /// Replaces the body on the stack whose turn it is. `guess` is what lies under the known stack, as far
    /// as the body reaches. Gives the work done.
    fn add_reduced(
        &mut self,
        free: &EpsilonFree,
        pair: Pair,
        production: &Production,
        guess: &[Cell],
        trail: Trail,
    ) -> usize {
        let Production { head, body } = production;
        let stack = pair.stacks[pair.turn as usize].states();
        let missing = (body.len() + 1).saturating_sub(stack.len());
        let mut reduced =
            if missing > 0 { vec![guess[0]] } else { stack[..stack.len() - body.len()].to_vec() };
        let under = reduced[reduced.len() - 1].id();
        let Some(target) = free.automaton.states[under].goto(Symbol::N(*head)) else { return 0 };
        reduced.push(Cell::of(target));
        let shared_below = if pair.linked { guess } else { &[] };
        let partner = [shared_below, pair.stacks[1 - pair.turn as usize].states()].concat();
        let stacks = match pair.turn {
            Side::First => [&reduced[..], &partner],
            Side::Second => [&partner[..], &reduced],
        };
        let added = self.with_stacks(pair, stacks).and_then(|next| self.add(next, trail));
        if let Some(index) = added.filter(|_| missing > 0 && !self.cuts) {
            self.uncovered.insert(index, body[..missing].to_vec());
        }
        12
    }

    fn shift(&mut self, free: &EpsilonFree, pair: Pair, parent: u32) -> usize {
        let states = &free.automaton.states;
        let [one, other] = pair.stacks.map(|stack| &states[stack.top()]);
        let mut work = 1 + (one.transitions.len() + other.transitions.len()) / 4;
        let mut rest = other.transitions.iter().peekable();
        for &(symbol, target) in &one.transitions {
            while rest.next_if(|(theirs, _)| *theirs < symbol).is_some() {}
            let Some(&(_, partner)) = rest.next_if(|(theirs, _)| *theirs == symbol) else {
                continue;
            };
            let may_come =
                pair.allowed.map(|set| &self.lookaheads[set as usize]).is_none_or(|allowed| {
                    match symbol {
                        Symbol::T(t) => allowed.contains(Some(t)),
                        Symbol::N(n) => allowed.intersects(free.first.of(n)),
                    }
                });
            if may_come {
                work += 12;
                let pushed = [(pair.stacks[0], target), (pair.stacks[1], partner)]
                    .map(|(stack, state)| [stack.states(), &[Cell::of(state)]].concat());
                // No reduction can reach further down than the longest item.
                let reach =
                    states[target].kernel.iter().map(|item| item.dot).max().unwrap_or(0).min(200)
                        as u8;
                let next = Pair {
                    turn: Side::First,
                    shared: (pair.shared + 1).min(reach),
                    taboo: None,
                    allowed: None,
                    ..pair
                };
                if let Some(next) = self.with_stacks(next, [&pushed[0], &pushed[1]]) {
                    self.add(next, Trail { parent, shifted: Some(symbol) });
                }
            }
        }
        work
    }
}
