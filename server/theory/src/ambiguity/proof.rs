//! Proofs that a grammar is unambiguous. Each prover is sound by itself.

use super::pairs::{EpsilonFree, Search};
use super::{Subject, overlap};
use crate::lr::Automaton;
use crate::{Budget, Exhausted, Grammar, lookahead};

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Proof {
    Ll1,
    Lalr1,
    Lr1,
    /// LR(k), for a k above 1.
    Lr(usize),
    /// The grammar of the reversed sentences is LR(1).
    Reversed,
    /// The language is finite, and the overlap test is exact.
    Finite,
    /// No rule embeds itself, so the overlap test is exact.
    Regular,
    Overlap,
    Noncanonical,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Prover {
    Lr1,
    Reversed,
    Overlap,
    Noncanonical,
    LrK,
}

impl Prover {
    pub const ALL: [Prover; 5] =
        [Prover::Lr1, Prover::Reversed, Prover::Overlap, Prover::Noncanonical, Prover::LrK];

    /// What a round's steps are divided by. Those that succeed early or not at all get less.
    pub(super) fn thrift(self) -> u64 {
        if matches!(self, Prover::Overlap | Prover::LrK) { 4 } else { 1 }
    }

    /// `None` if this prover has no proof at any budget.
    pub fn run(self, subject: &Subject, budget: &mut Budget) -> Result<Option<Proof>, Exhausted> {
        let grammar = subject.grammar;
        Ok(match self {
            Prover::Lr1 => lr1(grammar, budget)?,
            Prover::Reversed => lr1(&grammar.reversed(), budget)?.map(|_| Proof::Reversed),
            Prover::LrK => lookahead::least_lr(grammar, 2, budget)?.map(Proof::Lr),
            Prover::Overlap => overlap::prove(subject, budget)?,
            Prover::Noncanonical => match EpsilonFree::new(subject, budget)? {
                Some(free) => Search::proves(free, budget)?.then_some(Proof::Noncanonical),
                None => None,
            },
        })
    }
}

fn lr1(grammar: &Grammar, budget: &mut Budget) -> Result<Option<Proof>, Exhausted> {
    let automaton = Automaton::lr0(grammar, budget)?;
    let lookaheads = automaton.lalr_lookaheads(budget)?;
    if automaton.conflicts(&lookaheads).next().is_none() {
        return Ok(Some(Proof::Lalr1));
    }
    Ok(automaton.splitting_cures(&lookaheads, budget)?.then_some(Proof::Lr1))
}
