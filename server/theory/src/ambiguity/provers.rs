//! Proofs that a reduced grammar is unambiguous. Each prover is sound by itself, whatever the
//! searches have found or missed.

use super::epsilon_free::EpsilonFree;
use super::pairs::PairSearch;
use super::{Proof, Subject, overlap};
use crate::follow::follow;
use crate::lr::Automaton;
use crate::{Budget, Exhausted, Grammar, ll1, lookahead};

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Prover {
    /// See [`ll1::holds`].
    Ll1,
    /// See [`lr1`].
    Lr1,
    /// Mirroring matches the trees of a sentence one to one with those of its reverse, so a grammar
    /// is unambiguous if its mirror image is.
    Reversed,
    /// See [`overlap`].
    Overlap,
    /// See [`pairs`](super::pairs).
    Noncanonical,
    /// The same, with deep stacks that are not linked.
    NoncanonicalApart,
    /// See [`lookahead::least_lr`].
    LrK,
}

impl Prover {
    /// Those that take turns with the searches. LL(1) takes linear time, and is asked before them.
    pub(super) const BUDGETED: [Prover; 6] = [
        Prover::Lr1,
        Prover::Reversed,
        Prover::Overlap,
        Prover::Noncanonical,
        Prover::LrK,
        Prover::NoncanonicalApart,
    ];

    /// Whether its proof says that the grammar itself is in some class.
    pub(super) fn names_a_class(self) -> bool {
        !matches!(self, Prover::Overlap | Prover::Noncanonical | Prover::NoncanonicalApart)
    }

    /// Its part of a round's steps. Those that succeed early or not at all get less.
    pub(super) fn share_of(self, steps: u64) -> u64 {
        if matches!(self, Prover::Overlap | Prover::LrK | Prover::NoncanonicalApart) {
            steps / 4
        } else {
            steps
        }
    }

    /// `None` if this prover has no proof at any budget.
    pub fn run(self, subject: &Subject, budget: &mut Budget) -> Result<Option<Proof>, Exhausted> {
        let Subject { grammar, first, .. } = *subject;
        Ok(match self {
            Prover::Ll1 => {
                ll1::holds(grammar, first, &follow(grammar, first)).then_some(Proof::Ll1)
            }
            Prover::Lr1 => lr1(grammar, budget)?,
            Prover::Reversed => lr1(&grammar.reversed(), budget)?.map(|_| Proof::Reversed),
            Prover::LrK => lookahead::least_lr(grammar, 2, budget)?.map(Proof::Lr),
            Prover::Overlap => overlap::prove(subject, budget)?,
            Prover::Noncanonical => match EpsilonFree::new(subject, budget)? {
                Some(free) => PairSearch::proves(free, budget)?.then_some(Proof::Noncanonical),
                None => None,
            },
            Prover::NoncanonicalApart => match EpsilonFree::new(subject, budget)? {
                Some(free) => {
                    PairSearch::proves_apart(free, budget)?.then_some(Proof::Noncanonical)
                }
                None => None,
            },
        })
    }
}

/// Sound, because each tree is one sequence of shifts and reductions, all of which the table has.
/// Two trees of a sentence have a first action that differs, in one state and on one lookahead, and
/// that is a conflict. This needs only that the lookaheads are complete. They are computed afresh
/// for the split automaton, so a poor choice of what to split can lose a proof, but not make one.
fn lr1(grammar: &Grammar, budget: &mut Budget) -> Result<Option<Proof>, Exhausted> {
    let automaton = Automaton::lr0(grammar, budget)?;
    let lookaheads = automaton.lalr_lookaheads(budget)?;
    if automaton.conflicts(&lookaheads).next().is_none() {
        return Ok(Some(Proof::Lalr1));
    }
    Ok(automaton.splitting_cures(&lookaheads, budget)?.then_some(Proof::Lr1))
}
