//! Guesses whether a claim holds, by trying it on samples. A "no" is certain.

use indexmap::IndexMap;
use rustc_hash::FxBuildHasher;

use super::certificate::Pool;
use super::samples::Samples;
use super::targets::{Targets, has, members};
use crate::{Body, Budget, Exhausted, PerNonterminal, Symbol, useful};

/// The targets that have all the samples of a phrase that were tried so far.
struct Trial {
    set: Vec<u64>,
    /// `None` once there are no more.
    next: Option<usize>,
}

pub(super) struct Oracle {
    pub nullable: PerNonterminal<bool>,
    pub targets: Targets,
    pub samples: Samples,
    trials: IndexMap<Body, Trial, FxBuildHasher>,
}

impl Oracle {
    pub fn new(pool: &Pool, budget: &mut Budget) -> Result<Oracle, Exhausted> {
        let nullable = useful::nullable(&pool.grammar);
        let targets = Targets::new(pool, &nullable, budget)?;
        let samples = Samples::new(&pool.grammar, budget)?;
        Ok(Oracle { nullable, targets, samples, trials: IndexMap::default() })
    }

    /// Tries samples for as long as the set is still of interest.
    fn tried(
        &mut self,
        phrase: &[Symbol],
        matters: impl Fn(&[u64]) -> bool,
        budget: &mut Budget,
    ) -> Result<&[u64], Exhausted> {
        budget.spend(6 + phrase.len())?;
        let index = self.trials.get_index_of(phrase).unwrap_or_else(|| {
            let trial = Trial { set: vec![u64::MAX; self.targets.width], next: Some(0) };
            self.trials.insert_full(Body::from_slice(phrase), trial).0
        });
        let trial = &mut self.trials[index];
        while let Some(number) = trial.next.filter(|_| matters(&trial.set)) {
            budget.spend(20 + 2 * phrase.len())?;
            let Some(word) = self.samples.of_phrase(phrase, number) else {
                trial.next = None;
                break;
            };
            for (own, other) in trial.set.iter_mut().zip(self.targets.of_word(&word, budget)?) {
                *own &= other;
            }
            trial.next = Some(number + 1);
        }
        Ok(&trial.set)
    }

    pub fn may_hold(
        &mut self,
        phrase: &[Symbol],
        target: usize,
        budget: &mut Budget,
    ) -> Result<bool, Exhausted> {
        Ok(has(self.tried(phrase, |set| has(set, target), budget)?, target))
    }

    /// Of the targets below this number, those that may have all of the phrase.
    pub fn likely(
        &mut self,
        phrase: &[Symbol],
        below: usize,
        budget: &mut Budget,
    ) -> Result<Vec<usize>, Exhausted> {
        let matters = |set: &[u64]| members(set).next().is_some_and(|first| first < below);
        Ok(members(self.tried(phrase, matters, budget)?)
            .take_while(|&target| target < below)
            .collect())
    }
}
