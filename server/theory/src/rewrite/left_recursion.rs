//! Removal of left recursion. Rules that are not left-recursive stay as they are.

use rustc_hash::FxHashSet;

use super::draft::{Body, Draft, concat};
use super::expose::expose;
use super::{Origin, Rewritten};
use crate::recursion::Recursion;
use crate::{Budget, Exhausted, Grammar, Nonterminal, PerNonterminal, Symbol, useful};

/// The largest group that Paull's algorithm is tried on, and the steps that it gets.
const TEXTBOOK_GROUP: usize = 4;
const TEXTBOOK_STEPS: usize = 400;

pub fn is_left_recursive(grammar: &Grammar) -> bool {
    !Recursion::left(grammar, &useful::nullable(grammar)).groups().is_empty()
}

pub fn remove_left_recursion(
    grammar: &Grammar,
    budget: &mut Budget,
) -> Result<Rewritten, Exhausted> {
    let left = Recursion::left(grammar, &useful::nullable(grammar));
    let productive = useful::productive(grammar, &[]);
    let mut draft = Draft::new(grammar);
    // Recursion without a base case has nothing to be turned into.
    let hopeless = grammar.nonterminals().filter(|&n| left.is_recursive(n) && !productive[n]);
    drop_all(&mut draft, hopeless.collect());

    let reachable = useful::reachable(&draft.grammar());
    let roots: Vec<_> =
        grammar.nonterminals().filter(|&n| n == grammar.start() || !reachable[n]).collect();
    expose(&mut draft, budget)?;
    draft.break_unit_cycles();
    let productive = useful::productive(&draft.grammar(), &[]);
    let only_empty =
        draft.nonterminals().skip(grammar.nonterminal_count()).filter(|&n| !productive[n]);
    let only_empty = only_empty.collect();
    drop_all(&mut draft, only_empty);
    untangle_from(&mut draft, &roots, budget)?;
    Ok(draft.finish())
}

/// Drops these nonterminals, the productions that use them, and so any rule that is left empty.
fn drop_all(draft: &mut Draft, mut todo: Vec<Nonterminal>) {
    let grammar = draft.grammar();
    let occurrences = grammar.occurrences();
    let mut left: Vec<usize> =
        grammar.nonterminals().map(|n| grammar.alternatives(n).len()).collect();
    let (mut dropped, mut gone) = (grammar.per_nonterminal(false), FxHashSet::default());
    while let Some(n) = todo.pop() {
        dropped[n] = true;
        draft.rules[n].clear();
        for &(id, _) in occurrences[n].iter().filter(|(id, _)| gone.insert(*id)) {
            let head = grammar[id].head;
            left[head.index()] -= 1;
            todo.extend((left[head.index()] == 0).then_some(head));
        }
    }
    draft
        .rules
        .0
        .iter_mut()
        .for_each(|bodies| bodies.retain(|body| !body.iter().any(|&s| dropped.has(s))));
}

/// Removes left recursion that is exposed and free of cycles.
pub(super) fn untangle(draft: &mut Draft, budget: &mut Budget) -> Result<(), Exhausted> {
    untangle_from(draft, &[draft.start], budget)
}

fn untangle_from(
    draft: &mut Draft,
    roots: &[Nonterminal],
    budget: &mut Budget,
) -> Result<(), Exhausted> {
    let grammar = draft.grammar();
    let left = Recursion::left(&grammar, &useful::nullable(&grammar));
    let mut needed = grammar.per_nonterminal(false);
    roots.iter().for_each(|&n| needed[n] = true);
    for (_, production) in grammar.productions() {
        for (i, symbol) in production.body.iter().enumerate() {
            if let Symbol::N(n) = *symbol {
                needed[n] |= i > 0 || !left.are_mutual(n, production.head);
            }
        }
    }
    let mut source = draft.rules.clone();
    for group in left.groups() {
        if let Some(rules) = substituted(draft, &group) {
            for (head, bodies, tails) in rules {
                draft.rules[head] = bodies;
                if !tails.is_empty() {
                    let tail = draft.add(Origin::Rest(head, Symbol::N(head)), tails);
                    debug_assert_eq!(draft.rules[head][0].last(), Some(&Symbol::N(tail)));
                }
            }
            continue;
        }
        let in_group = |s: Symbol| {
            s.nonterminal()
                .is_some_and(|n| needed.0.len() > n.index() && left.are_mutual(n, group[0]))
        };
        let goals: Vec<_> = group.iter().copied().filter(|&n| needed[n]).collect();
        if goals.len() > 1 {
            group.iter().for_each(|&head| gather_bases(draft, &mut source, head, in_group));
        }
        for goal in goals {
            draft.climb_from_corners(&source, goal, in_group, budget)?;
        }
    }
    draft.keep_reachable(roots);
    Ok(())
}

/// Moore's grouping: the alternatives that do not recur get a rule of their own, so that each goal
/// does not copy them.
fn gather_bases(
    draft: &mut Draft,
    source: &mut PerNonterminal<Vec<Body>>,
    head: Nonterminal,
    in_group: impl Fn(Symbol) -> bool,
) {
    let (mut recursive, bases): (Vec<_>, Vec<_>) =
        source[head].iter().cloned().partition(|body| in_group(body[0]));
    if bases.len() > 1 {
        recursive.push(vec![Symbol::N(draft.add(Origin::Part(head), bases))]);
        source[head] = recursive;
    }
}

/// A head, its new alternatives, and those of its `A'`.
type Textbook = (Nonterminal, Vec<Body>, Vec<Body>);

/// Paull's algorithm, as courses teach it. `None` if it grows the group too much. The primed
/// nonterminals are numbered as if added to the draft in order.
fn substituted(draft: &Draft, group: &[Nonterminal]) -> Option<Vec<Textbook>> {
    let mut steps = TEXTBOOK_STEPS;
    let mut done: Vec<Textbook> = Vec::new();
    let mut fresh = draft.rules.0.len();
    for &head in (group.len() <= TEXTBOOK_GROUP).then_some(group)? {
        let (mut bases, mut tails) = (Vec::new(), Vec::new());
        let mut todo: Vec<Body> = draft.rules[head].iter().rev().cloned().collect();
        while let Some(body) = todo.pop() {
            let first = body.first().and_then(|symbol| symbol.nonterminal());
            if first == Some(head) {
                tails.push(body[1..].to_vec());
            } else if let Some((_, fronts, _)) = done.iter().find(|(n, ..)| Some(*n) == first) {
                for front in fronts.iter().rev() {
                    steps = steps.checked_sub(front.len() + body.len())?;
                    todo.push(concat(front, &body[1..]));
                }
            } else {
                bases.push(body);
            }
        }
        // After a unit production, a tail can be all primes, which are nullable: `A' -> B' A'`.
        let is_prime =
            |s: &Symbol| s.nonterminal().is_some_and(|n| n.index() >= draft.rules.0.len());
        if bases.is_empty() || tails.iter().any(|tail| tail.iter().all(is_prime)) {
            return None;
        }
        if !tails.is_empty() {
            bases
                .iter_mut()
                .chain(&mut tails)
                .for_each(|body| body.push(Symbol::N(Nonterminal::new(fresh))));
            tails.push(Vec::new());
            fresh += 1;
        }
        done.push((head, bases, tails));
    }
    Some(done)
}
