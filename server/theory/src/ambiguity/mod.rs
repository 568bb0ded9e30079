//! Ambiguity is undecidable, so the answer is a checked witness, a named proof, or "unknown".

mod earley;
mod exhaustive;
mod sampling;
mod witness;

pub use witness::Witness;

use crate::context::{Contexts, Measure};
use crate::first::First;
use crate::follow::follow;
use crate::lr::Automaton;
use crate::recursion::Recursion;
use crate::shortest::Shortest;
use crate::tree::{Node, Tree};
use crate::{Budget, Cancel, Exhausted, Grammar, ProductionId, ll1};
use exhaustive::Exhaustive;
use sampling::Sampler;

/// The steps that each method gets in the first round. Each round has four times the last one's.
const FIRST_ROUND: u64 = 500_000;
/// The steps that each method gets in the last round, at effort 1.
const LAST_ROUND: u64 = 32_000_000;
/// The steps spent on looking for a shorter witness once there is one.
const POLISH: u64 = 400_000;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Proof {
    Ll1,
    Lalr1,
}

#[derive(Clone, Debug)]
pub enum Verdict {
    Ambiguous(Witness),
    Unambiguous(Proof),
    /// No sentence of at most `checked_length` terminals has two trees.
    Unknown {
        checked_length: Option<usize>,
        samples: u64,
    },
}

/// What every search needs to know of a reduced grammar.
pub(crate) struct Subject<'a> {
    grammar: &'a Grammar,
    first: &'a First,
    shortest: Shortest,
    contexts: Contexts,
}

/// Decides a reduced grammar as far as `effort` allows.
///
/// Proof and search take turns under growing budgets, because a large ambiguous grammar has an
/// enormous LR automaton, and yet gives up a witness at once.
pub fn decide(grammar: &Grammar, effort: u64, cancel: &Cancel) -> Verdict {
    let first = &First::new(grammar);
    if ll1::conflicts(grammar, first, &follow(grammar, first)).is_empty() {
        return Verdict::Unambiguous(Proof::Ll1);
    }
    let shortest = Shortest::new(grammar);
    let contexts = Contexts::new(grammar, &shortest, Measure::BothSides);
    let subject = Subject { grammar, first, shortest, contexts };

    let empty = two_empty_trees(&subject);
    let mut best = empty
        .iter()
        .filter_map(|pair| Witness::new(&subject, pair.clone()))
        .min_by_key(Witness::rank);
    let cycles = Recursion::cycles(grammar, &first.nullable);
    let mut exhaustive =
        (empty.is_empty() && cycles.groups().is_empty()).then(|| Exhaustive::new(&subject));
    let mut sampler = Sampler::new(&subject);
    let mut lalr = Err(Exhausted);
    let mut steps = FIRST_ROUND;
    while best.is_none() && steps <= LAST_ROUND.saturating_mul(effort) && !cancel.is_cancelled() {
        let budget = || Budget::new(steps, cancel);
        lalr = lalr.or_else(|_| is_lalr1(grammar, &mut budget()));
        if lalr == Ok(true) {
            return Verdict::Unambiguous(Proof::Lalr1);
        }
        if let Some(witness) = exhaustive.as_mut().and_then(|search| search.next(&mut budget())) {
            return Verdict::Ambiguous(witness);
        }
        best = sampler.next(&mut budget());
        steps = steps.saturating_mul(4);
    }
    let Some(mut best) = best else {
        let checked_length = exhaustive.and_then(|search| search.checked_length());
        return Verdict::Unknown { checked_length, samples: sampler.samples };
    };
    let mut budget = Budget::new(POLISH, cancel);
    while let Some(other) = sampler.next(&mut budget) {
        best = std::cmp::min_by_key(best, other, Witness::rank);
    }
    Verdict::Ambiguous(best)
}

fn is_lalr1(grammar: &Grammar, budget: &mut Budget) -> Result<bool, Exhausted> {
    let automaton = Automaton::lr0(grammar, budget)?;
    let lookaheads = automaton.lalr_lookaheads(budget)?;
    Ok(automaton.conflicts(&lookaheads).next().is_none())
}

/// Pairs of trees for ε. The searches assume that there are none, so that each has one ε-tree.
fn two_empty_trees(subject: &Subject) -> Vec<[Tree; 2]> {
    const MOST: usize = 16;
    let grammar = subject.grammar;
    let tree = |id: ProductionId| {
        // The shortest sentence of each of these leaves is ε.
        Tree(
            [Node::Branch(id)]
                .into_iter()
                .chain(grammar[id].body.iter().map(|&s| Node::Leaf(s)))
                .collect(),
        )
    };
    let pair_of = |n| {
        let mut empty = grammar
            .alternatives(n)
            .iter()
            .filter(|&&id| subject.first.nullable.has_all(&grammar[id].body));
        Some([tree(*empty.next()?), tree(*empty.next()?)])
    };
    grammar.nonterminals().filter_map(pair_of).take(MOST).collect()
}
