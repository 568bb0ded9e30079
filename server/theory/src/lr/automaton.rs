//! The LR(0) automaton.

use std::ops::Range;

use indexmap::IndexSet;
use rustc_hash::{FxBuildHasher, FxHashMap};

use crate::{
    Budget, Exhausted, Grammar, Nonterminal, PerNonterminal, ProductionId, Symbol, TerminalSet,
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
    pub transitions: Vec<(Symbol, u32)>,
    /// Sorted.
    pub reductions: Vec<ProductionId>,
}

impl State {
    pub fn transition(&self, symbol: Symbol) -> Option<usize> {
        self.transitions.binary_search_by_key(&symbol, |&(s, _)| s).ok()
    }

    pub fn goto(&self, symbol: Symbol) -> Option<usize> {
        self.transition(symbol).map(|i| self.transitions[i].1 as usize)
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

/// What the closure adds to a kernel. Many states predict the same nonterminals, and share it.
struct Prediction {
    /// Sorted by symbol.
    moves: Vec<(Symbol, Item)>,
    /// Each symbol of the moves, its part of them, and the state that they alone lead to, once known.
    groups: Vec<(Symbol, Range<usize>, Option<u32>)>,
    reductions: Vec<ProductionId>,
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
            if std::mem::replace(&mut seen[n], mark) == mark {
                continue;
            }
            for &id in grammar.alternatives(n) {
                let first = grammar[id].body.first().copied();
                moves.extend(first.map(|symbol| (symbol, Item::start(id).advanced())));
                if first.is_none() {
                    reductions.push(id);
                }
                todo.extend(first.and_then(Symbol::nonterminal));
            }
        }
        moves.sort_unstable_by_key(|&(symbol, _)| grammar.slot(symbol));
        let mut end = 0;
        let groups = moves.chunk_by(|a, b| a.0 == b.0).map(|group| {
            end += group.len();
            (group[0].0, end - group.len()..end, None)
        });
        Prediction { groups: groups.collect(), moves, reductions }
    }
}

/// State 0 is the start. The numbering is breadth-first, and never depends on hashing.
#[derive(Clone, Debug)]
pub struct Automaton {
    /// The augmented grammar.
    pub grammar: Grammar,
    pub states: Vec<State>,
}

impl Automaton {
    pub fn lr0(grammar: &Grammar, budget: &mut Budget) -> Result<Automaton, Exhausted> {
        let grammar = grammar.augmented();
        let mut kernels: IndexSet<Vec<Item>, FxBuildHasher> = IndexSet::default();
        kernels.insert(vec![Item::start(grammar.alternatives(grammar.start())[0])]);
        let mut states = Vec::new();
        let mut predictions: FxHashMap<Vec<Nonterminal>, Prediction> = FxHashMap::default();
        let mut moves = Vec::new();
        let mut target = Vec::new();
        let mut seen = grammar.per_nonterminal(usize::MAX);
        while let Some(kernel) = kernels.get_index(states.len()).cloned() {
            moves.clear();
            moves.extend(
                kernel.iter().filter_map(|item| Some((item.next(&grammar)?, item.advanced()))),
            );
            moves.sort_unstable();
            let mut wanted: Vec<_> =
                moves.iter().filter_map(|(symbol, _)| symbol.nonterminal()).collect();
            wanted.dedup();
            let predicted = predictions.entry(wanted).or_insert_with_key(|wanted| {
                Prediction::new(&grammar, wanted, &mut seen, states.len())
            });
            budget.spend(8 + 4 * (moves.len() + predicted.moves.len()))?;
            let complete = kernel
                .iter()
                .filter(|item| item.next(&grammar).is_none())
                .map(|item| item.production);
            let mut reductions: Vec<_> =
                complete.chain(predicted.reductions.iter().copied()).collect();
            reductions.sort_unstable();
            let mut transitions = Vec::with_capacity(moves.len() + predicted.groups.len());
            let mut state_of = |parts: [&[(Symbol, Item)]; 2]| {
                target.clear();
                for part in parts.iter() {
                    target.extend(part.iter().map(|&(_, item)| item));
                }
                target.sort_unstable();
                let known = kernels.get_index_of(&target);
                known.unwrap_or_else(|| kernels.insert_full(target.clone()).0) as u32
            };
            // Both lists of moves are in the order of their symbols.
            let mut own = moves.chunk_by(|a, b| a.0 == b.0).peekable();
            for (symbol, part, alone) in &mut predicted.groups {
                while let Some(group) = own.next_if(|group| group[0].0 < *symbol) {
                    transitions.push((group[0].0, state_of([group, &[]])));
                }
                let shared = &predicted.moves[part.clone()];
                let to = match own.next_if(|group| group[0].0 == *symbol) {
                    Some(group) => state_of([group, shared]),
                    None => *alone.get_or_insert_with(|| state_of([&[], shared])),
                };
                transitions.push((*symbol, to));
            }
            transitions.extend(own.map(|group| (group[0].0, state_of([group, &[]]))));
            states.push(State { kernel, transitions, reductions });
        }
        Ok(Automaton { grammar, states })
    }

    /// The production `S' -> S`.
    pub fn accept(&self) -> ProductionId {
        self.grammar.alternatives(self.grammar.start())[0]
    }

    /// The kernel of the state, and then the items that it predicts.
    pub fn items(&self, state: usize) -> impl Iterator<Item = Item> + '_ {
        let state = &self.states[state];
        let predicted = state.transitions.iter().filter_map(|(symbol, _)| symbol.nonterminal());
        let closure =
            predicted.flat_map(|n| self.grammar.alternatives(n)).map(|&id| Item::start(id));
        state.kernel.iter().copied().chain(closure)
    }
}
