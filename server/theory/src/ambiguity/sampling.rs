//! The search by sampling: build a short random phrase around some production, and parse it.

use super::earley::Chart;
use super::{Subject, Witness};
use crate::phrases::Phrases;
use crate::{Budget, Exhausted, ProductionId};

/// Samples with larger trees are passed over.
const MAX_SAMPLE_NODES: u64 = 20_000;

pub(super) struct Sampler<'a> {
    subject: &'a Subject<'a>,
    phrases: Phrases<'a>,
    chart: Chart,
    pub samples: u64,
}

impl<'a> Sampler<'a> {
    pub fn new(subject: &'a Subject<'a>) -> Self {
        Self {
            subject,
            phrases: Phrases::new(subject.grammar),
            chart: Chart::default(),
            samples: 0,
        }
    }

    pub fn seed(&mut self, seed: u64) {
        self.phrases.seed_with(seed);
    }

    /// From now on, most samples are built around one of these productions.
    pub fn focus_on(&mut self, productions: Vec<ProductionId>) {
        self.phrases.focus_on(productions);
    }

    /// Samples until there is a witness or the budget ends.
    pub fn next(&mut self, budget: &mut Budget) -> Option<Witness> {
        loop {
            if let Some(witness) = self.sample(budget).ok()? {
                return Some(witness);
            }
        }
    }

    fn sample(&mut self, budget: &mut Budget) -> Result<Option<Witness>, Exhausted> {
        let Subject { grammar, shortest, .. } = self.subject;
        let (head, phrase) = self.phrases.next(budget)?;
        let nodes = shortest.of_phrase(&phrase).nodes;
        budget.spend(20 + nodes.min(MAX_SAMPLE_NODES) as usize)?;
        if nodes > MAX_SAMPLE_NODES {
            return Ok(None);
        }
        let Some(sentence) = shortest.sentence(grammar, &phrase) else { return Ok(None) };
        let pair = self.chart.two_trees(self.subject, head, &sentence, budget)?;
        self.samples += 1;
        let Some(pair) = pair else { return Ok(None) };
        let witness = Witness::new(self.subject, pair);
        let size = witness.as_ref().map_or(MAX_SAMPLE_NODES as usize, |witness| witness.rank().1);
        // A witness that is paid for late is still a witness.
        let _ = budget.spend(10 * size);
        Ok(witness)
    }
}
