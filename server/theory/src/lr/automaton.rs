//! The LR(0) automaton: the canonical collection of sets of items, after Knuth (1965).
//!
//! A state is known by its *kernel*, the items whose dot is not at the front. Its other items
//! follow from the nonterminals after those dots, and are worked out once for each such set.

use std::ops::Range;

use indexmap::IndexSet;
use rustc_hash::{FxBuildHasher, FxHashMap};

use crate::{
    Budget, Exhausted, Grammar, Nonterminal, PerNonterminal, PerState, ProductionId, StateId,
    Symbol, TerminalSet,
};
/// A production with a dot in its body.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub struct Item {
    pub production: ProductionId,
    pub dot: u32,
}

impl Item {
    pub fn start(production: ProductionId) -> Item {
        Item { production, dot: 0 }
    }

    pub fn rest(self, grammar: &Grammar) -> &[Symbol] {
        &grammar[self.production].body[self.dot as usize..]
    }

    pub fn next(self, grammar: &Grammar) -> Option<Symbol> {
        grammar[self.production].body.get(self.dot as usize).copied()
    }

    pub fn advanced(self) -> Item {
        Item { dot: self.dot + 1, ..self }
    }
}

#[derive(Clone, Debug)]
pub struct State {
    /// Sorted.
    pub kernel: Vec<Item>,
    /// Sorted by symbol.
    pub transitions: Vec<(Symbol, StateId)>,
    /// Sorted.
    pub reductions: Vec<ProductionId>,
}

impl State {
    /// The index of the transition on the symbol.
    pub fn transition(&self, symbol: Symbol) -> Option<usize> {
        self.transitions.binary_search_by_key(&symbol, |&(s, _)| s).ok()
    }

    pub fn goto(&self, symbol: Symbol) -> Option<StateId> {
        self.transition(symbol).map(|i| self.transitions[i].1)
    }

    pub fn shifts(&self) -> TerminalSet {
        self.transitions
            .iter()
            .rev()
            .filter_map(|(symbol, _)| symbol.terminal())
            .map(Some)
            .collect()
    }
}

/// A symbol, and an item whose dot has just moved over it.
type Move = (Symbol, Item);

/// What the closure adds to a kernel. Many states predict the same nonterminals, and share it.
struct Prediction {
    /// Sorted by symbol.
    moves: Vec<Move>,
    groups: Vec<Group>,
    reductions: Vec<ProductionId>,
}

/// The moves of a prediction on one symbol.
struct Group {
    symbol: Symbol,
    moves: Range<usize>,
    /// The state that they alone lead to, once it is known.
    target: Option<StateId>,
}

impl Prediction {
    /// `seen` must not hold the `mark` yet.
    fn new(
        grammar: &Grammar,
        wanted: &[Nonterminal],
        seen: &mut PerNonterminal<usize>,
        mark: usize,
    ) -> Self {
        let mut moves = Vec::new();
        let mut reductions = Vec::new();
        let mut todo = wanted.to_vec();
        while let Some(n) = todo.pop() {
            if seen[n] == mark {
                continue;
            }
            seen[n] = mark;
            for &id in grammar.alternatives(n) {
                let Some(&first) = grammar[id].body.first() else {
                    reductions.push(id);
                    continue;
                };
                moves.push((first, Item::start(id).advanced()));
                if let Symbol::N(corner) = first {
                    todo.push(corner);
                }
            }
        }
        moves.sort_unstable_by_key(|&(symbol, _)| grammar.slot(symbol));
        let mut groups = Vec::new();
        let mut start = 0;
        for run in moves.chunk_by(|a, b| a.0 == b.0) {
            groups.push(Group { symbol: run[0].0, moves: start..start + run.len(), target: None });
            start += run.len();
        }
        Prediction { moves, groups, reductions }
    }
}

/// The kernels found so far, in the order of their states.
#[derive(Default)]
struct Kernels {
    all: IndexSet<Vec<Item>, FxBuildHasher>,
    /// Spares each lookup an allocation.
    buffer: Vec<Item>,
}

