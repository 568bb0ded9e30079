//! Derivations in grammars of type 0 and 1, by searching the phrases, the shortest first.

use std::cmp::Reverse;
use std::collections::BinaryHeap;

use indexmap::IndexMap;
use rustc_hash::{FxBuildHasher, FxHashMap, FxHashSet};

use crate::graph::{NO_PARENT, path_from_root};
use crate::hierarchy::{Level, Rewriting};
use crate::{Budget, Exhausted, Nonterminal, Symbol, Terminal};

pub struct Search<'a> {
    by_first: FxHashMap<Symbol, Vec<&'a Rewriting>>,
    /// The terminals that no head has, which therefore stay once they are there.
    lasting: FxHashSet<Symbol>,
    never_shrinks: bool,
    /// Each phrase, with the one that it came from.
    phrases: IndexMap<Vec<Symbol>, usize, FxBuildHasher>,
    queue: BinaryHeap<Reverse<(usize, usize)>>,
}

impl<'a> Search<'a> {
    pub fn new(productions: &'a [Rewriting], start: Nonterminal) -> Self {
        let mut by_first: FxHashMap<Symbol, Vec<&Rewriting>> = FxHashMap::default();
        for production in productions.iter() {
            by_first.entry(production.head[0]).or_default().push(production);
        }
        let in_heads: FxHashSet<&Symbol> =
            productions.iter().flat_map(|production| &production.head).collect();
        let lasting = productions
            .iter()
            .flat_map(|production| &production.body)
            .filter(|symbol| symbol.terminal().is_some() && !in_heads.contains(symbol));
        Search {
            by_first,
            lasting: lasting.copied().collect(),
            never_shrinks: Level::of(productions, start).number() == 1,
            phrases: IndexMap::from_iter([(vec![Symbol::N(start)], NO_PARENT)]),
            queue: BinaryHeap::from([Reverse((1, 0))]),
        }
    }

    /// The next sentence among the phrases that `may_lead` lets through, and its number.
    fn next(
        &mut self,
        may_lead: impl Fn(&Self, &[Symbol]) -> bool,
        budget: &mut Budget,
    ) -> Result<Option<(Vec<Terminal>, usize)>, Exhausted> {
        while let Some(Reverse((_, index))) = self.queue.pop() {
            let phrase =
                self.phrases.get_index(index).map(|(phrase, _)| phrase.clone()).unwrap_or_default();
            for at in 0..phrase.len() {
                let candidates = self.by_first.get(&phrase[at]).map_or(&[][..], Vec::as_slice);
                budget.spend(2 + candidates.len())?;
                for production in candidates
                    .iter()
                    .filter(|production| phrase[at..].starts_with(&production.head))
                {
                    let next =
                        [&phrase[..at], &production.body, &phrase[at + production.head.len()..]]
                            .concat();
                    budget.spend(20 + 3 * next.len())?;
                    if !self.phrases.contains_key(&next) && may_lead(self, &next) {
                        self.queue.push(Reverse((next.len(), self.phrases.len())));
                        self.phrases.insert(next, index);
                    }
                }
            }
            if let Some(sentence) = phrase.iter().map(|symbol| symbol.terminal()).collect() {
                return Ok(Some((sentence, index)));
            }
        }
        Ok(None)
    }

    /// The phrases from the start symbol to the sentence, or `None` if it surely has no derivation.
    pub fn derive(
        mut self,
        sentence: &[Terminal],
        budget: &mut Budget,
    ) -> Result<Option<Vec<Vec<Symbol>>>, Exhausted> {
        let may_lead = |this: &Self, phrase: &[Symbol]| {
            let mut wanted = sentence.iter();
            let in_order = phrase
                .iter()
                .filter(|symbol| this.lasting.contains(symbol))
                .all(|&symbol| wanted.any(|&t| Symbol::T(t) == symbol));
            in_order && (!this.never_shrinks || phrase.len() <= sentence.len())
        };
        while let Some((found, index)) = self.next(may_lead, budget)? {
            if found == sentence {
                return Ok(Some(path_from_root(&self.phrases, index)));
            }
        }
        Ok(None)
    }

    /// Up to `most` sentences of at most `longest` terminals, and the length up to which none is missing.
    pub fn sentences(
        mut self,
        longest: usize,
        most: usize,
        budget: &mut Budget,
    ) -> (Vec<Vec<Terminal>>, Option<usize>) {
        let may_lead = |this: &Self, phrase: &[Symbol]| {
            phrase
                .iter()
                .filter(|symbol| this.never_shrinks || this.lasting.contains(symbol))
                .count()
                <= longest
        };
        let mut found: Vec<Vec<Terminal>> = Vec::new();
        loop {
            let sentence = match self.next(may_lead, budget) {
                Ok(Some((sentence, _))) => sentence,
                Ok(None) => return (found, Some(longest)),
                Err(Exhausted) => break,
            };
            let last_length = found.last().map(Vec::len);
            if found.len() >= most && last_length != Some(sentence.len()) {
                break;
            }
            if sentence.len() <= longest {
                found.push(sentence);
            }
        }
        // Without shrinking, the lengths come in order. The last is cut short if the budget ended.
        let complete = match found.last() {
            Some(last) if self.never_shrinks && found.len() < most => last.len().checked_sub(1),
            Some(last) if self.never_shrinks => Some(last.len()),
            _ => None,
        };
        (found, complete)
    }
}
