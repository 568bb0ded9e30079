//! The methods take turns under growing budgets, because no one of them is enough, and because a
//! large ambiguous grammar has an enormous LR automaton and yet gives up a witness at once.

use std::cell::OnceCell;

use super::derivations::DerivationSearch;
use super::dominance::without_dominated;
use super::epsilon_free::EpsilonFree;
use super::overlap;
use super::pairs::PairSearch;

use super::sampling::Sampler;
use super::{MAX_WITNESSES, Proof, Prover, Subject, Witness};
use crate::finite::{Approximation, Recurrence};
use crate::first::First;
use crate::follow::{Follow, follow};
use crate::words::Enumerator;
use crate::{Budget, Cancel, Exhausted, Grammar, ll1};

/// The most ambiguities of one nonterminal that are reported.
const MAX_PER_FORK: usize = 3;

/// The steps for each search in the first round. Each round has four times the last one's.
const FIRST_ROUND: u64 = 400_000;
/// The steps for each search over all rounds, at effort 1.
const TOTAL: u64 = 18_000_000;
/// The most steps between two reports of progress.
const SLICE: u64 = 8_000_000;
/// The most steps for one try of a prover, which bounds its memory at any effort.
const MAX_PROOF_STEPS: u64 = 400_000_000;

/// From this size on, a grammar gets all steps for its last proof.
const LARGE: usize = 400;
/// The steps for finding shorter and other witnesses once there is one, at effort 1.
const POLISH: u64 = 600_000;

#[derive(Clone, Debug)]
pub enum Verdict {
    /// One witness for each distinct ambiguity that was found, the shortest first. Never empty.
    Ambiguous(Vec<Witness>),
    Unambiguous(Proof),
    /// No sentence of at most `checked_length` terminals has two trees.
    Unknown {
        checked_length: Option<usize>,
        samples: u64,
    },
}

/// Decides a reduced grammar as far as `effort` allows.
pub fn decide(grammar: &Grammar, effort: u64, cancel: &Cancel) -> Verdict {
    let first = &First::new(grammar);
    decide_with(grammar, (first, &follow(grammar, first)), effort, cancel)
}

/// The same, where FIRST and FOLLOW are at hand.
pub fn decide_with(
    grammar: &Grammar,
    (first, follow): (&First, &Follow),
    effort: u64,
    cancel: &Cancel,
) -> Verdict {
    if ll1::holds(grammar, first, follow) {
        return Verdict::Unambiguous(Proof::Ll1);
    }
    // Setting the searches up takes a few steps for each symbol.
    if 4 * grammar.size() as u64 > TOTAL.saturating_mul(effort) {
        return Verdict::Unknown { checked_length: None, samples: 0 };
    }
    let subject = &Subject::new(grammar, first);
    let core_grammar = OnceCell::new();
    let core_first = OnceCell::new();
    let core = OnceCell::new();
    let mut portfolio = Portfolio::new(subject, cancel, TOTAL.saturating_mul(effort));
    let mut steps = FIRST_ROUND;
    while portfolio.found.is_empty() && portfolio.spent < portfolio.total && !cancel.is_cancelled()
    {
        // Most grammars end in the first round, and should not pay for this.
        if portfolio.spent > 0
            && core.get().is_none()
            && let Some(part) = core_grammar.get_or_init(|| without_dominated(grammar))
        {
            portfolio.narrow_to(
                core.get_or_init(|| {
                    Subject::new(part, core_first.get_or_init(|| First::new(part)))
                }),
            );
        }
        if let Some(proof) = portfolio.round(steps) {
            return Verdict::Unambiguous(proof);
        }
        steps = steps.saturating_mul(4);
    }
    if let Some(proof) = portfolio.finish() {
        return Verdict::Unambiguous(proof);
    }
    if portfolio.found.is_empty() {
        return Verdict::Unknown {
            checked_length: portfolio.checked_length(),
            samples: portfolio.sampler.samples,
        };
    }
    // On a small grammar the same few samples soon come round again.
    let for_size = (2_000 * grammar.size() as u64).saturating_mul(effort);
    let budget = &mut Budget::new(POLISH.saturating_mul(effort.min(100)).min(for_size), cancel);
    while let Some(witness) = portfolio.sampler.next(budget) {
        portfolio.found.push(witness);
    }
    let found = distinct(portfolio.found).into_iter().map(|witness| subject.lengthened(witness));
    Verdict::Ambiguous(distinct(found.collect()))
}

