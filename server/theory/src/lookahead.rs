//! LL(k) and LR(k) for small k, by the canonical constructions over strings of k lookaheads.

use indexmap::{IndexMap, IndexSet};
use rustc_hash::{FxBuildHasher, FxHashSet};

use crate::lr::Item;
use crate::recursion::Recursion;
use crate::{Budget, Exhausted, Grammar, Nonterminal, PerNonterminal, Symbol, useful};

pub const MAX_K: usize = 3;

/// Terminals from 1, padded with zeros. A short one reaches the end of the phrase.
type Word = [u32; MAX_K];
/// Sorted.
type Words = Vec<Word>;

const EMPTY: Word = [0; MAX_K];

/// FIRST_k of each nonterminal of a reduced grammar.
struct FirstK {
    k: usize,
    sets: PerNonterminal<Words>,
}

impl FirstK {
    fn new(grammar: &Grammar, k: usize, budget: &mut Budget) -> Result<FirstK, Exhausted> {
        let mut first = FirstK { k, sets: grammar.per_nonterminal(Vec::new()) };
        let occurrences = grammar.occurrences();
        let mut todo: IndexSet<_, FxBuildHasher> =
            grammar.productions().map(|(id, _)| id).collect();
        while let Some(id) = todo.pop() {
            let head = grammar[id].head;
            let more = first.of(&grammar[id].body, &[EMPTY], budget)?;
            if add_all(&mut first.sets[head], &more, budget)? {
                todo.extend(occurrences[head].iter().map(|&(user, _)| user));
            }
        }
        Ok(first)
    }

    /// FIRST_k of the phrase followed by one of `after`.
    fn of(
        &self,
        phrase: &[Symbol],
        after: &[Word],
        budget: &mut Budget,
    ) -> Result<Words, Exhausted> {
        let mut full = Vec::new();
        let mut short = vec![EMPTY];
        for index in 0..=phrase.len() {
            let mut single = EMPTY;
            let backs = match phrase.get(index) {
                None => after,
                Some(&Symbol::N(n)) => &self.sets[n],
                Some(&Symbol::T(t)) => {
                    single[0] = t.index() as u32 + 1;
                    std::slice::from_ref(&single)
                }
            };
            budget.spend(4 + 6 * short.len() * backs.len())?;
            for front in std::mem::take(&mut short) {
                let length = front.iter().take_while(|&&t| t != 0).count();
                for back in backs {
                    let mut word = front;
                    word[length..self.k].copy_from_slice(&back[..self.k - length]);
                    if word[self.k - 1] == 0 { &mut short } else { &mut full }.push(word);
                }
            }
            short.sort_unstable();
            short.dedup();
        }
        full.append(&mut short);
        full.sort_unstable();
        full.dedup();
        Ok(full)
    }
}

/// Tells whether the set grew.
fn add_all(set: &mut Words, more: &[Word], budget: &mut Budget) -> Result<bool, Exhausted> {
    budget.spend(2 * (set.len() + more.len()))?;
    let before = set.len();
    set.extend(more);
    set.sort();
    set.dedup();
    Ok(set.len() > before)
}

/// The least k from `from` to [`MAX_K`] for which a reduced grammar is LL(k).
pub fn least_ll(
    grammar: &Grammar,
    from: usize,
    budget: &mut Budget,
) -> Result<Option<usize>, Exhausted> {
    if !Recursion::left(grammar, &useful::nullable(grammar)).groups().is_empty() {
        return Ok(None);
    }
    (from..=MAX_K)
        .find_map(|k| is_ll(grammar, k, budget).map(|holds| holds.then_some(k)).transpose())
        .transpose()
}