impl Kernels {
    /// The state that these moves on one symbol lead to. It is added if it is new.
    fn target(&mut self, of_kernel: &[Move], predicted: &[Move]) -> StateId {
        self.buffer.clear();
        self.buffer.extend(of_kernel.iter().chain(predicted).map(|&(_, item)| item));
        self.buffer.sort_unstable();
        StateId::new(match self.all.get_index_of(&self.buffer) {
            Some(known) => known,
            None => self.all.insert_full(self.buffer.clone()).0,
        })
    }

    /// Merges the moves of a kernel with those that it predicts. Both are sorted by symbol.
    fn transitions(
        &mut self,
        moves: &[Move],
        predicted: &mut Prediction,
    ) -> Vec<(Symbol, StateId)> {
        let mut transitions = Vec::with_capacity(moves.len() + predicted.groups.len());
        let mut runs = moves.chunk_by(|a, b| a.0 == b.0).peekable();
        for group in &mut predicted.groups {
            while let Some(run) = runs.next_if(|run| run[0].0 < group.symbol) {
                transitions.push((run[0].0, self.target(run, &[])));
            }
            let shared = &predicted.moves[group.moves.clone()];
            let to = match (runs.next_if(|run| run[0].0 == group.symbol), group.target) {
                (Some(run), _) => self.target(run, shared),
                (None, Some(known)) => known,
                (None, None) => *group.target.insert(self.target(&[], shared)),
            };
            transitions.push((group.symbol, to));
        }
        for run in runs {
            transitions.push((run[0].0, self.target(run, &[])));
        }
        transitions
    }
}

/// State 0 is the start. The numbering is breadth-first, and never depends on hashing.
#[derive(Clone, Debug)]
pub struct Automaton {
    /// The augmented grammar.
    pub grammar: Grammar,
    pub states: PerState<State>,
}

impl Automaton {
    pub fn lr0(grammar: &Grammar, budget: &mut Budget) -> Result<Automaton, Exhausted> {
        let grammar = grammar.augmented();
        let mut kernels = Kernels::default();
        kernels.all.insert(vec![Item::start(grammar.alternatives(grammar.start())[0])]);
        let mut states = PerState::default();
        let mut predictions: FxHashMap<Vec<Nonterminal>, Prediction> = FxHashMap::default();
        let mut moves = Vec::new();
        let mut seen = grammar.per_nonterminal(usize::MAX);
        while let Some(kernel) = kernels.all.get_index(states.len()).cloned() {
            moves.clear();
            let mut reductions = Vec::new();
            for item in &kernel {
                match item.next(&grammar) {
                    Some(symbol) => moves.push((symbol, item.advanced())),
                    None => reductions.push(item.production),
                }
            }
            moves.sort_unstable();
            let mut wanted: Vec<_> =
                moves.iter().filter_map(|(symbol, _)| symbol.nonterminal()).collect();
            wanted.dedup();
            let predicted = predictions.entry(wanted).or_insert_with_key(|wanted| {
                Prediction::new(&grammar, wanted, &mut seen, states.len())
            });
            budget.spend(8 + 4 * (moves.len() + predicted.moves.len()))?;
            reductions.extend(&predicted.reductions);
            reductions.sort_unstable();
            let transitions = kernels.transitions(&moves, predicted);
            states.push(State { kernel, transitions, reductions });
        }
        Ok(Automaton { grammar, states })
    }

    /// The steps that one operation on a set of lookaheads is charged.
    pub(super) fn set_cost(&self) -> usize {
        1 + self.grammar.terminal_count() / 256
    }

    /// The production `S' -> S`.
    pub fn accept(&self) -> ProductionId {
        self.grammar.alternatives(self.grammar.start())[0]
    }

    /// The kernel of the state, and then the items that it predicts.
    pub fn items(&self, state: StateId) -> impl Iterator<Item = Item> + '_ {
        let state = &self.states[state];
        let predicted = state.transitions.iter().filter_map(|(symbol, _)| symbol.nonterminal());
        let closure =
            predicted.flat_map(|n| self.grammar.alternatives(n)).map(|&id| Item::start(id));
        state.kernel.iter().copied().chain(closure)
    }
}