/// The provers and the searches, each of which goes on from where it stopped.
struct Portfolio<'a> {
    whole: &'a Subject<'a>,
    /// The whole, or a part that has a witness of each length that the whole has.
    subject: &'a Subject<'a>,
    cancel: &'a Cancel,
    /// The steps that each search has had, and may have in all.
    spent: u64,
    total: u64,
    /// Those that have not yet failed for good.
    provers: Vec<Prover>,
    /// Without this, only sampling applies.
    is_well_founded: bool,
    enumerator: Option<Enumerator>,
    /// The length that an earlier enumerator has finished.
    finished: Option<usize>,
    derivations: Option<DerivationSearch<'a>>,
    /// The overlaps have not all been spelled yet.
    has_overlaps: bool,
    sampler: Sampler<'a>,
    /// `Err` until its automaton has been built, and `None` if it does not apply.
    pair_search: Result<Option<PairSearch>, Exhausted>,
    found: Vec<Witness>,
}

impl<'a> Portfolio<'a> {
    fn new(subject: &'a Subject<'a>, cancel: &'a Cancel, total: u64) -> Self {
        let is_well_founded = subject.is_well_founded();
        let empty_trees = subject.two_empty_trees().into_iter();
        Portfolio {
            whole: subject,
            subject,
            finished: None,
            derivations: None,
            has_overlaps: is_well_founded,
            cancel,
            spent: 0,
            total,
            provers: if is_well_founded { Prover::BUDGETED.to_vec() } else { Vec::new() },
            is_well_founded,
            enumerator: None,
            sampler: Sampler::new(subject),
            pair_search: if is_well_founded { Err(Exhausted) } else { Ok(None) },
            found: empty_trees.filter_map(|pair| Witness::new(subject, pair)).collect(),
        }
    }

    fn narrow_to(&mut self, part: &'a Subject<'a>) {
        self.finished = self.checked_length();
        self.enumerator = None;
        self.subject = part;
        let samples = self.sampler.samples;
        self.sampler = Sampler::new(part);
        self.sampler.samples = samples;
    }

    fn checked_length(&self) -> Option<usize> {
        self.enumerator.as_ref().and_then(Enumerator::finished).max(self.finished)
    }

    /// The last steps go to the methods that gain most from them.
    fn finish(&mut self) -> Option<Proof> {
        if !self.found.is_empty() || !self.is_well_founded {
            return None;
        }
        let steps = self.total.min(MAX_PROOF_STEPS / 4);
        // Here the overlap test is exact, so only its budget can leave the question open.
        if Approximation::new(self.subject.grammar.clone()).recurrence()
            != Recurrence::SelfEmbedding
        {
            self.spell_overlaps(steps);
            if !self.found.is_empty() || self.has_overlaps {
                return None;
            }
            return overlap::prove(self.subject, &mut Budget::new(steps, self.cancel)).ok()?;
        }
        self.derive(steps / 2);
        if !self.found.is_empty() {
            return None;
        }
        // A small grammar has few pairs of states, and its question should not stay open for long.
        let steps = 4 * steps / (LARGE / self.subject.grammar.size().max(1)).max(1) as u64;
        self.prove(|prover| prover == Prover::NoncanonicalApart, steps)
    }

    fn spell_overlaps(&mut self, steps: u64) {
        if self.has_overlaps
            && steps <= MAX_PROOF_STEPS
            && let Ok(witness) =
                overlap::witness(self.subject, &mut Budget::new(steps, self.cancel))
        {
            self.has_overlaps = false;
            self.found.extend(witness);
        }
    }

    fn derive(&mut self, steps: u64) {
        let budget = &mut Budget::new(steps, self.cancel);
        if self.derivations.is_none() && self.is_well_founded && steps <= MAX_PROOF_STEPS {
            self.derivations = DerivationSearch::new(self.subject, budget).ok();
        }
        self.found.extend(self.derivations.as_mut().and_then(|search| search.next_witness(budget)));
    }

