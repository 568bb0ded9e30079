//! The search through all pairs.

use std::cmp::Reverse;
use std::collections::BinaryHeap;
use std::rc::Rc;

use indexmap::{IndexMap, IndexSet};
use rustc_hash::{FxBuildHasher, FxHashMap};

use super::frames::{Caller, Exit, Frames};
use super::pair::{DEPTH, Pair, Side, Stack};
use crate::ambiguity::epsilon_free::{Cell, EpsilonFree};
use crate::ambiguity::{Subject, Witness};
use crate::{
    Budget, Exhausted, Lookahead, Nonterminal, Production, ProductionId, StateId, Symbol,
    TerminalSet,
};

/// The depths that the proof is tried at.
const PROOF_DEPTHS: [usize; 4] = [1, 2, 3, 5];
const DEPTH_APART: usize = 12;
/// Shared symbols are counted up to this, which leaves `u8::MAX` for the conflict itself.
const MAX_SHARED: usize = 200;
/// The most pairs that are kept, which bounds memory at any effort.
const MAX_PAIRS: usize = 1_500_000;

#[derive(Clone, Copy)]
struct Trail {
    parent: u32,
    shifted: Option<Symbol>,
}

pub struct PairSearch {
    free: Rc<EpsilonFree>,
    depth: usize,
    /// Whether a stack that is too deep is cut; otherwise its pair is dropped.
    cuts: bool,
    starts_linked: bool,
    /// It knows brackets only if the stacks are never linked.
    frames: Frames,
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
        PairSearch::new(Rc::new(free), DEPTH, false, true)
    }

    fn new(free: Rc<EpsilonFree>, depth: usize, cuts: bool, linked: bool) -> PairSearch {
        let mut search = PairSearch {
            free: free.clone(),
            depth,
            cuts,
            starts_linked: linked,
            frames: Frames::default(),
            pairs: IndexMap::default(),
            uncovered: IndexMap::default(),
            sets: IndexSet::default(),
            lookaheads: Vec::new(),
            visits: FxHashMap::default(),
            queue: BinaryHeap::new(),
        };
        for state in free.automaton.contested_states(&free.lookaheads) {
            let stack = Stack::of(&[Cell::of(state)]);
            let pair = Pair {
                stacks: [stack; 2],
                linked,
                turn: Side::First,
                shared: u8::MAX,
                taboo: None,
                allowed: None,
                frame: None,
            };
            search.add(pair, Trail { parent: u32::MAX, shifted: None });
        }
        search
    }

    /// The grammar's own productions that take part in a conflict.
    pub fn contested_productions(&self) -> Vec<ProductionId> {
        let EpsilonFree { automaton, lookaheads, origins, .. } = &*self.free;
        let states = automaton
            .contested_states(lookaheads)
            .flat_map(|state| &automaton.states[state].kernel);
        states
            .filter_map(|item| origins.get(item.production.index()).copied())
            .collect::<IndexSet<_, FxBuildHasher>>()
            .into_iter()
            .collect()
    }

    /// Whether no pair meets when the two stacks begin as one, at some depth.
    pub fn proves(free: EpsilonFree, budget: &mut Budget) -> Result<bool, Exhausted> {
        let free = Rc::new(free);
        for depth in PROOF_DEPTHS {
            if PairSearch::new(free.clone(), depth, true, true).next_meeting(budget)?.is_none() {
                return Ok(true);
            }
        }
        Ok(false)
    }

    /// The same for stacks that are never linked. They forget that they came from one context, but
    /// no contexts are listed, so they can be deep.
    pub fn proves_apart(free: EpsilonFree, budget: &mut Budget) -> Result<bool, Exhausted> {
        let frames = Frames::new(&free.automaton.grammar, budget)?;
        let mut search =
            PairSearch { frames, ..PairSearch::new(Rc::new(free), DEPTH_APART, true, false) };
        Ok(search.next_meeting(budget)?.is_none())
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
            if self.pairs.len() > MAX_PAIRS {
                return Err(budget.give_up());
            }
            budget.spend(10)?;
            let (&pair, _) = self.pairs.get_index(index as usize).expect("queued pairs are kept");
            let accepts = |stack: &Stack| {
                free.automaton.states[stack.top()].reductions.contains(&free.automaton.accept())
            };
            let may_end =
                pair.allowed.is_some_and(|set| self.lookaheads[set as usize].contains(None));
            let meets = if pair.linked {
                pair.allowed.is_some() && pair.stacks[0] == pair.stacks[1]
            } else {
                may_end && pair.frame.is_none() && pair.stacks.iter().all(accepts)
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
            } else if !is_in_conflict && (pair.linked || self.first_can_shift(&pair)) {
                self.add(Pair { turn: Side::Second, ..pair }, stay);
            }
            budget.spend(work.saturating_add(25 * (self.pairs.len() - before)))?;
        }
        Ok(None)
    }

    fn first_can_shift(&self, pair: &Pair) -> bool {
        let [first, second] = pair.stacks.map(|stack| stack.top());
        let allowed =
            pair.allowed.map_or(&self.free.viable[second], |set| &self.lookaheads[set as usize]);
        self.free.shifted[first].intersects(allowed)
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
            let partner = pair.stacks[1 - pair.turn as usize].top();
            let is_done = pair.turn == Side::Second && !pair.linked;
            let allowed = allowed.intersection(if is_done {
                &free.shifted[partner]
            } else {
                &free.viable[partner]
            });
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
            let known = pair.stacks[pair.turn as usize].states();
            let Some(guesses) =
                free.guesses(known, pair.linked, production.body.len(), &mut work, limit)
            else {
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
            if !may_come {
                continue;
            }
            work += 12;
            let trail = Trail { parent, shifted: Some(symbol) };
            let Pair { stacks, linked, shared, frame, .. } = pair;
            let caller = Caller { stacks, linked, shared, frame };
            match frame {
                _ if self.frames.opens(symbol)
                    && !self.is_in_step([target, partner], shared + 1) =>
                {
                    work += self.open(caller, [target, partner], trail)
                }
                Some(frame) if self.frames.closes(symbol) => {
                    work += self.close(frame, shared, [target, partner], trail)
                }
                _ => self.push(
                    caller,
                    [&[Cell::of(target)], &[Cell::of(partner)]],
                    shared + 1,
                    trail,
                ),
            }
        }
        work
    }
}

