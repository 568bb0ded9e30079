//! Whether a grammar is LL(k) or LR(k), and its LL(1) conflicts.

use indexmap::IndexMap;
use rustc_hash::FxBuildHasher;
use sentential_theory::ambiguity::Subject;
use sentential_theory::ll1;
use sentential_theory::lookahead::{least_ll, least_lr};
use sentential_theory::lr::Classes;

use super::facts::LeastK;
use super::view::ContextFree;

/// The steps for settling the LR classes, at effort 1.
const CLASS_STEPS: u64 = 100_000_000;

/// The steps for the least k of LL(k), and as many for LR(k), at effort 1.
const LEAST_K_STEPS: u64 = 40_000_000;

/// The steps for all the examples of LL(1) conflicts in a file, at effort 1.
const EXAMPLE_STEPS: u64 = 5_000_000;

impl<'a> ContextFree<'a> {
    pub fn ll1_conflicts(&self) -> &'a [ll1::Conflict] {
        self.lowered.facts.quick.ll1.get_or_init(|| {
            ll1::conflicts_by_cause(
                self.reduced(),
                &self.reduced_sets().first,
                &self.reduced_sets().follow,
            )
        })
    }

    /// The conflicts, grouped by the named nonterminal in whose rule they are, and by their cause.
    pub fn ll1_conflicts_by_rule(&self) -> Vec<Vec<&'a ll1::Conflict>> {
        let mut by_owner: IndexMap<_, Vec<_>, FxBuildHasher> = IndexMap::default();
        for conflict in self.ll1_conflicts() {
            by_owner
                .entry((self.model.nonterminals[conflict.head].owner, conflict.cause.kind()))
                .or_default()
                .push(conflict);
        }
        by_owner.into_values().collect()
    }

    /// For the first conflict of each of those groups.
    pub fn ll1_examples(&self) -> &'a [Option<ll1::Example>] {
        self.lowered
            .facts
            .ll1_examples
            .get_or_search(&self.input.cancel, || {
                let examples =
                    ll1::Examples::new(self.reduced(), &self.reduced_sets().first, self.shortest());
                let mut budget = self.input.budget(EXAMPLE_STEPS);
                self.ll1_conflicts_by_rule()
                    .iter()
                    .map(|group| examples.of(group[0], &mut budget))
                    .collect()
            })
            .as_slice()
    }

    pub fn classes(&self) -> Classes {
        *self.lowered.facts.classes.get_or_search(&self.input.cancel, || {
            if self.is_plainly_ambiguous() {
                Classes::NONE
            } else {
                Classes::of(self.reduced(), &mut self.input.budget(CLASS_STEPS))
            }
        })
    }

    /// The least k for LL(k), and for LR(k).
    pub fn least_k(&self) -> (LeastK, LeastK) {
        *self.lowered.facts.least_k.get_or_search(&self.input.cancel, || {
            let budget = || self.input.budget(LEAST_K_STEPS);
            let lr = match self.classes() {
                Classes { lr0: Some(true), .. } => Ok(Some(0)),
                Classes { lr1: Some(true), .. } => Ok(Some(1)),
                _ if self.is_plainly_ambiguous() => Ok(None),
                _ => least_lr(self.reduced(), 1, &mut budget()),
            };
            let ll = match lr {
                _ if self.ll1_conflicts().is_empty() => Ok(Some(1)),
                Ok(None) => Ok(None),
                _ => least_ll(self.reduced(), 2, &mut budget()),
            };
            (ll, lr)
        })
    }

    /// Whether a short search finds a witness, which rules out every class without building a table.
    fn is_plainly_ambiguous(&self) -> bool {
        *self.lowered.facts.plainly_ambiguous.get_or_search(&self.input.cancel, || {
            let subject = Subject::new(self.reduced(), &self.reduced_sets().first);
            let mut budget = self.input.budget(CLASS_STEPS / 200);
            !self.ll1_conflicts().is_empty()
                && subject.witnesses_near(Vec::new(), &mut budget).next().is_some()
        })
    }
}
