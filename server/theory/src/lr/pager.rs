//! A small LR(1) automaton, after Pager, "A Practical General Method for Constructing LR(k)
//! Parsers" (1977): states with one core are merged only when they are weakly compatible, which
//! cannot make a conflict that the canonical automaton lacks.

use std::collections::BTreeSet;

use super::{Automaton, Item, State};
use crate::first::First;
use crate::{Budget, Exhausted, Symbol, TerminalSet, graph};

/// A copy of an LR(0) state, with the lookaheads of its kernel items.
struct Copy {
    core: usize,
    contexts: Vec<TerminalSet>,
    targets: Vec<usize>,
}

impl Automaton {
    /// Splits this LR(0) automaton so that its LALR(1) lookaheads have a conflict only if the
    /// grammar is not LR(1).
    pub fn split(&self, budget: &mut Budget) -> Result<Automaton, Exhausted> {
        let first = First::new(&self.grammar);
        let mut copies = vec![Copy {
            core: 0,
            contexts: vec![[None].into_iter().collect()],
            targets: Vec::new(),
        }];
        let mut by_core: Vec<Vec<usize>> = vec![Vec::new(); self.states.len()];
        let mut todo = BTreeSet::from([0]);
        while let Some(index) = todo.pop_first() {
            let core = copies[index].core;
            let successors = self.successors(&first, &copies[index], budget)?;
            copies[index].targets.clear();
            for (&(_, target), contexts) in self.states[core].transitions.iter().zip(successors) {
                let candidates = &mut by_core[target as usize];
                budget.spend(candidates.len() * contexts.len().pow(2) * self.set_cost())?;
                let covers = |&i: &usize| {
                    contexts.iter().zip(&copies[i].contexts).all(|(a, b)| a.is_subset(b))
                };
                let compatible = |&i: &usize| weakly_compatible(&contexts, &copies[i].contexts);
                let chosen = if let Some(i) = candidates.iter().copied().find(covers) {
                    i
                } else if let Some(i) = candidates.iter().copied().find(compatible) {
                    copies[i]
                        .contexts
                        .iter_mut()
                        .zip(&contexts)
                        .for_each(|(old, new)| old.add_all(new));
                    todo.insert(i);
                    i
                } else {
                    candidates.push(copies.len());
                    todo.insert(copies.len());
                    copies.push(Copy { core: target as usize, contexts, targets: Vec::new() });
                    copies.len() - 1
                };
                copies[index].targets.push(chosen);
            }
        }
        Ok(self.of_copies(&copies))
    }

    /// The kernel lookaheads that each transition of the state hands on.
    fn successors(
        &self,
        first: &First,
        copy: &Copy,
        budget: &mut Budget,
    ) -> Result<Vec<Vec<TerminalSet>>, Exhausted> {
        let (grammar, state) = (&self.grammar, &self.states[copy.core]);
        let slot =
            |symbol: Symbol| state.transition(symbol).expect("each item's symbol has a transition");
        let head_slot = |item: Item| slot(Symbol::N(grammar[item.production].head));
        // The items predicted for one nonterminal share their lookaheads.
        let mut predicted = vec![TerminalSet::default(); state.transitions.len()];
        let mut inherits = vec![Vec::new(); state.transitions.len()];
        for (i, item) in self.items(copy.core).enumerate() {
            budget.spend(8 * self.set_cost())?;
            if let [symbol @ Symbol::N(_), rest @ ..] = item.rest(grammar)
                && first.add(rest, &mut predicted[slot(*symbol)])
            {
                match copy.contexts.get(i) {
                    Some(context) => predicted[slot(*symbol)].add_all(context),
                    None => inherits[slot(*symbol)].push(head_slot(item)),
                }
            }
        }
        graph::propagate(&inherits, &mut predicted);
        let context_of = |item: &Item| {
            let before = Item { dot: item.dot - 1, ..*item };
            match state.kernel.binary_search(&before) {
                Ok(i) => copy.contexts[i].clone(),
                Err(_) => predicted[head_slot(before)].clone(),
            }
        };
        let kernels =
            state.transitions.iter().map(|&(_, target)| &self.states[target as usize].kernel);
        Ok(kernels.map(|kernel| kernel.iter().map(context_of).collect()).collect())
    }

    /// The automaton of the copies that are still reachable after all the re-pointing.
    fn of_copies(&self, copies: &[Copy]) -> Automaton {
        let mut numbers = vec![None; copies.len()];
        numbers[0] = Some(0);
        let (mut order, mut states) = (vec![0], Vec::new());
        while let Some(&index) = order.get(states.len()) {
            let mut state: State = self.states[copies[index].core].clone();
            for (transition, &target) in state.transitions.iter_mut().zip(&copies[index].targets) {
                transition.1 = *numbers[target].get_or_insert_with(|| {
                    order.push(target);
                    order.len() as u32 - 1
                });
            }
            states.push(state);
        }
        Automaton { grammar: self.grammar.clone(), states }
    }
}

fn weakly_compatible(a: &[TerminalSet], b: &[TerminalSet]) -> bool {
    (0..a.len()).all(|i| {
        (0..i).all(|j| {
            let crossed = a[i].intersects(&b[j]) || a[j].intersects(&b[i]);
            !crossed || a[i].intersects(&a[j]) || b[i].intersects(&b[j])
        })
    })
}
