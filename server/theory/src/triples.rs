//! The triple construction, behind both the grammar of a pushdown automaton and the intersection
//! of a grammar with a finite automaton. It makes only the triples that derive something.

use indexmap::IndexSet;
use rustc_hash::{FxBuildHasher, FxHashMap};

use crate::{
    Body, Budget, Exhausted, Grammar, Nonterminal, Production, Symbol, Terminal, body, useful,
};

/// A nonterminal between two states of an automaton.
pub type Triple = (usize, Nonterminal, usize);

/// A production, to be copied for each way in which states can lie between its symbols.
pub(crate) struct Schema<'a> {
    pub production: &'a Production,
    /// The first state of the head's triple.
    pub from: usize,
    /// The state before the body.
    pub first: usize,
}

/// The reduced grammar, with the triple of each nonterminal. `next` is the state after a terminal.
/// Nonterminal 0, which has no triple, is the start: it derives the triples that are `whole`.
pub(crate) fn grammar<'a>(
    schemas: impl Iterator<Item = Schema<'a>> + Clone,
    (state_count, terminal_count): (usize, usize),
    next: impl Fn(usize, Terminal) -> usize,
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
            let mut paths = vec![(first, Body::new())];
            for &symbol in &production.body {
                budget.spend(4 + paths.len() * state_count * (4 + production.body.len()))?;
                let onward = |(state, body): (usize, Body)| {
                    let (read, derived) = match symbol {
                        Symbol::T(t) => (Some((next(state, t), symbol)), None),
                        Symbol::N(n) => (None, ends.get(&(state, n))),
                    };
                    let steps = derived.into_iter().flatten().copied().chain(read);
                    steps.map(move |(to, last)| (to, body.iter().copied().chain([last]).collect()))
                };
                paths = paths.into_iter().flat_map(onward).collect();
            }
            budget.spend(4)?;
            productions.extend(paths.into_iter().map(|(to, body)| Production {
                head: named(triples.insert_full((from, production.head, to)).0),
                body,
            }));
        }
        if triples.len() == known {
            let head = Nonterminal::new(0);
            let starts = (0..known).filter(|&index| whole(triples[index]));
            productions
                .extend(starts.map(|i| Production { head, body: body![Symbol::N(named(i))] }));
            let all = Grammar::new(known + 1, terminal_count, head, Vec::from_iter(productions));
            return Ok((useful::reduced(&all), Vec::from_iter(triples)));
        }
    }
}
