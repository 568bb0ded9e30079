//! LALR(1) lookaheads, after DeRemer and Pennello, "Efficient Computation of LALR(1) Look-Ahead
//! Sets" (1982). It works as well on an automaton whose states were split.

use smallvec::SmallVec;

use super::{Automaton, Lookaheads};
use crate::{Budget, Exhausted, Symbol, TerminalSet, graph, useful};

/// The way of a body through the automaton, from the state after its first symbol.
#[derive(Clone, Default)]
struct Path {
    from: Option<usize>,
    /// Whether the first symbol is a nonterminal that the body may end in.
    first_may_end: bool,
    /// The transitions on the other such nonterminals.
    endings: SmallVec<[usize; 2]>,
    reduction: u32,
}

impl Automaton {
    pub fn lalr_lookaheads(&self, budget: &mut Budget) -> Result<Lookaheads, Exhausted> {
        let (grammar, states) = (&self.grammar, &self.states);
        let (nullable, set_cost) = (useful::nullable(grammar), self.set_cost());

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
        budget.spend(4 * (gotos.len() + states.len()) * set_cost)?;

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
        // The rest of a body's path depends only on its first step, which is mostly the same as last time.
        let mut paths = vec![Path::default(); grammar.id_count()];
        for (goto, &(from, head, _)) in gotos.iter().enumerate() {
            if tabled.replace(from) != Some(from) {
                states[from]
                    .transitions
                    .iter()
                    .enumerate()
                    .for_each(|(i, &(symbol, _))| first_steps[slot(symbol)] = i);
            }
            for &id in grammar.alternatives(head) {
                let (body, path) = (grammar[id].body.as_slice(), &mut paths[id.index()]);
                budget.spend(2 * (body.len() + set_cost))?;
                let step = body.first().map(|&symbol| first_steps[slot(symbol)]);
                let mut state = step.map_or(from, |i| states[from].transitions[i].1 as usize);
                if path.from.replace(state) != Some(state) {
                    let last_solid = body.iter().rposition(|&s| !nullable.has(s)).unwrap_or(0);
                    let may_end = |position: usize| {
                        position >= last_solid && matches!(body.get(position), Some(Symbol::N(_)))
                    };
                    path.first_may_end = may_end(0);
                    path.endings.clear();
                    for (position, &symbol) in body.iter().enumerate().skip(1) {
                        let i =
                            states[state].transition(symbol).expect("a predicted body has a path");
                        path.endings.extend(may_end(position).then(|| number(state, i)));
                        state = states[state].transitions[i].1 as usize;
                    }
                    let i = states[state]
                        .reductions
                        .binary_search(&id)
                        .expect("the path ends in a reduction");
                    path.reduction = (reduction_starts[state] + i) as u32;
                }
                if let Some(i) = step.filter(|_| path.first_may_end) {
                    includes[number(from, i)].push(goto);
                }
                path.endings.iter().for_each(|&ending| includes[ending].push(goto));
                lookback.push((path.reduction, goto as u32));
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
