//! Short random phrases around chosen productions, for the searches that sample.

use std::collections::hash_map::Entry;

use fastrand::Rng;
use rustc_hash::{FxHashMap, FxHashSet};

use crate::context::Step;
use crate::{Budget, Exhausted, Grammar, Nonterminal, PerNonterminal, ProductionId, Symbol};

/// The most random choices in one phrase.
const MAX_EXPANSIONS: usize = 7;
/// The most rules that a phrase in focus is wrapped in.
const MAX_CLIMBS: usize = 4;
/// How many nonterminals count as being near a given one.
const NEIGHBOURHOOD: usize = 200;

/// Nonterminals in breadth-first order, each with its parent's index and the step down from it.
type Neighbours = Vec<(Nonterminal, Option<(usize, Step)>)>;

pub(crate) struct Phrases<'a> {
    grammar: &'a Grammar,
    productions: Vec<ProductionId>,
    focus: Vec<ProductionId>,
    /// Only filled in once there is a focus.
    occurrences: PerNonterminal<Vec<Step>>,
    neighbours: FxHashMap<Nonterminal, Neighbours>,
    rng: Rng,
}

impl<'a> Phrases<'a> {
    /// For a reduced grammar whose language is not empty.
    pub fn new(grammar: &'a Grammar) -> Self {
        Phrases {
            grammar,
            productions: grammar.productions().map(|(id, _)| id).collect(),
            focus: Vec::new(),
            occurrences: PerNonterminal::default(),
            neighbours: FxHashMap::default(),
            rng: Rng::with_seed(0),
        }
    }

    pub fn seed_with(&mut self, seed: u64) {
        self.rng.seed(seed);
    }

    /// From now on, most phrases are built around one of these productions.
    pub fn focus_on(&mut self, productions: Vec<ProductionId>) {
        self.focus = productions;
        self.occurrences = self.grammar.occurrences();
    }

    /// A nonterminal, and a phrase that it derives.
    pub fn next(&mut self, budget: &mut Budget) -> Result<(Nonterminal, Vec<Symbol>), Exhausted> {
        let (head, mut phrase) = self.seed(budget)?;
        for _ in 0..self.below(MAX_EXPANSIONS + 1) {
            self.expand(&mut phrase, budget)?;
        }
        Ok((head, phrase))
    }

    /// Draws through `u32`, so that 32-bit and 64-bit machines agree.
    fn below(&mut self, bound: usize) -> usize {
        self.rng.u32(..bound as u32) as usize
    }

    /// A production's head and body; in focus, within the phrase of some rules above it.
    fn seed(&mut self, budget: &mut Budget) -> Result<(Nonterminal, Vec<Symbol>), Exhausted> {
        let grammar = self.grammar;
        let in_focus = !self.focus.is_empty() && self.below(4) > 0;
        let index = self.below(if in_focus { self.focus.len() } else { self.productions.len() });
        let id = if in_focus { self.focus[index] } else { self.productions[index] };
        let mut head = grammar[id].head;
        let mut phrase = grammar[id].body.to_vec();
        let mut climbs = if in_focus { self.below(MAX_CLIMBS + 1) } else { 0 };
        while climbs > 0 && !self.occurrences[head].is_empty() {
            let index = self.below(self.occurrences[head].len());
            let (id, at) = self.occurrences[head][index];
            let body = &grammar[id].body;
            budget.spend(4 + body.len() + phrase.len())?;
            // A unit production adds nothing to the phrase, so it seldom counts.
            if body.len() > 1 || self.below(16) == 0 {
                climbs -= 1;
            }
            head = grammar[id].head;
            phrase = [&body[..at], &phrase, &body[at + 1..]].concat();
        }
        Ok((head, phrase))
    }

    /// Replaces one nonterminal by a phrase that uses a random production near it. Going straight
    /// there matters: a blind walk seldom gets down the long unit chains of expression grammars.
    fn expand(&mut self, phrase: &mut Vec<Symbol>, budget: &mut Budget) -> Result<(), Exhausted> {
        let grammar = self.grammar;
        budget.spend(4 + phrase.len())?;
        let places: Vec<_> =
            (0..phrase.len()).filter_map(|i| Some((i, phrase[i].nonterminal()?))).collect();
        if places.is_empty() {
            return Ok(());
        }
        let (mut at, root) = places[self.below(places.len())];
        if let Entry::Vacant(slot) = self.neighbours.entry(root) {
            slot.insert(neighbours(grammar, root, budget)?);
        }
        let radius = (1 << self.below(10)).min(self.neighbours[&root].len());
        let index = self.below(radius);
        let (target, mut link) = self.neighbours[&root][index];
        let alternatives = grammar.alternatives(target);
        let mut path = vec![(alternatives[self.below(alternatives.len())], 0)];
        while let Some((parent, step)) = link {
            path.push(step);
            link = self.neighbours[&root][parent].1;
        }
        for (id, position) in path.into_iter().rev() {
            budget.spend(1 + grammar[id].body.len())?;
            phrase.splice(at..=at, grammar[id].body.iter().copied());
            at += position;
        }
        Ok(())
    }
}

fn neighbours(
    grammar: &Grammar,
    root: Nonterminal,
    budget: &mut Budget,
) -> Result<Neighbours, Exhausted> {
    let mut found = vec![(root, None)];
    let mut seen = FxHashSet::from_iter([root]);
    let mut index = 0;
    while index < found.len() && found.len() < NEIGHBOURHOOD {
        for &id in grammar.alternatives(found[index].0) {
            budget.spend(1 + grammar[id].body.len())?;
            for (position, &symbol) in grammar[id].body.iter().enumerate() {
                if let Symbol::N(n) = symbol
                    && seen.insert(n)
                {
                    found.push((n, Some((index, (id, position)))));
                }
            }
        }
        index += 1;
    }
    Ok(found)
}
