//! LL(k) and LR(k) for small k, by the canonical constructions over strings of k lookaheads.

use indexmap::{IndexMap, IndexSet};
use rustc_hash::{FxBuildHasher, FxHashSet};

use crate::lr::Item;
use crate::recursion::Recursion;
use crate::{
    Budget, Exhausted, Grammar, Nonterminal, PerNonterminal, ProductionId, Symbol, Terminal, useful,
};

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
                    if word[self.k - 1] == 0 {
                        short.push(word);
                    } else {
                        full.push(word);
                    }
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
    for k in from..=MAX_K {
        if is_ll(grammar, k, budget)? {
            return Ok(Some(k));
        }
    }
    Ok(None)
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
    for k in from..=MAX_K {
        if is_lr(grammar, k, budget)? {
            return Ok(Some(k));
        }
    }
    Ok(None)
}

/// A nonterminal in one of its right contexts. A string of fewer than k terminals ends the input.
pub struct LlRow {
    pub head: Nonterminal,
    pub context: Vec<Vec<Terminal>>,
    /// For each alternative, the strings that predict it.
    pub predictions: Vec<(ProductionId, Vec<Vec<Terminal>>)>,
}

/// The LL(k) tables of Aho and Ullman (1972), for a reduced grammar and a k of at most [`MAX_K`].
pub fn ll_rows(grammar: &Grammar, k: usize, budget: &mut Budget) -> Result<Vec<LlRow>, Exhausted> {
    let strings = |words: &Words| -> Vec<Vec<Terminal>> {
        let terminal = |&t: &u32| Some(Terminal::new(t.checked_sub(1)? as usize));
        words.iter().map(|word| word.iter().map_while(terminal).collect()).collect()
    };
    let mut rows = Vec::new();
    let mut contexts = RightContexts::new(grammar, k, budget)?;
    while let Some((head, after, predicted)) = contexts.next(budget)? {
        budget.spend(40 * (after.len() + predicted.iter().map(Vec::len).sum::<usize>()))?;
        let ids = grammar.alternatives(head).iter().copied();
        let predictions = ids.zip(predicted.iter().map(strings)).collect();
        rows.push(LlRow { head, context: strings(&after), predictions });
    }
    Ok(rows)
}

/// Each nonterminal with each set of words that can come after it in a leftmost derivation.
struct RightContexts<'a> {
    grammar: &'a Grammar,
    first: FirstK,
    known: IndexSet<(Nonterminal, Words), FxBuildHasher>,
    done: usize,
}

impl<'a> RightContexts<'a> {
    fn new(grammar: &'a Grammar, k: usize, budget: &mut Budget) -> Result<Self, Exhausted> {
        let known = IndexSet::from_iter([(grammar.start(), vec![EMPTY])]);
        Ok(RightContexts { grammar, first: FirstK::new(grammar, k, budget)?, known, done: 0 })
    }

    /// The next one, with the words that predict each of its alternatives.
    fn next(
        &mut self,
        budget: &mut Budget,
    ) -> Result<Option<(Nonterminal, Words, Vec<Words>)>, Exhausted> {
        let Some((head, after)) = self.known.get_index(self.done).cloned() else { return Ok(None) };
        self.done += 1;
        let mut predicted = Vec::new();
        for body in self.grammar.bodies(head) {
            predicted.push(self.first.of(body, &after, budget)?);
            for (i, &symbol) in body.iter().enumerate() {
                if let Symbol::N(n) = symbol {
                    self.known.insert((n, self.first.of(&body[i + 1..], &after, budget)?));
                }
            }
        }
        Ok(Some((head, after, predicted)))
    }
}

fn is_ll(grammar: &Grammar, k: usize, budget: &mut Budget) -> Result<bool, Exhausted> {
    let mut contexts = RightContexts::new(grammar, k, budget)?;
    while let Some((_, _, predicted)) = contexts.next(budget)? {
        let mut taken = FxHashSet::default();
        for word in predicted.into_iter().flatten() {
            if !taken.insert(word) {
                return Ok(false);
            }
        }
    }
    Ok(true)
}

/// Knuth's test, on an augmented grammar.
fn is_lr(grammar: &Grammar, k: usize, budget: &mut Budget) -> Result<bool, Exhausted> {
    let first = FirstK::new(grammar, k, budget)?;
    let start = vec![(Item::start(grammar.alternatives(grammar.start())[0]), vec![EMPTY])];
    let mut kernels: IndexSet<Items, FxBuildHasher> = IndexSet::from_iter([start]);
    let mut next = 0;
    while let Some(kernel) = kernels.get_index(next).cloned() {
        next += 1;
        let mut items = closure(grammar, &first, kernel, budget)?;
        items.sort_by_key(|(item, _)| (item.next(grammar), *item));
        if has_conflict(grammar, &first, &items, budget)? {
            return Ok(false);
        }
        for group in items.chunk_by(|a, b| a.0.next(grammar) == b.0.next(grammar)) {
            if group[0].0.next(grammar).is_some() {
                kernels.insert(
                    group.iter().map(|(item, after)| (item.advanced(), after.clone())).collect(),
                );
            }
        }
    }
    Ok(true)
}

/// LR(k) items: each LR(0) item once, with all its lookaheads.
type Items = Vec<(Item, Words)>;

fn closure(
    grammar: &Grammar,
    first: &FirstK,
    kernel: Items,
    budget: &mut Budget,
) -> Result<Items, Exhausted> {
    let mut predicted: IndexMap<Nonterminal, Words, FxBuildHasher> = IndexMap::default();
    let mut todo = kernel.clone();
    while let Some((item, after)) = todo.pop() {
        let [Symbol::N(n), rest @ ..] = item.rest(grammar) else { continue };
        let words = predicted.entry(*n).or_default();
        if add_all(words, &first.of(rest, &after, budget)?, budget)? {
            budget.spend(words.len() * grammar.alternatives(*n).len())?;
            for &id in grammar.alternatives(*n) {
                todo.push((Item::start(id), words.clone()));
            }
        }
    }
    let mut items = kernel;
    for (n, words) in predicted {
        for &id in grammar.alternatives(n) {
            items.push((Item::start(id), words.clone()));
        }
    }
    Ok(items)
}

/// The reductions must come first, so that each meets the other reductions and then the shifts.
fn has_conflict(
    grammar: &Grammar,
    first: &FirstK,
    items: &Items,
    budget: &mut Budget,
) -> Result<bool, Exhausted> {
    let mut reduced_on = FxHashSet::default();
    for (item, after) in items {
        budget.spend(8 + 2 * after.len())?;
        match item.next(grammar) {
            None => {
                for &word in after {
                    if !reduced_on.insert(word) {
                        return Ok(true);
                    }
                }
            }
            Some(Symbol::T(_)) if !reduced_on.is_empty() => {
                let shifted_on = first.of(item.rest(grammar), after, budget)?;
                if shifted_on.iter().any(|word| reduced_on.contains(word)) {
                    return Ok(true);
                }
            }
            Some(_) => {}
        }
    }
    Ok(false)
}
