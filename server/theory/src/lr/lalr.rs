//! LALR(1) lookaheads, after DeRemer and Pennello, "Efficient Computation of LALR(1) Look-Ahead
//! Sets" (1982). It works as well on an automaton whose states were split.
//!
//! A *goto* is a transition on a nonterminal. What can follow it is what it *reads*, the terminals
//! that can be shifted next, and what can follow each goto that it *includes*: one whose
//! nonterminal has a body that can end with it. A reduction *looks back* to the gotos on its head
//! from which its body leads to its state, and takes what can follow them.
//!
//! From many states, the bodies of a nonterminal take the same paths. Its gotos from those form a
//! *bundle*: a node of the "includes" graph that stands for all of them, so that the paths are
//! walked once.

use rustc_hash::FxHashMap;
use smallvec::SmallVec;

use super::{Automaton, Lookaheads};
use crate::{
    Budget, Exhausted, Nonterminal, PerNonterminal, PerState, ProductionId, StateId, Symbol,
    TerminalSet, graph, useful,
};

impl Automaton {
    pub fn lalr_lookaheads(&self, budget: &mut Budget) -> Result<Lookaheads, Exhausted> {
        let nullable = useful::nullable(&self.grammar);
        let relations = Relations::new(self, &nullable, budget)?;
        let reads = self.reads(&nullable);
        let mut follows = Vec::with_capacity(relations.includes.len());
        for from in self.states.ids() {
            follows.extend(self.gotos(from).map(|(_, to)| reads[to].clone()));
        }
        // A bundle reads nothing itself.
        follows.resize(relations.includes.len(), TerminalSet::default());
        graph::propagate(&relations.includes, &mut follows);

        let mut lookaheads = Lookaheads::default();
        for state in self.states.iter() {
            let mut sets = vec![TerminalSet::default(); state.reductions.len()];
            if let Ok(accept) = state.reductions.binary_search(&self.accept()) {
                sets[accept].insert(None);
            }
            lookaheads.push(sets);
        }
        for Lookback { state, reduction, bundle } in relations.lookback {
            lookaheads[state][reduction as usize].add_all(&follows[bundle as usize]);
        }
        Ok(lookaheads)
    }

    /// The gotos from a state, with their targets.
    fn gotos(&self, state: StateId) -> impl ExactSizeIterator<Item = (Nonterminal, StateId)> + '_ {
        let all = &self.states[state].transitions;
        let gotos = &all[all.partition_point(|(symbol, _)| symbol.terminal().is_some())..];
        gotos
            .iter()
            .map(|&(symbol, to)| (symbol.nonterminal().expect("terminals are sorted first"), to))
    }

    /// What a goto reads, which depends only on its target.
    fn reads(&self, nullable: &PerNonterminal<bool>) -> PerState<TerminalSet> {
        let mut reads: PerState<_> = self.states.iter().map(|state| state.shifts()).collect();
        let start_symbol = self.grammar[self.accept()].body[0];
        if let Some(accepting) = self.states[StateId::FIRST].goto(start_symbol) {
            reads[accepting].insert(None);
        }
        let mut over_nullables: Vec<Vec<usize>> = Vec::new();
        for from in self.states.ids() {
            let gotos = self.gotos(from).filter(|&(n, _)| nullable[n]);
            over_nullables.push(gotos.map(|(_, to)| to.index()).collect());
        }
        graph::propagate(&over_nullables, &mut reads);
        reads
    }
}

/// A reduction, by its index in its state, and a bundle that it looks back to.
struct Lookback {
    state: StateId,
    reduction: u32,
    bundle: u32,
}

/// How the bodies of a nonterminal begin. Symbols are given by their [slots](crate::Grammar::slot).
#[derive(Clone, Default)]
struct Beginnings {
    /// Each body's first symbol. An empty body has the slot after all symbols.
    firsts: Vec<usize>,
    /// Those of them that are nonterminals in which their body may end.
    endings: Vec<usize>,
    /// The bundles, by the states that the first symbols lead to.
    bundles: FxHashMap<Vec<StateId>, usize>,
    /// The steps charged for each goto on the nonterminal.
    cost: usize,
}

/// The relations "includes" and "lookback".
struct Relations<'a> {
    automaton: &'a Automaton,
    nullable: &'a PerNonterminal<bool>,
    /// The number of gotos from each state and all before it.
    gotos_so_far: PerState<usize>,
    /// A graph whose nodes are the gotos, and then the bundles.
    includes: Vec<SmallVec<[usize; 2]>>,
    lookback: Vec<Lookback>,
}

