//! The search by sampling: build a short random phrase around some production, and parse it.

use std::collections::hash_map::Entry;

use fastrand::Rng;
use rustc_hash::{FxHashMap, FxHashSet};

use super::earley::Chart;
use super::{Subject, Witness};
use crate::context::Step;
use crate::{Budget, Exhausted, Grammar, Nonterminal, PerNonterminal, ProductionId, Symbol};

/// The most random choices in one sample.
const MAX_EXPANSIONS: usize = 7;
/// The most rules that a sample in focus is wrapped in.
const MAX_CLIMBS: usize = 4;
/// How many nonterminals count as being near a given one.
const NEIGHBOURHOOD: usize = 200;
/// Samples with larger trees are passed over.
const MAX_SAMPLE_NODES: u64 = 20_000;

/// Nonterminals in breadth-first order, each with its parent's index and the step down from it.
type Neighbours = Vec<(Nonterminal, Option<(usize, Step)>)>;

pub(super) struct Sampler<'a> {
    subject: &'a Subject<'a>,
    productions: Vec<ProductionId>,
    /// The productions that take part in conflicts, and the rules that use their heads.
    focus: Vec<ProductionId>,
    occurrences: PerNonterminal<Vec<Step>>,
    neighbours: FxHashMap<Nonterminal, Neighbours>,
    chart: Chart,
    rng: Rng,
    pub samples: u64,
}

impl<'a> Sampler<'a> {
    pub fn new(subject: &'a Subject<'a>) -> Self {
        let productions = subject.grammar.productions().map(|(id, _)| id).collect();
        let (neighbours, chart, focus, occurrences) = Default::default();
        Self {
            subject,
            productions,
            focus,
            occurrences,
            neighbours,
            chart,
            rng: Rng::with_seed(0),
            samples: 0,
        }
    }

    /// From now on, most samples are built around one of these productions.
    pub fn focus_on(&mut self, productions: Vec<ProductionId>) {
        (self.focus, self.occurrences) = (productions, self.subject.grammar.occurrences());
    }

    /// A production's head and body; in focus, within the phrase of some rules above it.
    fn seed(&mut self, budget: &mut Budget) -> Result<(Nonterminal, Vec<Symbol>), Exhausted> {
        let grammar = self.subject.grammar;
        let focused = !self.focus.is_empty() && self.below(4) > 0;
        let index = self.below(if focused { self.focus.len() } else { self.productions.len() });
        let production =
            &grammar[if focused { self.focus[index] } else { self.productions[index] }];
        let (mut head, mut phrase) = (production.head, production.body.clone());
        let mut climbs = if focused { self.below(MAX_CLIMBS + 1) } else { 0 };
        while climbs > 0 && !self.occurrences[head].is_empty() {
            let index = self.below(self.occurrences[head].len());
            let (id, at) = self.occurrences[head][index];
            let body = &grammar[id].body;
            budget.spend(4 + body.len() + phrase.len())?;
            // A unit production adds nothing to the phrase, so it seldom counts.
            climbs -= usize::from(body.len() > 1 || self.below(16) == 0);
            (head, phrase) =
                (grammar[id].head, [&body[..at], &phrase, &body[at + 1..]].concat().into());
        }
        Ok((head, phrase.into_vec()))
    }

    /// Samples until there is a witness or the budget ends.
    pub fn next(&mut self, budget: &mut Budget) -> Option<Witness> {
        loop {
            if let Some(witness) = self.sample(budget).ok()? {
                return Some(witness);
            }
        }
    }

    /// Draws through `u32`, so that 32-bit and 64-bit machines agree.
    fn below(&mut self, bound: usize) -> usize {
        self.rng.u32(..bound as u32) as usize
    }

    fn sample(&mut self, budget: &mut Budget) -> Result<Option<Witness>, Exhausted> {
        let Subject { grammar, shortest, .. } = self.subject;
        let (head, mut phrase) = self.seed(budget)?;
        for _ in 0..self.below(MAX_EXPANSIONS + 1) {
            self.expand(&mut phrase, budget)?;
        }
        let nodes = shortest.of_phrase(&phrase).nodes;
        budget.spend(20 + nodes.min(MAX_SAMPLE_NODES) as usize)?;
        let Some(sentence) =
            (nodes <= MAX_SAMPLE_NODES).then(|| shortest.sentence(grammar, &phrase)).flatten()
        else {
            return Ok(None);
        };
        let pair = self.chart.two_trees(self.subject, head, &sentence, budget)?;
        self.samples += 1;
        let Some(pair) = pair else { return Ok(None) };
        let witness = Witness::new(self.subject, pair);
        // A witness that is paid for late is still a witness.
        let _ =
            budget.spend(10 * witness.as_ref().map_or(MAX_SAMPLE_NODES as usize, |w| w.rank().1));
        Ok(witness)
    }

    /// Replaces one nonterminal by a phrase that uses a random production near it. Going straight
    /// there matters: a blind walk seldom gets down the long unit chains of expression grammars.
    fn expand(&mut self, phrase: &mut Vec<Symbol>, budget: &mut Budget) -> Result<(), Exhausted> {
        let grammar = self.subject.grammar;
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
        let mut path =
            vec![(grammar.alternatives(target)[self.below(grammar.alternatives(target).len())], 0)];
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
            for (position, symbol) in grammar[id].body.iter().enumerate() {
                if let Some(n) = symbol.nonterminal().filter(|&n| seen.insert(n)) {
                    found.push((n, Some((index, (id, position)))));
                }
            }
        }
        index += 1;
    }
    Ok(found)
}
