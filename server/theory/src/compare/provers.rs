//! Proofs that two reduced grammars have one language. Each prover is sound by itself, whatever the
//! searches have found or missed.

use super::{Comparison, Proof, bisimulation, renaming, unfolding};
use crate::finite::Dfa;
use crate::parse::Parser;
use crate::rewrite::{self, Plan, Rewritten};
use crate::{Budget, Exhausted, Grammar, bounded, inclusion, useful};

type Rewrite = fn(&Grammar, Plan, &mut Budget) -> Result<Rewritten, Exhausted>;

/// Those that first rewrite a grammar are sound because every rewrite keeps the language.
#[derive(Clone, Copy, Debug)]
pub enum Prover {
    /// See [`renaming`].
    Renaming,
    /// See [`by_automata`].
    Regular,
    /// See [`bisimulation`].
    Bisimulation,
    /// Their Chomsky normal forms are renamings of each other.
    NormalForm,
    /// See [`unfolding`].
    Unfolding,
    /// The rewrite turns the grammar with this index into a renaming of the other.
    Rewrite(Rewrite, Plan, usize),
    /// There is a bisimulation, once both are brought as near to LL(1) as can be.
    AsLl1,
    /// See [`inclusion`].
    Induction,
}

impl Prover {
    /// Those that rewrite, in the order tried. Each may take this fraction of the steps that are left.
    pub fn rewriting() -> Vec<(Prover, u64)> {
        let rewrites: [Rewrite; 5] = [
            rewrite::remove_left_recursion,
            rewrite::left_factor,
            rewrite::remove_epsilon,
            rewrite::to_cnf,
            rewrite::to_gnf,
        ];
        let mut provers = vec![(Prover::NormalForm, 2), (Prover::Unfolding, 4)];
        for textbook in [false, true] {
            let plan = Plan { textbook, keeps_stages: false };
            for rewrite in rewrites {
                provers.push((Prover::Rewrite(rewrite, plan, 0), 8));
                provers.push((Prover::Rewrite(rewrite, plan, 1), 8));
            }
        }
        provers.push((Prover::AsLl1, 2));
        provers
    }

    pub(super) fn proof(self) -> Proof {
        match self {
            Prover::Regular => Proof::Regular,
            Prover::Bisimulation | Prover::AsLl1 => Proof::Bisimulation,
            Prover::Induction => Proof::Induction,
            _ => Proof::Renaming,
        }
    }

    /// Those that rewrite need languages that are not empty.
    pub fn proves(self, pair: [&Grammar; 2], budget: &mut Budget) -> Result<bool, Exhausted> {
        let [a, b] = pair;
        match self {
            Prover::Renaming => renaming::holds(pair, budget),
            Prover::Regular => {
                Ok(matches!(by_automata(pair, budget.left(), budget), Some(Comparison::Equal(_))))
            }
            Prover::Bisimulation => bisimulation::holds(pair, budget),
            Prover::NormalForm => {
                let one = rewrite::to_cnf(a, Plan::default(), budget)?.grammar;
                let other = rewrite::to_cnf(b, Plan::default(), budget)?.grammar;
                renaming::holds([&one, &other], budget)
            }
            Prover::Unfolding => unfolding::holds(pair, budget),
            Prover::Induction => Ok(inclusion::prove(a, b, budget).is_some()
                && inclusion::prove(b, a, budget).is_some()),
            Prover::Rewrite(rewrite, plan, from) => {
                let result = useful::reduced(&rewrite(pair[from], plan, budget)?.grammar);
                renaming::holds([&result, pair[1 - from]], budget)
            }
            Prover::AsLl1 => {
                let one = useful::reduced(&rewrite::toward_ll1(a, budget)?.grammar);
                let other = useful::reduced(&rewrite::toward_ll1(b, budget)?.grammar);
                bisimulation::holds([&one, &other], budget)
            }
        }
    }
}

/// Exact, since a grammar gets an automaton only if that is known to have just its
/// language. A word that is in one of them only leads the product to a state that accepts on one side.
pub(super) fn by_automata(
    [a, b]: [&Grammar; 2],
    share: u64,
    budget: &mut Budget,
) -> Option<Comparison> {
    let one = budget.lend(share / 2, |budget| Dfa::of_grammar(a, budget)).ok()??;
    let other = budget.lend(share / 2, |budget| Dfa::of_grammar(b, budget)).ok()??;
    Some(match budget.lend(share, |budget| one.difference(&other, budget)).ok()? {
        None => Comparison::Equal(Proof::Regular),
        Some(sentence) => {
            let only_in = if one.accepts(&sentence) { 0 } else { 1 };
            Comparison::Different { sentence, only_in, is_shortest: true }
        }
    })
}

/// A difference counts only once the parser agrees.
pub(super) fn as_bounded(pair: [&Grammar; 2], budget: &mut Budget) -> Option<Comparison> {
    let sentences = bounded::difference(pair, budget).ok()??;
    let found =
        sentences.into_iter().zip(0..).filter_map(|(sentence, side)| Some((sentence?, side)));
    let Some((sentence, only_in)) = found.min_by_key(|(sentence, _)| sentence.len()) else {
        return Some(Comparison::Equal(Proof::Bounded));
    };
    let accepted = pair.map(|grammar| Parser::new(grammar).accepts(&sentence, budget));
    let is_checked = accepted[only_in] == Ok(true) && accepted[1 - only_in] == Ok(false);
    is_checked.then_some(Comparison::Different { sentence, only_in, is_shortest: false })
}
