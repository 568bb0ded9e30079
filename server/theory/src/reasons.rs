//! Why a terminal is in FIRST or in FOLLOW: a shortest chain of productions for each member.

use indexmap::IndexMap;
use rustc_hash::FxBuildHasher;

use crate::context::Step;
use crate::first::First;
use crate::{Budget, Exhausted, Grammar, Lookahead, Nonterminal, Symbol, Terminal, useful};

type Chains<K> = IndexMap<K, Vec<Step>, FxBuildHasher>;

/// For each member, the productions that lead from the phrase down to it, each with the place of
/// the symbol that the chain goes on from. Only nullable symbols stand before that place.
pub fn in_first(
    grammar: &Grammar,
    first: &First,
    phrase: &[Symbol],
    budget: &mut Budget,
) -> Result<Chains<Terminal>, Exhausted> {
    let mut chains: Chains<Symbol> =
        first.nullable.leading(phrase).iter().map(|&symbol| (symbol, Vec::new())).collect();
    let mut next = 0;
    while let Some((&symbol, chain)) = chains.get_index(next) {
        let chain = chain.clone();
        next += 1;
        for &id in symbol.nonterminal().map_or(&[][..], |n| grammar.alternatives(n)) {
            for (place, &corner) in first.nullable.leading(&grammar[id].body).iter().enumerate() {
                budget.spend(4 + chain.len())?;
                chains.entry(corner).or_insert_with(|| [&chain[..], &[(id, place)]].concat());
            }
        }
    }
    Ok(chains.into_iter().filter_map(|(symbol, chain)| Some((symbol.terminal()?, chain))).collect())
}

/// For each member, a chain of places. The first holds the nonterminal, and each later one the head
/// of the one before. For a terminal, what comes after the last place can begin with it; what comes
/// after any other place is nullable. The chain for the end of input leads up to the start symbol.
pub fn in_follow(
    grammar: &Grammar,
    first: &First,
    of: Nonterminal,
    budget: &mut Budget,
) -> Result<Chains<Lookahead>, Exhausted> {
    let reachable = useful::reachable(grammar);
    let occurrences = grammar.occurrences();
    let mut members = Chains::default();
    let mut ended: Chains<Nonterminal> = IndexMap::from_iter([(of, Vec::new())]);
    let mut next = 0;
    while let Some((&n, chain)) = ended.get_index(next) {
        let chain = chain.clone();
        next += 1;
        if n == grammar.start() {
            members.insert(None, chain.clone());
        }
        for &(id, place) in occurrences[n].iter().filter(|(id, _)| reachable[grammar[*id].head]) {
            let longer = [&chain[..], &[(id, place)]].concat();
            let rest = &grammar[id].body[place + 1..];
            for lookahead in first.of_phrase(rest).iter() {
                budget.spend(4 + longer.len())?;
                members.entry(lookahead).or_insert_with(|| longer.clone());
            }
            budget.spend(4 + longer.len() + rest.len())?;
            if first.nullable.has_all(rest) {
                ended.entry(grammar[id].head).or_insert(longer);
            }
        }
    }
    Ok(members)
}
