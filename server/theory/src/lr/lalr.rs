//! LALR(1) lookaheads, after DeRemer and Pennello, "Efficient Computation of LALR(1) Look-Ahead
//! Sets" (1982). It works as well on an automaton whose states were split.

use super::{Automaton, Lookaheads};
use crate::{Budget, Exhausted, Symbol, TerminalSet, graph, useful};

impl Automaton {
    pub fn lalr_lookaheads(&self, budget: &mut Budget) -> Result<Lookaheads, Exhausted> {
        let (grammar, states) = (&self.grammar, &self.states);
        let nullable = useful::nullable(grammar);

        // The transitions on nonterminals, numbered. They come last in each state.
        let (mut gotos, mut ends) = (Vec::new(), Vec::new());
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

        let mut includes = vec![Vec::new(); gotos.len()];
        let mut lookback = Vec::new();
        for (goto, &(from, head, _)) in gotos.iter().enumerate() {
            for &id in grammar.alternatives(head) {
                let body = &grammar[id].body;
                budget.spend(2 * (body.len() + self.set_cost()))?;
                let last_solid = body.iter().rposition(|&s| !nullable.has(s)).unwrap_or(0);
                let mut state = from;
                for (position, &symbol) in body.iter().enumerate() {
                    let i = states[state].transition(symbol).expect("a predicted body has a path");
                    if position >= last_solid && matches!(symbol, Symbol::N(_)) {
                        includes[number(state, i)].push(goto);
                    }
                    state = states[state].transitions[i].1 as usize;
                }
                lookback.push((state as u32, id, goto as u32));
            }
        }
        let mut follows: Vec<TerminalSet> =
            gotos.iter().map(|&(_, _, to)| reads[to].clone()).collect();
        graph::propagate(&includes, &mut follows);

        let initial = |&id| {
            if id == self.accept() { [None].into_iter().collect() } else { TerminalSet::default() }
        };
        let mut lookaheads: Lookaheads =
            states.iter().map(|s| s.reductions.iter().map(initial).collect()).collect();
        for (state, id, goto) in lookback {
            let i = states[state as usize]
                .reductions
                .binary_search(&id)
                .expect("the path ends in a reduction");
            lookaheads[state as usize][i].add_all(&follows[goto as usize]);
        }
        Ok(lookaheads)
    }
}
