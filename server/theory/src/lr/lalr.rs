//! LALR(1) lookaheads, after DeRemer and Pennello, "Efficient Computation of LALR(1) Look-Ahead
//! Sets" (1982). It works as well on an automaton whose states were split.
//!
//! From many states, the bodies of a nonterminal take the same paths. Its transitions from those
//! form a *bundle*: a node of the "includes" graph that stands for all of them, so that the paths
//! are walked once.

use rustc_hash::FxHashMap;
use smallvec::SmallVec;

use super::{Automaton, Lookaheads};
use crate::{
    Budget, Exhausted, Nonterminal, PerNonterminal, ProductionId, Symbol, TerminalSet, graph,
    useful,
};

#[derive(Clone, Default)]
struct Head {
    /// The slot of each body's first symbol.
    firsts: Vec<usize>,
    /// Those of them that are nonterminals in which their body may end.
    endings: Vec<usize>,
    /// By the states that the first symbols lead to.
    bundles: FxHashMap<Vec<u32>, usize>,
    cost: usize,
}

impl Automaton {
    pub fn lalr_lookaheads(&self, budget: &mut Budget) -> Result<Lookaheads, Exhausted> {
        let grammar = &self.grammar;
        let states = &self.states;
        let nullable = useful::nullable(grammar);
        let set_cost = self.set_cost();

        // The transitions on nonterminals are numbered. They come last in each state.
        let mut goto_count = 0;
        let mut ends = Vec::with_capacity(states.len());
        for state in 0..states.len() {
            goto_count += self.gotos(state).len();
            ends.push(goto_count);
        }
        let number = |state: usize, i: usize| ends[state] + i - states[state].transitions.len();
        budget.spend(4 * (goto_count + states.len()) * set_cost)?;

        // A slot for each symbol, and a last one for an empty body, hold the first steps from one state.
        let empty = grammar.terminal_count() + grammar.nonterminal_count();
        let slot = |symbol| grammar.slot(symbol);
        let mut steps = vec![0; empty];
        let mut targets = vec![0; empty + 1];
        let mut heads = grammar.per_nonterminal(Head::default());
        for (_, production) in grammar.productions() {
            let head = &mut heads[production.head];
            let body = &production.body;
            head.firsts.push(body.first().map_or(empty, |&symbol| slot(symbol)));
            if let [first @ Symbol::N(_), rest @ ..] = &body[..]
                && nullable.has_all(rest)
            {
                head.endings.push(slot(*first));
            }
            head.cost += 2 * (body.len() + set_cost);
        }

        let mut includes = vec![SmallVec::<[usize; 2]>::new(); goto_count];
        let mut lookback = Vec::new();
        let mut seconds = Vec::new();
        for (from, state) in states.iter().enumerate().filter(|&(i, _)| self.gotos(i).len() > 0) {
            for (i, &(symbol, to)) in state.transitions.iter().enumerate() {
                steps[slot(symbol)] = i;
                targets[slot(symbol)] = to;
            }
            targets[empty] = from as u32;
            for (n, _) in self.gotos(from) {
                let head = &mut heads[n];
                let goto = number(from, steps[slot(Symbol::N(n))]);
                budget.spend(head.cost)?;
                for &at in head.endings.iter() {
                    includes[number(from, steps[at])].push(goto);
                }
                seconds.clear();
                seconds.extend(head.firsts.iter().map(|&at| targets[at]));
                let bundle = head.bundles.get(&seconds).copied().unwrap_or_else(|| {
                    let bundle = includes.len();
                    head.bundles.insert(seconds.clone(), bundle);
                    includes.push(SmallVec::new());
                    for (&id, &second) in grammar.alternatives(n).iter().zip(&seconds) {
                        let ending = |state, i| includes[number(state, i)].push(bundle);
                        let (state, i) = self.walk(id, second as usize, &nullable, ending);
                        lookback.push((state as u32, i as u32, bundle as u32));
                    }
                    bundle
                });
                includes[bundle].push(goto);
            }
        }

        let reads = self.reads(&nullable);
        let mut follows = Vec::with_capacity(includes.len());
        for from in 0..states.len() {
            follows.extend(self.gotos(from).map(|(_, to)| reads[to].clone()));
        }
        follows.resize(includes.len(), TerminalSet::default());
        graph::propagate(&includes, &mut follows);

        let initial = |&id| (id == self.accept()).then_some(None).into_iter().collect();
        let mut sets: Lookaheads =
            states.iter().map(|state| state.reductions.iter().map(initial).collect()).collect();
        for (state, i, bundle) in lookback {
            sets[state as usize][i as usize].add_all(&follows[bundle as usize]);
        }
        Ok(sets)
    }

    /// The transitions on nonterminals from a state, with their targets.
    fn gotos(&self, state: usize) -> impl ExactSizeIterator<Item = (Nonterminal, usize)> + '_ {
        let all = &self.states[state].transitions;
        let gotos = &all[all.partition_point(|(symbol, _)| symbol.terminal().is_some())..];
        gotos.iter().map(|&(symbol, to)| {
            (symbol.nonterminal().expect("terminals are sorted first"), to as usize)
        })
    }

    /// What a transition "reads", which depends only on its target.
    fn reads(&self, nullable: &PerNonterminal<bool>) -> Vec<TerminalSet> {
        let mut reads: Vec<TerminalSet> = self.states.iter().map(|state| state.shifts()).collect();
        if let Some(accepting) = self.states[0].goto(self.grammar[self.accept()].body[0]) {
            reads[accepting].insert(None);
        }
        let skips =
            |from| self.gotos(from).filter(|&(n, _)| nullable[n]).map(|(_, to)| to).collect();
        graph::propagate(&(0..reads.len()).map(skips).collect::<Vec<Vec<_>>>(), &mut reads);
        reads
    }

    /// Follows a body from the state after its first symbol to its reduction. That, and each
    /// transition on a nonterminal in which the body may end, is told by its state and its index there.
    fn walk(
        &self,
        id: ProductionId,
        mut state: usize,
        nullable: &PerNonterminal<bool>,
        mut ending: impl FnMut(usize, usize),
    ) -> (usize, usize) {
        let body = &self.grammar[id].body;
        let last_solid = body.iter().rposition(|&symbol| !nullable.has(symbol)).unwrap_or(0);
        for (position, &symbol) in body.iter().enumerate().skip(1) {
            let i = self.states[state].transition(symbol).expect("a predicted body has a path");
            if position >= last_solid && symbol.nonterminal().is_some() {
                ending(state, i);
            }
            state = self.states[state].transitions[i].1 as usize;
        }
        let reduction = self.states[state].reductions.binary_search(&id);
        (state, reduction.expect("the path ends in a reduction"))
    }
}