impl<'a> Relations<'a> {
    fn new(
        automaton: &'a Automaton,
        nullable: &'a PerNonterminal<bool>,
        budget: &mut Budget,
    ) -> Result<Self, Exhausted> {
        let mut goto_count = 0;
        let mut gotos_so_far = PerState::default();
        for state in automaton.states.ids() {
            goto_count += automaton.gotos(state).len();
            gotos_so_far.push(goto_count);
        }
        budget.spend(4 * (goto_count + automaton.states.len()) * automaton.set_cost())?;
        let includes = vec![SmallVec::new(); goto_count];
        let mut relations =
            Relations { automaton, nullable, gotos_so_far, includes, lookback: Vec::new() };
        relations.fill(budget)?;
        Ok(relations)
    }

    /// The node of a goto, from its index among the state's transitions. Gotos come last there.
    fn node(&self, state: StateId, transition: usize) -> usize {
        self.gotos_so_far[state] + transition - self.automaton.states[state].transitions.len()
    }

    fn beginnings(&self, empty_slot: usize) -> PerNonterminal<Beginnings> {
        let grammar = &self.automaton.grammar;
        let mut all = grammar.per_nonterminal(Beginnings::default());
        for (_, production) in grammar.productions() {
            let of_head = &mut all[production.head];
            let body = &production.body;
            of_head.firsts.push(body.first().map_or(empty_slot, |&symbol| grammar.slot(symbol)));
            if let [first @ Symbol::N(_), rest @ ..] = &body[..]
                && self.nullable.has_all(rest)
            {
                of_head.endings.push(grammar.slot(*first));
            }
            of_head.cost += 2 * (body.len() + self.automaton.set_cost());
        }
        all
    }

    fn fill(&mut self, budget: &mut Budget) -> Result<(), Exhausted> {
        let automaton = self.automaton;
        let grammar = &automaton.grammar;
        let empty_slot = grammar.terminal_count() + grammar.nonterminal_count();
        let mut beginnings = self.beginnings(empty_slot);
        // By slot, for the state at hand: the index of the transition, and where it leads.
        let mut transitions = vec![0; empty_slot];
        let mut targets = vec![StateId::FIRST; empty_slot + 1];
        let mut after_firsts = Vec::new();
        for (from, state) in automaton.states.entries() {
            if automaton.gotos(from).len() == 0 {
                continue;
            }
            for (index, &(symbol, to)) in state.transitions.iter().enumerate() {
                transitions[grammar.slot(symbol)] = index;
                targets[grammar.slot(symbol)] = to;
            }
            targets[empty_slot] = from;
            for (n, _) in automaton.gotos(from) {
                let of_head = &mut beginnings[n];
                let goto = self.node(from, transitions[grammar.slot(Symbol::N(n))]);
                budget.spend(of_head.cost)?;
                for &slot in &of_head.endings {
                    let ending = self.node(from, transitions[slot]);
                    self.includes[ending].push(goto);
                }
                after_firsts.clear();
                after_firsts.extend(of_head.firsts.iter().map(|&slot| targets[slot]));
                let bundle = match of_head.bundles.get(&after_firsts) {
                    Some(&known) => known,
                    None => {
                        let new = self.add_bundle(n, &after_firsts);
                        of_head.bundles.insert(after_firsts.clone(), new);
                        new
                    }
                };
                self.includes[bundle].push(goto);
            }
        }
        Ok(())
    }

    fn add_bundle(&mut self, n: Nonterminal, after_firsts: &[StateId]) -> usize {
        let bundle = self.includes.len();
        self.includes.push(SmallVec::new());
        for (&id, &state) in self.automaton.grammar.alternatives(n).iter().zip(after_firsts) {
            self.walk(id, state, bundle);
        }
        bundle
    }

    /// Follows a body from the state after its first symbol to its reduction, which looks back to
    /// the bundle. Each goto on the way in which the body may end includes the bundle.
    fn walk(&mut self, id: ProductionId, mut state: StateId, bundle: usize) {
        let states = &self.automaton.states;
        let body = &self.automaton.grammar[id].body;
        let last_not_nullable = body.iter().rposition(|&symbol| !self.nullable.has(symbol));
        for (position, &symbol) in body.iter().enumerate().skip(1) {
            let index = states[state].transition(symbol).expect("a predicted body has a path");
            if position >= last_not_nullable.unwrap_or(0) && symbol.nonterminal().is_some() {
                let ending = self.node(state, index);
                self.includes[ending].push(bundle);
            }
            state = states[state].transitions[index].1;
        }
        let reduction = states[state].reductions.binary_search(&id);
        let reduction = reduction.expect("the path ends in a reduction") as u32;
        self.lookback.push(Lookback { state, reduction, bundle: bundle as u32 });
    }
}
