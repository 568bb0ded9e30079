//! Whether all that an alternative derives, the alternatives before it derive too.
//!
//! That is undecidable, so only a proof counts. There is one if an earlier body derives the later
//! body as a phrase; or if that holds in each case that comes of replacing one of its nonterminals
//! by all of its bodies, and so on. Either way each sentence of the later body is one of an earlier.

use rustc_hash::{FxHashMap, FxHashSet};

use crate::first::First;
use crate::lr::Item;
use crate::shortest::Shortest;
use crate::{Body, Budget, Exhausted, Grammar, Nonterminal, ProductionId, Symbol, TerminalSet};

/// The most nonterminals that are replaced in one case, and the steps for one alternative.
const MAX_DEPTH: usize = 6;
const STEPS: u64 = 100_000;
/// Nonterminals that are equal through a deeper nesting than this stay apart.
const MERGING_ROUNDS: usize = 5;

pub struct Covering {
    grammar: Grammar,
    first: First,
    shortest: Shortest,
    /// The same without the productions that may not apply.
    sure: Grammar,
    sure_first: First,
}

impl Covering {
    /// A doubtful production must be covered like any other, but covers nothing.
    pub fn new(grammar: &Grammar, doubtful: &FxHashSet<ProductionId>) -> Covering {
        let mut grammar = grammar.clone();
        for _ in 0..MERGING_ROUNDS {
            let Some(merged) = with_equals_merged(&grammar, doubtful) else { break };
            grammar = merged;
        }
        let sure = grammar.without(doubtful);
        let (first, sure_first) = (First::new(&grammar), First::new(&sure));
        Covering { shortest: Shortest::new(&grammar), grammar, first, sure, sure_first }
    }

    /// The alternatives of `head` that are proved to be covered, each with one that helps to cover it.
    pub fn covered(
        &self,
        head: Nonterminal,
        may_cover: impl Fn(ProductionId, ProductionId) -> bool,
        budget: &mut Budget,
    ) -> Vec<(ProductionId, ProductionId)> {
        let mut found = Vec::new();
        let mut earlier: Vec<ProductionId> = Vec::new();
        let mut openers = TerminalSet::default();
        for &id in self.grammar.alternatives(head) {
            let body = &self.grammar[id].body;
            let own = self.first.of_phrase(body);
            if !earlier.is_empty() && own.is_subset(&openers) && budget.spend(earlier.len()).is_ok()
            {
                let rivals: Vec<_> =
                    earlier.iter().copied().filter(|&e| may_cover(e, id)).collect();
                if let Ok(Some(winner)) =
                    budget.lend(STEPS, |budget| self.prove(&rivals, body, budget))
                {
                    found.push((id, winner));
                }
            }
            if self.sure.alternatives(head).binary_search(&id).is_ok() {
                earlier.push(id);
                openers.add_all(&own);
            }
        }
        found
    }

    /// The rival that derives the first case, if each case has one.
    fn prove(
        &self,
        rivals: &[ProductionId],
        body: &[Symbol],
        budget: &mut Budget,
    ) -> Result<Option<ProductionId>, Exhausted> {
        let mut winner = None;
        let mut cases = vec![(Body::from_slice(body), 0)];
        while let Some((phrase, depth)) = cases.pop() {
            let stop = match self.derive(rivals, &phrase, budget)? {
                Ok(rival) => {
                    winner = winner.or(Some(rival));
                    continue;
                }
                Err(stop) => stop,
            };
            // Most alternatives are alive, which their shortest sentence shows at once.
            budget.spend(self.shortest.of_phrase(&phrase).nodes.min(STEPS) as usize)?;
            let Some(sentence) = self.shortest.sentence(&self.grammar, &phrase) else {
                return Ok(None);
            };
            let sentence: Body = sentence.into_iter().map(Symbol::T).collect();
            if depth == MAX_DEPTH || self.derive(rivals, &sentence, budget)?.is_err() {
                return Ok(None);
            }
            let near = &phrase[..phrase.len().min(stop + 1)];
            let last =
                near.iter().enumerate().rev().find_map(|(at, s)| Some((at, s.nonterminal()?)));
            let Some((at, n)) = last else { return Ok(None) };
            for inner in self.grammar.bodies(n) {
                budget.spend(4 + phrase.len() + inner.len())?;
                cases.push(([&phrase[..at], inner, &phrase[at + 1..]].concat().into(), depth + 1));
            }
        }
        Ok(winner)
    }

