//! Derivations in grammars of type 0 and 1, by searching the phrases, the shortest first.

use std::cmp::Reverse;
use std::collections::BinaryHeap;

use indexmap::IndexMap;
use rustc_hash::{FxBuildHasher, FxHashMap, FxHashSet};

use crate::graph::{NO_PARENT, path_from_root};
use crate::hierarchy::{Level, Rewriting};
use crate::{Budget, Exhausted, Nonterminal, Symbol, Terminal};

/// The phrases from the first to the last.
pub type Derivation = Vec<Vec<Symbol>>;

/// The steps for a second derivation, once there is one.
const SECOND_STEPS: u64 = 2_000_000;

/// A step into a phrase that was known already. The first two are indexes of phrases.
struct Detour {
    from: usize,
    to: usize,
    production: usize,
}

pub struct Search<'a> {
    productions: &'a [Rewriting],
    /// The indexes of the productions, by the first symbol of their heads.
    by_first: FxHashMap<Symbol, Vec<usize>>,
    /// The terminals that no head has, which therefore stay once they are there.
    lasting: FxHashSet<Symbol>,
    weightless: Option<FxHashSet<Symbol>>,
    never_shrinks: bool,
    /// Each phrase, with the one that it came from.
    phrases: IndexMap<Vec<Symbol>, usize, FxBuildHasher>,
    /// For each phrase, the production that made it.
    made_by: Vec<usize>,
    detours: Option<Vec<Detour>>,
    queue: BinaryHeap<Reverse<(usize, usize)>>,
}

/// Nonterminals such that no production lowers the number of the other symbols, if any are found.
/// A phrase with more of those than a sentence has terminals cannot lead to it.
fn weightless(productions: &[Rewriting]) -> Option<FxHashSet<Symbol>> {
    const MAX_ROUNDS: usize = 50;
    let mut weightless = FxHashSet::default();
    for _ in 0..MAX_ROUNDS {
        let known = weightless.len();
        for Rewriting { head, body } in productions {
            let weight = |side: &[Symbol]| side.iter().filter(|s| !weightless.contains(*s)).count();
            if weight(head) <= weight(body) {
                continue;
            }
            let count = |side: &[Symbol], symbol| side.iter().filter(|&s| s == symbol).count();
            let vanishing = head.iter().find(|&symbol| {
                symbol.nonterminal().is_some()
                    && !weightless.contains(symbol)
                    && count(head, symbol) > count(body, symbol)
            });
            weightless.insert(*vanishing?);
        }
        if weightless.len() == known {
            return Some(weightless);
        }
    }
    None
}

impl<'a> Search<'a> {
    pub fn new(productions: &'a [Rewriting], start: Nonterminal) -> Self {
        Search {
            never_shrinks: Level::of(productions, start).number() == 1,
            ..Search::from_phrase(productions, vec![Symbol::N(start)])
        }
    }

    pub fn from_phrase(productions: &'a [Rewriting], first: Vec<Symbol>) -> Self {
        let mut by_first: FxHashMap<Symbol, Vec<usize>> = FxHashMap::default();
        for (index, production) in productions.iter().enumerate() {
            by_first.entry(production.head[0]).or_default().push(index);
        }
        let in_heads: FxHashSet<&Symbol> =
            productions.iter().flat_map(|production| &production.head).collect();
        let lasting = productions
            .iter()
            .flat_map(|production| &production.body)
            .filter(|symbol| symbol.terminal().is_some() && !in_heads.contains(symbol));
        Search {
            productions,
            by_first,
            lasting: lasting.copied().collect(),
            weightless: weightless(productions),
            never_shrinks: false,
            queue: BinaryHeap::from([Reverse((first.len(), 0))]),
            phrases: IndexMap::from_iter([(first, NO_PARENT)]),
            made_by: vec![0],
            detours: None,
        }
    }

    /// A number that no step lowers, and that is at most the length.
    fn weight(&self, phrase: &[Symbol]) -> usize {
        match &self.weightless {
            Some(weightless) => phrase.iter().filter(|s| !weightless.contains(s)).count(),
            None => phrase.iter().filter(|s| self.lasting.contains(s)).count(),
        }
    }

    /// Rewrites the next phrase in every way that `may_lead` lets through, and gives its index.
    fn next(
        &mut self,
        may_lead: impl Fn(&Self, &[Symbol]) -> bool,
        budget: &mut Budget,
    ) -> Result<Option<usize>, Exhausted> {
        let Some(Reverse((_, from))) = self.queue.pop() else { return Ok(None) };
        let phrase = self.phrase(from).to_vec();
        for at in 0..phrase.len() {
            let candidates = self.by_first.get(&phrase[at]).map_or(&[][..], Vec::as_slice);
            budget.spend(2 + candidates.len())?;
            for &production in candidates {
                let Some(next) = self.productions[production].applied(&phrase, at) else {
                    continue;
                };
                budget.spend(20 + 3 * next.len())?;
                if let Some(to) = self.phrases.get_index_of(&next) {
                    if let Some(detours) = &mut self.detours {
                        detours.push(Detour { from, to, production });
                    }
                } else if may_lead(self, &next) {
                    self.queue.push(Reverse((next.len(), self.phrases.len())));
                    self.phrases.insert(next, from);
                    self.made_by.push(production);
                }
            }
        }
        Ok(Some(from))
    }