impl PairSearch {
    /// Adds the pair with these states on top, just after a shift.
    fn push(
        &mut self,
        Caller { stacks, linked, frame, .. }: Caller,
        cells: [&[Cell]; 2],
        shared: u8,
        trail: Trail,
    ) {
        let pushed = [0, 1].map(|side| [stacks[side].states(), cells[side]].concat());
        let tops = cells.map(|cells| cells[cells.len() - 1].id());
        if self.is_in_step(tops, shared) {
            return;
        }
        let shared = self.reach(tops[0]).min(MAX_SHARED).min(shared.into()) as u8;
        let next =
            Pair { stacks, linked, frame, turn: Side::First, shared, taboo: None, allowed: None };
        if let Some(next) = self.with_stacks(next, [&pushed[0], &pushed[1]]) {
            self.add(next, trail);
        }
    }

    /// No reduction can reach further down than the longest item.
    fn reach(&self, state: StateId) -> usize {
        self.free.automaton.states[state]
            .kernel
            .iter()
            .map(|item| item.dot as usize)
            .max()
            .unwrap_or(0)
    }

    /// Whether the two can only go on alike, up to a conflict that needs no pair from here.
    fn is_in_step(&self, [first, second]: [StateId; 2], shared: u8) -> bool {
        first == second
            && usize::from(shared) >= self.reach(first)
            && !(self.starts_linked && self.free.leads_to_conflict[first.index()])
    }

    /// Both shift an opening bracket. Gives the work done.
    fn open(&mut self, caller: Caller, states: [StateId; 2], trail: Trail) -> usize {
        let entry = self.frames.all.entry(states);
        let frame = Some(entry.index() as u32);
        let known = entry.or_default();
        if !known.callers.insert(caller) {
            return 0;
        }
        let exits = known.exits.clone();
        let cells = states.map(Cell::of);
        self.push(
            Caller { stacks: [Stack::of(&[]); 2], linked: false, shared: 0, frame },
            [&cells[..1], &cells[1..]],
            1,
            trail,
        );
        for exit in &exits {
            self.leave(caller, exit, trail);
        }
        20 * (1 + exits.len())
    }

    /// Both shift the closing bracket of a frame. Gives the work done.
    fn close(&mut self, frame: u32, shared: u8, states: [StateId; 2], trail: Trail) -> usize {
        let (firsts, _) = self.frames.all.get_index(frame as usize).expect("frames are kept");
        let between =
            |side: usize| self.frames.between(&self.free.automaton, firsts[side], states[side]);
        let (Some(one), Some(other)) = (between(0), between(1)) else { return 20 };
        let exit = Exit { cells: [one, other], shared: shared + 1 };
        let known = &mut self.frames.all[frame as usize];
        if !known.exits.insert(exit.clone()) {
            return 20;
        }
        let callers = known.callers.clone();
        for &caller in &callers {
            self.leave(caller, &exit, trail);
        }
        20 * (1 + callers.len())
    }

    fn leave(&mut self, caller: Caller, Exit { cells, shared }: &Exit, trail: Trail) {
        let only_shifted = cells.iter().all(|cells| cells.len() == usize::from(*shared));
        let shared = if only_shifted { shared.saturating_add(caller.shared) } else { *shared };
        self.push(caller, [&cells[0], &cells[1]], shared, trail);
    }
}