    /// Gives each method about this many steps: the LR(1) test, the searches, and the other provers.
    fn round(&mut self, steps: u64) -> Option<Proof> {
        let is_first = self.spent == 0;
        // Most real grammars end here, so it gets a head start.
        if let Some(proof) =
            self.prove(|prover| prover == Prover::Lr1, if is_first { 3 * steps } else { steps })
        {
            return Some(proof);
        }
        if !is_first && self.pair_search.is_err() && steps <= MAX_PROOF_STEPS {
            let automaton = EpsilonFree::new(self.subject, &mut Budget::new(steps, self.cancel));
            self.pair_search = automaton.map(|free| free.map(PairSearch::exact));
            if let Ok(Some(search)) = &self.pair_search {
                self.sampler.focus_on(search.contested_productions());
            }
        }
        let end = self.total.min(self.spent + steps);
        while self.spent < end && !self.cancel.is_cancelled() {
            let slice = SLICE.min(end - self.spent);
            self.spent += slice;
            if let Some(witness) = self.search(slice) {
                self.found.push(witness);
                return None;
            }
            self.cancel.report(self.spent, self.total);
        }
        // The first round, in which most grammars end, has only the methods that mostly do it.
        if is_first {
            return self.prove(
                |prover| !matches!(prover, Prover::Lr1 | Prover::NoncanonicalApart),
                steps / 2,
            );
        }
        let proof = self.prove(|prover| prover != Prover::Lr1, steps / 2);
        if proof.is_none() {
            self.spell_overlaps(steps / 8);
            self.derive(steps / 8);
        }
        proof
    }

    fn prove(&mut self, is_wanted: fn(Prover) -> bool, steps: u64) -> Option<Proof> {
        if steps > MAX_PROOF_STEPS {
            return None;
        }
        for prover in self.provers.clone().into_iter().filter(|&prover| is_wanted(prover)) {
            let subject = if prover.names_a_class() { self.whole } else { self.subject };
            match prover.run(subject, &mut Budget::new(prover.share_of(steps), self.cancel)) {
                Ok(Some(proof)) => return Some(proof),
                Ok(None) => self.provers.retain(|&other| other != prover),
                // It gets more steps in the next round.
                Err(Exhausted) => {}
            }
        }
        None
    }

    fn search(&mut self, steps: u64) -> Option<Witness> {
        let subject = self.subject;
        let budget = |steps| Budget::new(steps, self.cancel);
        if self.is_well_founded {
            let enumerator =
                self.enumerator.get_or_insert_with(|| Enumerator::new(subject.grammar));
            if let Some(witness) = by_length(subject, enumerator, &mut budget(steps)) {
                return Some(witness);
            }
        }
        if let Some(witness) = self.sampler.next(&mut budget(steps)) {
            return Some(witness);
        }
        let Ok(Some(search)) = &mut self.pair_search else { return None };
        search.next_witness(subject, &mut budget(steps / 2))
    }
}

/// The search by length. Its first witness is a shortest one, and the length that it has finished
/// is how far "unknown" has looked.
fn by_length(
    subject: &Subject,
    enumerator: &mut Enumerator,
    budget: &mut Budget,
) -> Option<Witness> {
    loop {
        if let Some((root, word)) = enumerator.advance(budget).ok()? {
            let witness =
                subject.witness_in(root, &word, &mut Budget::new(TOTAL, &Cancel::default()));
            // A repeat that cannot be shown must not count as checked.
            if witness.is_none() {
                enumerator.stop();
            }
            return witness;
        }
    }
}

/// The best witness of each ambiguity, within the caps.
pub fn distinct(mut found: Vec<Witness>) -> Vec<Witness> {
    found.sort_by_key(Witness::rank);
    capped(found)
}

/// The first witness of each ambiguity, within the caps.
pub fn capped(found: Vec<Witness>) -> Vec<Witness> {
    let mut kept: Vec<Witness> = Vec::new();
    for witness in found {
        let siblings = || kept.iter().filter(|other| other.fork == witness.fork);
        if kept.len() < MAX_WITNESSES
            && siblings().count() < MAX_PER_FORK
            && siblings().all(|other| other.parting() != witness.parting())
        {
            kept.push(witness);
        }
    }
    kept
}
