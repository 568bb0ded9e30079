//! The triple construction, behind both the grammar of a pushdown automaton and the intersection
//! of a grammar with a finite automaton.
//!
//! The nonterminal `(p, A, q)` derives the words of `A` that lead from state `p` to state `q`. Each
//! round copies every production for all the ways in which the triples known so far line up, until
//! no new one turns up. So only the triples that derive something are made.

use indexmap::IndexSet;
use rustc_hash::{FxBuildHasher, FxHashMap};

use crate::{
    Body, Budget, Exhausted, Grammar, Nonterminal, Production, StateId, Symbol, Terminal, body,
    useful,
};

/// A nonterminal between two states of an automaton.
pub type Triple = (StateId, Nonterminal, StateId);

/// A production, to be copied for each way in which states can lie between its symbols.
pub(crate) struct Schema<'a> {
    pub production: &'a Production,
    /// The first state of the head's triple.
    pub from: StateId,
    /// The state before the body.
    pub first: StateId,
}

/// The reduced grammar, with the triple of each nonterminal. `next` is the state after a terminal.
/// Nonterminal 0, which has no triple, is the start: it derives the triples that are `whole`.
pub(crate) fn grammar<'a>(
    schemas: impl Iterator<Item = Schema<'a>> + Clone,
    terminal_count: usize,
    next: impl Fn(StateId, Terminal) -> StateId,
    whole: impl Fn(Triple) -> bool,
    budget: &mut Budget,
) -> Result<(Grammar, Vec<Triple>), Exhausted> {
    let named = |index: usize| Nonterminal::new(index + 1);
    let mut triples: IndexSet<Triple, FxBuildHasher> = IndexSet::default();
    loop {
        let known = triples.len();
        let mut ends = FxHashMap::<_, Vec<_>>::default();
        for (index, &(from, n, to)) in triples.iter().enumerate() {
            ends.entry((from, n)).or_default().push((to, Symbol::N(named(index))));
        }
        let mut productions: IndexSet<Production, FxBuildHasher> = IndexSet::default();
        for Schema { production, from, first } in schemas.clone() {
            // The copies of the body so far, each with the state that it ends in.
            let mut paths = vec![(first, Body::new())];
            for &symbol in &production.body {
                budget.spend(4)?;
                for (state, body) in std::mem::take(&mut paths) {
                    let steps = match symbol {
                        Symbol::T(t) => &[(next(state, t), symbol)][..],
                        Symbol::N(n) => ends.get(&(state, n)).map_or(&[][..], Vec::as_slice),
                    };
                    budget.spend(4 + 4 * steps.len() * (4 + production.body.len()))?;
                    for &(to, last) in steps {
                        paths.push((to, body.iter().copied().chain([last]).collect()));
                    }
                }
            }
            budget.spend(4)?;
            for (to, body) in paths {
                let head = named(triples.insert_full((from, production.head, to)).0);
                productions.insert(Production { head, body });
            }
        }
        if triples.len() == known {
            let head = Nonterminal::new(0);
            for index in (0..known).filter(|&index| whole(triples[index])) {
                productions.insert(Production { head, body: body![Symbol::N(named(index))] });
            }
            let all = Grammar::new(known + 1, terminal_count, head, Vec::from_iter(productions));
            return Ok((useful::reduced(&all), Vec::from_iter(triples)));
        }
    }
}
