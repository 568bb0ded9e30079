//! The LR(0) automaton.

use indexmap::IndexSet;
use rustc_hash::FxBuildHasher;

use crate::{Budget, Exhausted, Grammar, ProductionId, Symbol, TerminalSet};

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
        let mut seen_in = grammar.per_nonterminal(usize::MAX);
        let (mut items, mut moves, mut target) = (Vec::new(), Vec::new(), Vec::new());
        while let Some(kernel) = kernels.get_index(states.len()).cloned() {
            items.clone_from(&kernel);
            moves.clear();
            let mut reductions = Vec::new();
            while let Some(item) = items.pop() {
                let Some(symbol) = item.next(&grammar) else {
                    reductions.push(item.production);
                    continue;
                };
                moves.push((symbol, item.advanced()));
                if let Some(n) = symbol.nonterminal().filter(|&n| seen_in[n] != states.len()) {
                    seen_in[n] = states.len();
                    items.extend(grammar.alternatives(n).iter().map(|&id| Item::start(id)));
                }
            }
            budget.spend(8 + 4 * moves.len())?;
            moves.sort_unstable();
            reductions.sort_unstable();
            let mut transitions = Vec::new();
            for group in moves.chunk_by(|a, b| a.0 == b.0) {
                target.clear();
                target.extend(group.iter().map(|&(_, item)| item));
                let index = kernels
                    .get_index_of(&target)
                    .unwrap_or_else(|| kernels.insert_full(target.clone()).0);
                transitions.push((group[0].0, index as u32));
            }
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
