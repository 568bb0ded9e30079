//! Left factoring: no two alternatives of a rule begin with the same symbol.

use indexmap::IndexMap;
use rustc_hash::{FxBuildHasher, FxHashSet};

use super::draft::{Body, Draft, concat, deduplicate};
use super::{Origin, Plan, Rewritten, Stage, left_recursion};
use crate::first::First;
use crate::follow::follow;
use crate::ll1::{self, Cause};
use crate::{Budget, Exhausted, Grammar, Nonterminal, Symbol, useful};

/// How often the way to LL(1) opens up rules to find a common prefix.
const MAX_ROUNDS: usize = 12;

pub fn is_left_factored(grammar: &Grammar) -> bool {
    let mut seen = FxHashSet::default();
    for (_, production) in grammar.productions() {
        if let Some(first) = production.body.first()
            && !seen.insert((production.head, first))
        {
            return false;
        }
    }
    true
}

pub fn left_factor(grammar: &Grammar, plan: Plan, _: &mut Budget) -> Result<Rewritten, Exhausted> {
    let mut draft = Draft::new(grammar, plan);
    draft.left_factor(draft.nonterminals().collect());
    Ok(draft.finish())
}

pub fn left_factor_one(grammar: &Grammar, n: Nonterminal) -> Rewritten {
    let mut draft = Draft::new(grammar, Plan::default());
    draft.left_factor(vec![n]);
    draft.finish()
}

/// Removes left recursion, factors, and opens up the rules that hide a common prefix. No method can
/// always reach LL(1), so this gives the grammar with the fewest conflicts that it met.
pub fn toward_ll1(grammar: &Grammar, budget: &mut Budget) -> Result<Rewritten, Exhausted> {
    let mut draft = Draft::new(grammar, Plan::default());
    left_recursion::remove(&mut draft, None, budget)?;
    let reachable = useful::reachable(&draft.grammar());
    let roots: Vec<_> =
        draft.nonterminals().filter(|&n| n == draft.start || !reachable[n]).collect();
    let mut best: Option<(usize, Draft)> = None;
    for _ in 0..MAX_ROUNDS {
        draft.left_factor(draft.nonterminals().collect());
        draft.keep_reachable(&roots);
        let reduced = useful::reduced(&draft.grammar());
        let first = First::new(&reduced);
        let conflicts = ll1::conflicts(&reduced, &first, &follow(&reduced, &first));
        if best.as_ref().is_none_or(|(least, _)| conflicts.len() < *least) {
            best = Some((conflicts.len(), draft.clone()));
        }
        let hidden: Vec<_> =
            conflicts.iter().filter(|conflict| conflict.cause == Cause::CommonFirst).collect();
        if hidden.is_empty()
            || draft.size() > 10 * grammar.size() + 100
            || budget.spend(50 * draft.size()).is_err()
        {
            break;
        }
        for conflict in hidden {
            let open = |body: &[Symbol]| match body.first() {
                Some(&Symbol::N(n))
                    if conflict.pair.iter().any(|&id| reduced[id].body[..] == *body) =>
                {
                    reduced.bodies(n).map(|front| concat(front, &body[1..])).collect()
                }
                _ => vec![Body::from_slice(body)],
            };
            draft.rules[conflict.head] =
                draft.rules[conflict.head].iter().flat_map(|body| open(body)).collect();
        }
    }
    best.map(|(_, draft)| draft.finish()).ok_or(Exhausted)
}

impl Draft {
    pub(super) fn left_factor(&mut self, heads: Vec<Nonterminal>) {
        // Each rule to factor, with the one that it came from.
        let mut todo: Vec<_> = heads.into_iter().rev().map(|head| (head, head)).collect();
        while let Some((head, origin)) = todo.pop() {
            let mut bodies = self.take(head);
            deduplicate(&mut bodies);
            let mut groups: IndexMap<Option<Symbol>, Vec<Body>, FxBuildHasher> =
                IndexMap::default();
            for body in bodies {
                groups.entry(body.first().copied()).or_default().push(body);
            }
            for mut group in groups.into_values() {
                if group.len() > 1 {
                    let common = common_prefix_length(&group);
                    let mut tails: Vec<Body> =
                        group.iter().map(|body| Body::from_slice(&body[common..])).collect();
                    tails.sort_by_key(Body::is_empty);
                    let tail = self.add(Origin::Rest(origin, Symbol::N(origin)), tails);
                    todo.push((tail, origin));
                    group = vec![concat(&group[0][..common], &[Symbol::N(tail)])];
                }
                self.rules[head].extend(group);
            }
        }
        self.note(Stage::Factor);
    }
}

fn common_prefix_length(bodies: &[Body]) -> usize {
    let shared_with_first =
        |body: &Body| body.iter().zip(&bodies[0]).take_while(|(a, b)| a == b).count();
    bodies.iter().map(shared_with_first).min().unwrap_or(0)
}