    fn phrase(&self, index: usize) -> &[Symbol] {
        self.phrases.get_index(index).map_or(&[], |(phrase, _)| phrase)
    }

    fn may_lead_to(&self, phrase: &[Symbol], goal: &[Symbol]) -> bool {
        let mut wanted = goal.iter();
        let mut lasting = phrase.iter().filter(|symbol| self.lasting.contains(symbol));
        lasting.all(|symbol| wanted.any(|other| other == symbol))
            && self.weight(phrase) <= self.weight(goal)
    }

    /// A derivation of the phrase, or `None` if it surely has none.
    pub fn derive(
        &mut self,
        goal: &[Symbol],
        budget: &mut Budget,
    ) -> Result<Option<Derivation>, Exhausted> {
        loop {
            if let Some(index) = self.phrases.get_index_of(goal) {
                return Ok(Some(path_from_root(&self.phrases, index)));
            }
            if self.next(|this, phrase| this.may_lead_to(phrase, goal), budget)?.is_none() {
                return Ok(None);
            }
        }
    }

    /// No derivation if there surely is none; else one, and a second if a short search finds it.
    /// The flag tells whether the second only takes the same productions in another order.
    pub fn derive_twice(
        mut self,
        goal: &[Symbol],
        budget: &mut Budget,
    ) -> Result<(Vec<Derivation>, bool), Exhausted> {
        self.detours = Some(Vec::new());
        let Some(first) = self.derive(goal, budget)? else { return Ok((Vec::new(), false)) };
        budget.lend(SECOND_STEPS, |budget| {
            while let Ok(Some(_)) = self.next(|this, phrase| this.may_lead_to(phrase, goal), budget)
            {
            }
        });
        let (second, is_reordered) = self.second(&first).unzip();
        Ok(([first].into_iter().chain(second).collect(), is_reordered == Some(true)))
    }

    /// The indexes of the phrases from this one back to the first.
    fn ancestors(&self, index: usize) -> Vec<usize> {
        let parent = |&index: &usize| Some(self.phrases[index]).filter(|&up| up != NO_PARENT);
        std::iter::successors(Some(index), parent).collect()
    }

    /// One that joins the first on its way, and has no phrase twice.
    fn second(&self, first: &Derivation) -> Option<(Derivation, bool)> {
        const MAX_TRIED: usize = 1000;
        let path: Vec<usize> =
            first.iter().filter_map(|phrase| self.phrases.get_index_of(phrase)).collect();
        let places: FxHashMap<usize, usize> = path.iter().copied().zip(0..).collect();
        let productions_to = |ancestors: &[usize]| -> Vec<usize> {
            ancestors[..ancestors.len() - 1].iter().map(|&index| self.made_by[index]).collect()
        };
        let mut reordered = None;
        let joining = self.detours.iter().flatten().filter(|step| places.contains_key(&step.to));
        for &Detour { from, to, production } in joining.take(MAX_TRIED) {
            let before = self.ancestors(from);
            let is_later = |index| places.get(index).is_some_and(|&at| at >= places[&to]);
            if self.phrases[to] == from || before.iter().any(is_later) {
                continue;
            }
            let mut taken = productions_to(&before);
            taken.push(production);
            taken.sort_unstable();
            let mut usual = productions_to(&self.ancestors(to));
            usual.sort_unstable();
            let whole = [&path_from_root(&self.phrases, from)[..], &first[places[&to]..]].concat();
            if taken != usual {
                return Some((whole, false));
            }
            reordered.get_or_insert((whole, true));
        }
        reordered
    }

    /// Up to `most` sentences of at most `longest` terminals, and the length up to which none is missing.
    pub fn sentences(
        mut self,
        longest: usize,
        most: usize,
        budget: &mut Budget,
    ) -> (Vec<Vec<Terminal>>, Option<usize>) {
        let mut found: Vec<Vec<Terminal>> = Vec::new();
        loop {
            let index = match self.next(|this, phrase| this.weight(phrase) <= longest, budget) {
                Ok(Some(index)) => index,
                Ok(None) => return (found, Some(longest)),
                Err(Exhausted) => break,
            };
            let terminals = self.phrase(index).iter().map(|symbol| symbol.terminal());
            let Some(sentence) = terminals.collect::<Option<Vec<_>>>() else { continue };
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