    /// Earley's recogniser on a phrase, whose nonterminals are read like terminals. Gives the first
    /// rival that derives it, or else the position of the first symbol that none gets past.
    fn derive(
        &self,
        rivals: &[ProductionId],
        phrase: &[Symbol],
        budget: &mut Budget,
    ) -> Result<Result<ProductionId, usize>, Exhausted> {
        // An item with the position at which it began; the rivals themselves have none.
        type Edge = (Item, Option<usize>);
        let grammar = &self.sure;
        let mut waiting: FxHashMap<(usize, Nonterminal), Vec<Edge>> = FxHashMap::default();
        let mut todo: Vec<Edge> = rivals.iter().map(|&id| (Item::start(id), None)).collect();
        let mut complete = Vec::new();
        for position in 0..=phrase.len() {
            let next = phrase.get(position).copied();
            let (mut seen, mut scanned) = (FxHashSet::default(), Vec::new());
            while let Some(edge @ (item, origin)) = todo.pop() {
                budget.spend(3)?;
                if !seen.insert(edge) {
                    continue;
                }
                let symbol = item.next(grammar);
                if symbol.is_some() && symbol == next {
                    scanned.push((item.advanced(), origin));
                }
                match (symbol, origin) {
                    (None, None) if next.is_none() => complete.push(item.production),
                    (None, Some(origin)) => {
                        let parents = &waiting[&(origin, grammar[item.production].head)];
                        todo.extend(parents.iter().map(|&(item, from)| (item.advanced(), from)));
                    }
                    (Some(Symbol::N(n)), _) => {
                        let parents = waiting.entry((position, n)).or_default();
                        parents.push(edge);
                        if parents.len() == 1 && next.is_some_and(|next| self.may_open(n, next)) {
                            let all = grammar.alternatives(n).iter();
                            todo.extend(all.map(|&id| (Item::start(id), Some(position))));
                        }
                        if self.sure_first.nullable[n] {
                            todo.push((item.advanced(), origin));
                        }
                    }
                    _ => {}
                }
            }
            if scanned.is_empty() {
                return Ok(complete.into_iter().min().ok_or(position));
            }
            todo = scanned;
        }
        Ok(Err(phrase.len()))
    }

    fn may_open(&self, n: Nonterminal, symbol: Symbol) -> bool {
        match symbol {
            Symbol::T(t) => self.first.of(n).contains(Some(t)),
            Symbol::N(inner) => self.first.of(inner).is_subset(self.first.of(n)),
        }
    }
}

/// The grammar in which, of the nonterminals with the same bodies, only the first is used. They have
/// one language, being the least solutions of one equation. `None` if there is nothing to merge.
fn with_equals_merged(grammar: &Grammar, doubtful: &FxHashSet<ProductionId>) -> Option<Grammar> {
    let mut firsts = FxHashMap::default();
    let mut stand_ins = grammar.per_nonterminal(grammar.start());
    for n in grammar.nonterminals() {
        let mut equation = Vec::new();
        for id in grammar.alternatives(n) {
            let others = grammar[*id].body.iter().map(|&s| Some(s).filter(|&s| s != Symbol::N(n)));
            equation.push((doubtful.contains(id), others.collect::<Vec<_>>()));
        }
        // Those without a rule are unknown, and not known to be equal.
        stand_ins[n] = if equation.is_empty() { n } else { *firsts.entry(equation).or_insert(n) };
    }
    let merged = grammar.with_bodies(grammar.terminal_count(), |_, body| {
        body.iter().map(|&s| s.nonterminal().map_or(s, |n| Symbol::N(stand_ins[n]))).collect()
    });
    (merged != *grammar).then_some(merged)
}
