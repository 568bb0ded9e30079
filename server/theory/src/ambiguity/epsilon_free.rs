//! The LR automaton that the [search of pairs](super::pairs) runs on.

use std::collections::VecDeque;

use indexmap::IndexSet;
use rustc_hash::{FxBuildHasher, FxHashSet};

use super::Subject;
use crate::first::First;
use crate::lr::{Automaton, Lookaheads};
use crate::shortest::Shortest;
use crate::{
    Body, Budget, Exhausted, Grammar, Nonterminal, PerNonterminal, PerState, Production,
    ProductionId, StateId, Symbol, TerminalSet, graph, useful,
};

/// The most nullable symbols in a body; each doubles its variants.
const MAX_NULLABLE: usize = 10;

/// The automaton of the grammar without ε, whose trees match the grammar's one to one. Without ε,
/// shared subtrees are told by their symbols alone, and reductions never grow a stack.
pub(super) struct EpsilonFree {
    pub automaton: Automaton,
    pub lookaheads: Lookaheads,
    /// For each state, the symbol that leads into it, and the states that it leads from.
    entries: PerState<(Option<Symbol>, Vec<Cell>)>,
    /// For each state, the lookaheads on which it shifts or accepts, and those on which it does anything.
    pub shifted: PerState<TerminalSet>,
    pub viable: PerState<TerminalSet>,
    /// For each state, whether shifts alone can lead from it into a conflict.
    pub leads_to_conflict: Vec<bool>,
    pub first: First,
    pub shortest: Shortest,
    /// For each production, the one of the grammar that it comes from.
    pub origins: Vec<ProductionId>,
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
        let mut shifted = PerState::default();
        let mut viable = PerState::default();
        for (id, state) in automaton.states.entries() {
            let terminals = state.transitions.iter().filter_map(|(symbol, _)| symbol.terminal());
            let end = state.reductions.contains(&automaton.accept()).then_some(None);
            let mut set: TerminalSet = terminals.map(Some).chain(end).collect();
            shifted.push(set.clone());
            for lookaheads in &lookaheads[id] {
                set.add_all(lookaheads);
            }
            viable.push(set);
        }
        let sources: Vec<Vec<usize>> = entries
            .iter()
            .map(|entry| entry.1.iter().map(|cell| cell.id().index()).collect())
            .collect();
        let leads_to_conflict =
            graph::reach(&sources, automaton.contested_states(&lookaheads).map(StateId::index));
        let first = First::new(&free);
        Ok(Some(EpsilonFree {
            automaton,
            lookaheads,
            entries,
            shifted,
            viable,
            leads_to_conflict,
            first,
            shortest: Shortest::new(&free),
            origins,
        }))
    }

    /// Each row of states that can lie under the known ones, down to the one under a body of
    /// this length. `None` once the work is past the limit.
    pub fn guesses(
        &self,
        known: &[Cell],
        linked: bool,
        length: usize,
        work: &mut usize,
        limit: u64,
    ) -> Option<Vec<Vec<Cell>>> {
        let mut guesses: Vec<Vec<Cell>> = vec![Vec::new()];
        for _ in known.len()..=length {
            let mut deeper: IndexSet<Vec<Cell>, FxBuildHasher> = IndexSet::default();
            for guess in &guesses {
                // Without the link, only the deepest state matters.
                let above = if linked { &guess[..] } else { &[] };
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
    pub fn close(&self, stack: &[Cell], phrase: Vec<Symbol>) -> Option<(Nonterminal, Vec<Symbol>)> {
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
pub(super) struct Cell(u16);

impl Cell {
    pub fn of(state: StateId) -> Cell {
        Cell(state.index() as u16)
    }

    pub fn id(self) -> StateId {
        StateId::new(usize::from(self.0))
    }
}
