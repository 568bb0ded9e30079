//! The checker of certificates. It shares nothing with the search but what a step is called.
//!
//! # Why it is sound
//!
//! Call a string with a derivation from a claim's left side, but none from its right, a
//! counterexample. Each reason is a valid inference, so a counterexample to a claim gives one to some
//! premise, and so on without end. Measure a counterexample by its length plus the number of steps
//! under the source's nonterminals. No reason raises that, as none brings in such a nonterminal
//! anew, and a [`Step::Shrinks`] lowers it. So from some point on there is none of those, and the path
//! stays in one component of the other steps, where [`is_well_founded`] allows no [`Step::Widens`].
//! From there on the number of steps under all nonterminals never rises, so the
//! [`Step::Unfolds`] end too. The steps that are left make no circle, so the path cannot be endless.

use super::certificate::{Certificate, Claim, Pool, Reason};
use crate::graph::Components;
use crate::{Body, Budget, Exhausted, Grammar, PerNonterminal, Symbol, useful};

/// What becomes of a counterexample on the way from a claim to a premise.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub(super) enum Step {
    /// It does not grow in any way.
    Keeps,
    /// It loses a step under one of the target's nonterminals.
    Unfolds,
    /// It gets new derivations, from the target's nonterminals.
    Widens,
    /// It loses a terminal, or a step under one of the source's nonterminals.
    Shrinks,
}

/// The step to each of a reason's premises, which have these left sides.
pub(super) fn steps(
    pool: &Pool,
    nullable: &PerNonterminal<bool>,
    left: &[Symbol],
    reason: Reason,
    premises: &[&[Symbol]],
) -> Vec<Step> {
    let without = |dropped: &[Symbol]| {
        let weighs = dropped.iter().any(|&s| pool.is_source(s) || !nullable.has(s));
        if weighs { Step::Shrinks } else { Step::Keeps }
    };
    match reason {
        Reason::Cases(at) if pool.is_source(left[at]) => vec![Step::Shrinks; premises.len()],
        Reason::Cases(_) => vec![Step::Unfolds; premises.len()],
        Reason::Parts => vec![without(premises[1]), without(premises[0])],
        Reason::Widening(at) => {
            let to_part = without(&left[..at]).max(without(&left[at + premises[0].len()..]));
            let has_source = premises[0].iter().any(|&s| pool.is_source(s));
            vec![to_part, if has_source { Step::Shrinks } else { Step::Widens }]
        }
        Reason::Same | Reason::Alternative | Reason::Counting => vec![Step::Keeps; premises.len()],
    }
}

/// Whether every circle has a step that shrinks, or else one that unfolds and none that widens.
pub(super) fn is_well_founded(edges: &[Vec<(usize, Step)>]) -> bool {
    [Step::Widens, Step::Keeps].into_iter().all(|worst| {
        let within = |out: &Vec<(usize, Step)>| -> Vec<usize> {
            out.iter().filter(|edge| edge.1 <= worst).map(|edge| edge.0).collect()
        };
        let components = Components::new(&edges.iter().map(within).collect::<Vec<_>>());
        edges.iter().enumerate().all(|(from, out)| {
            out.iter().all(|&(to, step)| step != worst || components.of[from] != components.of[to])
        })
    })
}

fn replaced(phrase: &[Symbol], at: usize, length: usize, new: &[Symbol]) -> Body {
    phrase[..at].iter().chain(new).chain(&phrase[at + length..]).copied().collect()
}

impl Certificate {
    /// Whether it proves that every sentence of the source is one of the target.
    pub fn holds(
        &self,
        source: &Grammar,
        target: &Grammar,
        budget: &mut Budget,
    ) -> Result<bool, Exhausted> {
        let count = source.nonterminal_count() + target.nonterminal_count() + self.helpers.len();
        let is_known = |symbol: &Symbol| symbol.nonterminal().is_none_or(|n| n.index() < count);
        let sides = self.claims.iter().flat_map(|claim| [&claim.left, &claim.right]);
        if !sides.chain(self.helpers.iter().flatten()).flatten().all(is_known) {
            return Ok(false);
        }
        let pool = Pool::new(source, target, &self.helpers);
        let rights =
            self.claims.iter().map(|claim| &claim.right).chain(self.helpers.iter().flatten());
        let is_of_starts = self.claims.first().is_some_and(|first| {
            first.left[..] == [Symbol::N(pool.source_start)]
                && first.right[..] == [Symbol::N(pool.grammar.start())]
        });
        if !is_of_starts || rights.flatten().any(|&symbol| pool.is_source(symbol)) {
            return Ok(false);
        }
        if let Some(counting) = &self.counting
            && !counting.holds(&pool.grammar, budget)?
        {
            return Ok(false);
        }
        let nullable = useful::nullable(&pool.grammar);
        let mut edges = Vec::new();
        for claim in &self.claims {
            budget.spend(40 + 4 * claim.left.len() * claim.premises.len())?;
            let premises: Option<Vec<&Claim>> =
                claim.premises.iter().map(|&i| self.claims.get(i)).collect();
            let Some(premises) = premises.filter(|all| self.follows(&pool.grammar, claim, all))
            else {
                return Ok(false);
            };
            let lefts: Vec<&[Symbol]> = premises.iter().map(|premise| &premise.left[..]).collect();
            let steps = steps(&pool, &nullable, &claim.left, claim.reason, &lefts);
            edges.push(claim.premises.iter().copied().zip(steps).collect());
        }
        Ok(is_well_founded(&edges))
    }

    /// Whether the claim holds if its premises do.
    fn follows(
        &self,
        grammar: &Grammar,
        Claim { left, right, reason, .. }: &Claim,
        premises: &[&Claim],
    ) -> bool {
        match (*reason, premises) {
            (Reason::Same, []) => left == right,
            (Reason::Cases(at), _) => left.get(at).and_then(|s| s.nonterminal()).is_some_and(|n| {
                let cases = grammar.bodies(n).map(|body| replaced(left, at, 1, body));
                cases.eq(premises.iter().map(|premise| premise.left.clone()))
                    && premises.iter().all(|premise| premise.right == *right)
            }),
            (Reason::Alternative, [premise]) => {
                matches!(right[..], [Symbol::N(n)] if grammar.bodies(n).any(|body| *body == premise.right[..]))
                    && premise.left == *left
            }
            (Reason::Parts, [front, back]) => {
                left[..] == [&front.left[..], &back.left].concat()
                    && right[..] == [&front.right[..], &back.right].concat()
            }
            (Reason::Widening(at), [part, rest]) => {
                left.get(at..).is_some_and(|from| from.starts_with(&part.left))
                    && rest.left == replaced(left, at, part.left.len(), &part.right)
                    && rest.right == *right
            }
            (Reason::Counting, []) => match (&self.counting, &right[..]) {
                (Some(counting), &[Symbol::N(n)]) => counting.shows(left, n),
                _ => false,
            },
            _ => false,
        }
    }
}