/// The least k from `from` to [`MAX_K`] for which a reduced grammar is LR(k).
///
/// Then it is unambiguous. The parses of two trees of a sentence first differ in one state of the
/// canonical automaton, with the same k terminals ahead, and one of them reduces there. Those
/// terminals are then a lookahead of that reduction, and either of another one or of an item that
/// shifts a terminal. Knuth's test looks for just these two clashes.
pub fn least_lr(
    grammar: &Grammar,
    from: usize,
    budget: &mut Budget,
) -> Result<Option<usize>, Exhausted> {
    let grammar = &grammar.augmented();
    (from..=MAX_K)
        .find_map(|k| is_lr(grammar, k, budget).map(|holds| holds.then_some(k)).transpose())
        .transpose()
}

/// Tests each nonterminal in each of its right contexts.
fn is_ll(grammar: &Grammar, k: usize, budget: &mut Budget) -> Result<bool, Exhausted> {
    let first = FirstK::new(grammar, k, budget)?;
    let mut contexts: IndexSet<(Nonterminal, Words), FxBuildHasher> =
        IndexSet::from_iter([(grammar.start(), vec![EMPTY])]);
    let mut next = 0;
    while let Some((head, after)) = contexts.get_index(next).cloned() {
        next += 1;
        let mut taken = FxHashSet::default();
        for body in grammar.bodies(head) {
            if !first.of(body, &after, budget)?.into_iter().all(|word| taken.insert(word)) {
                return Ok(false);
            }
            for (i, n) in
                body.iter().enumerate().filter_map(|(i, symbol)| Some((i, symbol.nonterminal()?)))
            {
                contexts.insert((n, first.of(&body[i + 1..], &after, budget)?));
            }
        }
    }
    Ok(true)
}

/// Knuth's test, on an augmented grammar.
fn is_lr(grammar: &Grammar, k: usize, budget: &mut Budget) -> Result<bool, Exhausted> {
    let first = FirstK::new(grammar, k, budget)?;
    let start = vec![(Item::start(grammar.alternatives(grammar.start())[0]), vec![EMPTY])];
    let mut kernels: IndexSet<Vec<(Item, Words)>, FxBuildHasher> = IndexSet::from_iter([start]);
    let mut next = 0;
    while let Some(kernel) = kernels.get_index(next).cloned() {
        next += 1;
        let mut predicted: IndexMap<Nonterminal, Words, FxBuildHasher> = IndexMap::default();
        let mut todo = kernel.clone();
        while let Some((item, after)) = todo.pop() {
            if let [Symbol::N(n), rest @ ..] = item.rest(grammar) {
                let words = predicted.entry(*n).or_default();
                if add_all(words, &first.of(rest, &after, budget)?, budget)? {
                    budget.spend(words.len() * grammar.alternatives(*n).len())?;
                    todo.extend(
                        grammar.alternatives(*n).iter().map(|&id| (Item::start(id), words.clone())),
                    );
                }
            }
        }
        let closure = predicted.iter().flat_map(|(&n, words)| {
            grammar.alternatives(n).iter().map(move |&id| (Item::start(id), words.clone()))
        });
        let mut items: Vec<(Item, Words)> = kernel.into_iter().chain(closure).collect();
        // Reductions sort first, so each meets the other reductions and then the shifts.
        items.sort_by_key(|(item, _)| (item.next(grammar), *item));
        let mut reduces = FxHashSet::default();
        for (item, after) in &items {
            budget.spend(8 + 2 * after.len())?;
            let clashes = match item.next(grammar) {
                None => !after.iter().all(|word| reduces.insert(*word)),
                Some(Symbol::T(_)) if !reduces.is_empty() => first
                    .of(item.rest(grammar), after, budget)?
                    .iter()
                    .any(|word| reduces.contains(word)),
                _ => false,
            };
            if clashes {
                return Ok(false);
            }
        }
        for group in items
            .chunk_by(|a, b| a.0.next(grammar) == b.0.next(grammar))
            .filter(|group| group[0].0.next(grammar).is_some())
        {
            kernels.insert(
                group.iter().map(|(item, after)| (item.advanced(), after.clone())).collect(),
            );
        }
    }
    Ok(true)
}
