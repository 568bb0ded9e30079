//! The methods take turns under growing budgets, because no one of them is enough, and because a
//! large ambiguous grammar has an enormous LR automaton and yet gives up a witness at once.

use super::pairs::{EpsilonFree, Search};
use super::proof::Prover;
use super::sampling::Sampler;
use super::{Proof, Subject, Verdict, Witness};
use crate::first::First;
use crate::follow::{Follow, follow};
use crate::words::Enumerator;
use crate::{Budget, Cancel, Exhausted, Grammar, ll1};

/// The most ambiguities of one grammar that are reported, and of one nonterminal.
pub const MAX_WITNESSES: usize = 8;
const MAX_PER_FORK: usize = 3;

/// The steps for each search in the first round. Each round has four times the last one's.
const FIRST_ROUND: u64 = 400_000;
/// The steps for each search over all rounds, at effort 1.
const TOTAL: u64 = 18_000_000;
/// The most steps between two reports of progress.
const SLICE: u64 = 8_000_000;
/// The most steps for one try of a prover, which bounds its memory at any effort.
const MAX_PROOF_STEPS: u64 = 400_000_000;
/// The steps for finding shorter and other witnesses once there is one, at effort 1.
const POLISH: u64 = 600_000;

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
    let mut found: Vec<Witness> = subject
        .two_empty_trees()
        .into_iter()
        .filter_map(|pair| Witness::new(subject, pair))
        .collect();
    let is_tame = subject.is_tame();
    let mut exhaustive = None;
    let mut sampler = Sampler::new(subject);
    let mut provers = if is_tame { Prover::BUDGETED.to_vec() } else { Vec::new() };
    let mut search = if is_tame { Err(Exhausted) } else { Ok(None) };

    let total = TOTAL.saturating_mul(effort);
    let mut spent = 0;
    let mut steps = FIRST_ROUND;
    'rounds: while found.is_empty() && spent < total && !cancel.is_cancelled() {
        let budget = |steps| Budget::new(steps, cancel);
        let mut prove = |wanted: fn(Prover) -> bool, steps: u64| {
            let mut proof = None;
            // A prover that ran out of steps stays for the next round.
            provers.retain(|&prover| {
                proof.is_some()
                    || !wanted(prover)
                    || steps > MAX_PROOF_STEPS
                    || prover
                        .run(subject, &mut budget(prover.share_of(steps)))
                        .map(|result| proof = result)
                        .is_err()
            });
            proof
        };
        // Most real grammars end here, so it gets a head start.
        if let Some(proof) =
            prove(|prover| prover == Prover::Lr1, if spent == 0 { 3 * steps } else { steps })
        {
            return Verdict::Unambiguous(proof);
        }
        if spent > 0 && search.is_err() && steps <= MAX_PROOF_STEPS {
            search =
                EpsilonFree::new(subject, &mut budget(steps)).map(|free| free.map(Search::exact));
            if let Ok(Some(search)) = &search {
                sampler.focus_on(search.contested_productions());
            }
        }
        let end = total.min(spent + steps);
        while spent < end && !cancel.is_cancelled() {
            let slice = SLICE.min(end - spent);
            spent += slice;
            if is_tame {
                found.extend(by_length(
                    subject,
                    exhaustive.get_or_insert_with(|| Enumerator::new(grammar)),
                    &mut budget(slice),
                ));
            }
            if found.is_empty() {
                found.extend(sampler.next(&mut budget(slice)));
            }
            if let (Ok(Some(search)), true) = (&mut search, found.is_empty()) {
                found.extend(search.next_witness(subject, &mut budget(slice / 2)));
            }
            if !found.is_empty() {
                break 'rounds;
            }
            cancel.report(spent, total);
        }
        if let Some(proof) = prove(|prover| prover != Prover::Lr1, steps / 2) {
            return Verdict::Unambiguous(proof);
        }
        steps = steps.saturating_mul(4);
    }
    if found.is_empty() {
        return Verdict::Unknown {
            checked_length: exhaustive.and_then(|search| search.finished()),
            samples: sampler.samples,
        };
    }
    let mut budget = Budget::new(POLISH.saturating_mul(effort.min(100)), cancel);
    // On a small grammar the same few samples soon come round again.
    budget.lend((2_000 * grammar.size() as u64).saturating_mul(effort), |budget| {
        while let Some(witness) = sampler.next(budget) {
            found.push(witness);
        }
    });
    Verdict::Ambiguous(distinct(found))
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
