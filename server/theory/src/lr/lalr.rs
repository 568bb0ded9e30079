//! LALR(1) lookaheads, after DeRemer and Pennello, "Efficient Computation of LALR(1) Look-Ahead
//! Sets" (1982). It works as well on an automaton whose states were split.

use smallvec::SmallVec;

use super::{Automaton, Lookaheads};
use crate::{Budget, Exhausted, Symbol, TerminalSet, graph, useful};

impl Automaton {
    pub fn lalr_lookaheads(&self, budget: &mut Budget) -> Result<Lookaheads, Exhausted> {
        let (grammar, states) = (&self.grammar, &self.states);
        let nullable = useful::nullable(grammar);

        // The transitions on nonterminals, numbered. They come last in each state.
        let (mut gotos, mut ends) = (
            Vec::with_capacity(states.iter().map(|state| state.transitions.len()).sum()),
            Vec::new(),
        );
        for (from, state) in states.iter().enumerate() {
            let out = state.transitions.iter();
            gotos.extend(
                out.filter_map(|&(symbol, to)| Some((from, symbol.nonterminal()?, to as usize))),
            );
            ends.push(gotos.len());
        }
        let number = |state: usize, i: usize| ends[state] + i - states[state].transitions.len();
        budget.spend(4 * (gotos.len() + states.len()) * self.set_cost())?;

        // What a transition "reads" depends only on its target.
        let mut reads: Vec<TerminalSet> = states.iter().map(|state| state.shifts()).collect();
        if let Some(accepting) = states[0].goto(grammar[self.accept()].body[0]) {
            reads[accepting].insert(None);
        }
        let mut skips = vec![Vec::new(); states.len()];
        gotos
            .iter()
            .filter(|&&(_, n, _)| nullable[n])
            .for_each(|&(from, _, to)| skips[from].push(to));
        graph::propagate(&skips, &mut reads);

        // The reductions, numbered in the same way.
        let mut reduction_starts = vec![0];
        reduction_starts.extend(states.iter().scan(0, |sum, state| {
            *sum += state.reductions.len();
            Some(*sum)
        }));

        let mut includes = vec![SmallVec::<[usize; 2]>::new(); gotos.len()];
        let mut lookback: Vec<(u32, u32)> = Vec::with_capacity(
            gotos.iter().map(|goto| grammar.alternatives(goto.1).len()).sum::<usize>().min(1 << 20),
        );
        // Most steps are the first of a body, so the transitions of that state are put in a table.
        let slot = |symbol: Symbol| match symbol {
            Symbol::T(t) => t.index(),
            Symbol::N(n) => grammar.terminal_count() + n.index(),
        };
        let (mut first_steps, mut tabled) =
            (vec![0; grammar.terminal_count() + grammar.nonterminal_count()], None);
        for (goto, &(from, head, _)) in gotos.iter().enumerate() {
            if tabled.replace(from) != Some(from) {
                states[from]
                    .transitions
                    .iter()
                    .enumerate()
                    .for_each(|(i, &(symbol, _))| first_steps[slot(symbol)] = i);
            }
            for &id in grammar.alternatives(head) {
                let body = grammar[id].body.as_slice();
                budget.spend(2 * (body.len() + self.set_cost()))?;
                let last_solid = body.iter().rposition(|&s| !nullable.has(s)).unwrap_or(0);
                let mut state = from;
                for (position, &symbol) in body.iter().enumerate() {
                    let i = match position {
                        0 => first_steps[slot(symbol)],
                        _ => states[state].transition(symbol).expect("a predicted body has a path"),
                    };
                    if position >= last_solid && matches!(symbol, Symbol::N(_)) {
                        includes[number(state, i)].push(goto);
                    }
                    state = states[state].transitions[i].1 as usize;
                }
                let i = states[state]
                    .reductions
                    .binary_search(&id)
                    .expect("the path ends in a reduction");
                lookback.push(((reduction_starts[state] + i) as u32, goto as u32));
            }
        }
        let mut follows: Vec<TerminalSet> =
            gotos.iter().map(|&(_, _, to)| reads[to].clone()).collect();
        graph::propagate(&includes, &mut follows);

        let initial = |&id| {
            if id == self.accept() { [None].into_iter().collect() } else { TerminalSet::default() }
        };
        let mut sets: Vec<TerminalSet> =
            states.iter().flat_map(|state| &state.reductions).map(initial).collect();
        for (reduction, goto) in lookback {
            sets[reduction as usize].add_all(&follows[goto as usize]);
        }
        let mut sets = sets.into_iter();
        Ok(states
            .iter()
            .map(|state| sets.by_ref().take(state.reductions.len()).collect())
            .collect())
    }
}
