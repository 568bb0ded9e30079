//! Removal of left recursion. Rules that are not left-recursive stay as they are.
//!
//! Recursion that hides behind nullable symbols is [exposed](super::expose), and loops of unit
//! productions are broken. Then each group of mutually left-recursive rules is rewritten: a small one
//! by Paull's algorithm, which reads best, and any other by the [left-corner
//! transform](super::corners), which is polynomial.

use indexmap::IndexMap;
use rustc_hash::{FxBuildHasher, FxHashSet};

use super::draft::{Body, Draft, concat, deduplicate};
use super::expose::expose;
use super::{Origin, Plan, Rewritten, Stage};
use crate::recursion::Recursion;
use crate::{Budget, Exhausted, Grammar, Nonterminal, PerNonterminal, Symbol, useful};

/// The largest group that Paull's algorithm is tried on, and the steps that it gets.
const TEXTBOOK_GROUP: usize = 4;
const TEXTBOOK_STEPS: u64 = 400;
/// Above this size, a result is worth making smaller at the price of touching every rule.
const WORTH_FACTORING: usize = 2000;

pub fn is_left_recursive(grammar: &Grammar) -> bool {
    !Recursion::left(grammar, &useful::nullable(grammar)).groups().is_empty()
}

pub fn remove_left_recursion(
    grammar: &Grammar,
    plan: Plan,
    budget: &mut Budget,
) -> Result<Rewritten, Exhausted> {
    if plan.textbook {
        return by_the_book(grammar, plan, budget);
    }
    let mut local = Draft::new(grammar, plan);
    let outcome = budget.lend(budget.left() / 2, |budget| remove(&mut local, None, budget));
    if outcome.is_ok() && local.size() < WORTH_FACTORING.max(grammar.size() * 11 / 10) {
        return Ok(local.finish());
    }
    // Moore's sequence, "Removing Left Recursion from Context-Free Grammars" (2000).
    let mut factored = Draft::reduced(grammar, plan);
    factored.left_factor(factored.nonterminals().collect());
    factored.merge_equivalent(budget);
    let factored = remove(&mut factored, None, budget).map(|()| factored);
    [outcome.map(|()| local), factored]
        .into_iter()
        .flatten()
        .min_by_key(Draft::size)
        .map(Draft::finish)
        .ok_or(Exhausted)
}

/// Removes only the left recursion that this nonterminal takes part in.
pub fn remove_left_recursion_at(
    grammar: &Grammar,
    n: Nonterminal,
    budget: &mut Budget,
) -> Result<Rewritten, Exhausted> {
    let mut draft = Draft::new(grammar, Plan::default());
    remove(&mut draft, Some(n), budget)?;
    Ok(draft.finish())
}

/// Paull's algorithm on all rules in order. It is only sure to work without ε and cycles, so
/// those are removed first if it does not.
fn by_the_book(grammar: &Grammar, plan: Plan, budget: &mut Budget) -> Result<Rewritten, Exhausted> {
    for prepare in [false, true] {
        let mut draft = Draft::reduced(grammar, plan);
        let had_epsilon = prepare && draft.remove_epsilon(budget)?;
        if prepare {
            draft.remove_units(budget)?;
        }
        let all: Vec<_> = draft.nonterminals().filter(|&n| !draft.rules[n].is_empty()).collect();
        if budget.lend(budget.left() / 2, |budget| paull(&mut draft, &all, budget)).is_ok()
            && !is_left_recursive(&draft.grammar())
        {
            draft.note(Stage::LeftRecursion);
            if had_epsilon {
                draft.restore_epsilon(true);
            }
            return Ok(draft.finish());
        }
    }
    Err(Exhausted)
}

pub(super) fn remove(
    draft: &mut Draft,
    only: Option<Nonterminal>,
    budget: &mut Budget,
) -> Result<(), Exhausted> {
    let grammar = &draft.grammar();
    let left = Recursion::left(grammar, &useful::nullable(grammar));
    let productive = useful::productive(grammar, &[]);
    // Recursion without a base case has nothing to be turned into.
    let hopeless = grammar.nonterminals().filter(|&n| {
        left.is_recursive(n) && !productive[n] && only.is_none_or(|only| left.are_mutual(only, n))
    });
    drop_all(draft, hopeless.collect());
    draft.note(Stage::Unproductive);

    let reachable = useful::reachable(&draft.grammar());
    let roots: Vec<_> =
        grammar.nonterminals().filter(|&n| n == grammar.start() || !reachable[n]).collect();
    expose(draft, only, budget)?;
    draft.note(Stage::Expose);
    let is_wanted = |n: Nonterminal| {
        n.index() >= grammar.nonterminal_count() || only.is_none_or(|only| left.are_mutual(only, n))
    };
    // The other rules are set aside, so that their loops of units stay.
    let mut aside = Vec::new();
    for n in grammar.nonterminals().filter(|&n| !is_wanted(n)) {
        aside.push((n, draft.take(n)));
    }
    draft.break_unit_cycles();
    for (n, bodies) in aside {
        draft.rules[n] = bodies;
    }
    let productive = useful::productive(&draft.grammar(), &[]);
    let only_empty = draft
        .nonterminals()
        .skip(grammar.nonterminal_count())
        .filter(|&n| !productive[n])
        .collect();
    drop_all(draft, only_empty);
    untangle_from(draft, &roots, is_wanted, budget)
}

/// Drops these nonterminals, the productions that use them, and so any rule that is left empty.
fn drop_all(draft: &mut Draft, mut todo: Vec<Nonterminal>) {
    let grammar = draft.grammar();
    let occurrences = grammar.occurrences();
    let mut left: Vec<usize> =
        grammar.nonterminals().map(|n| grammar.alternatives(n).len()).collect();
    let mut dropped = grammar.per_nonterminal(false);
    let mut gone = FxHashSet::default();
    while let Some(n) = todo.pop() {
        dropped[n] = true;
        draft.rules[n].clear();
        for &(id, _) in &occurrences[n] {
            if !gone.insert(id) {
                continue;
            }
            let head = grammar[id].head;
            left[head.index()] -= 1;
            if left[head.index()] == 0 {
                todo.push(head);
            }
        }
    }
    for bodies in draft.rules.0.iter_mut() {
        bodies.retain(|body| !body.iter().any(|&s| dropped.has(s)));
    }
}

/// Removes left recursion that is exposed and free of cycles.
pub(super) fn untangle(draft: &mut Draft, budget: &mut Budget) -> Result<(), Exhausted> {
    untangle_from(draft, &[draft.start], |_| true, budget)
}

fn untangle_from(
    draft: &mut Draft,
    roots: &[Nonterminal],
    is_wanted: impl Fn(Nonterminal) -> bool,
    budget: &mut Budget,
) -> Result<(), Exhausted> {
    let grammar = draft.grammar();
    let left = Recursion::left(&grammar, &useful::nullable(&grammar));
    // A rule that only stands first within its own group is not needed afterwards.
    let mut needed = grammar.per_nonterminal(false);
    for &n in roots.iter() {
        needed[n] = true;
    }
    for (_, production) in grammar.productions() {
        for (i, symbol) in production.body.iter().enumerate() {
            if let Symbol::N(n) = *symbol {
                needed[n] |= i > 0 || !left.are_mutual(n, production.head);
            }
        }
    }
    let mut source = draft.rules.clone();
    for group in left.groups().into_iter().filter(|group| is_wanted(group[0])) {
        let steps = if group.len() == 1 { budget.left() } else { TEXTBOOK_STEPS };
        if group.len() <= TEXTBOOK_GROUP
            && budget.lend(steps, |budget| paull(draft, &group, budget)).is_ok()
        {
            continue;
        }
        let in_group = |s: Symbol| {
            s.nonterminal()
                .is_some_and(|n| needed.0.len() > n.index() && left.are_mutual(n, group[0]))
        };
        let goals: Vec<_> = group.iter().copied().filter(|&n| needed[n]).collect();
        if goals.len() > 1 {
            for &head in group.iter() {
                gather_bases(draft, &mut source, head, in_group);
            }
        }
        for goal in goals {
            draft.climb_from_corners(&source, goal, in_group, budget)?;
        }
    }
    draft.keep_reachable(roots);
    draft.note(Stage::LeftRecursion);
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
        recursive.push(crate::body![Symbol::N(draft.add(Origin::Part(head), bases))]);
        source[head] = recursive;
    }
}

/// Paull's algorithm, as courses teach it, on these rules in order. If it fails, or would leave
/// left recursion among its primes, the draft is untouched.
pub(super) fn paull(
    draft: &mut Draft,
    order: &[Nonterminal],
    budget: &mut Budget,
) -> Result<(), Exhausted> {
    let mut done: IndexMap<Nonterminal, Vec<Body>, FxBuildHasher> = IndexMap::default();
    let known = draft.rules.0.len();
    let mut prime_count = 0;
    // For each rule, its bodies once the earlier ones are put in, and those of its prime.
    let mut working = Vec::new();
    for &head in order {
        let mut bases = Vec::new();
        let mut tails = Vec::new();
        let mut substituted = Vec::new();
        let mut todo: Vec<Body> = draft.rules[head].iter().rev().cloned().collect();
        while let Some(body) = todo.pop() {
            let first = body.first().and_then(|symbol| symbol.nonterminal());
            if first == Some(head) {
                tails.push(Body::from_slice(&body[1..]));
                substituted.push(body);
            } else if let Some(fronts) = first.and_then(|first| done.get(&first)) {
                for front in fronts.iter().rev() {
                    budget.spend(4 + front.len() + body.len())?;
                    todo.push(concat(front, &body[1..]));
                }
            } else {
                bases.push(body.clone());
                substituted.push(body);
            }
        }
        // After a unit production, a tail can be all primes, which are nullable: `A' -> B' A'`.
        let is_prime = |symbol: &Symbol| symbol.nonterminal().is_some_and(|n| n.index() >= known);
        if bases.is_empty() || tails.iter().any(|tail| tail.iter().all(is_prime)) {
            return Err(Exhausted);
        }
        if !tails.is_empty() {
            for body in bases.iter_mut().chain(&mut tails) {
                body.push(Symbol::N(Nonterminal::new(known + prime_count)));
            }
            tails.push(Body::new());
            prime_count += 1;
        }
        done.insert(head, bases);
        working.push((substituted, tails));
    }
    for ((head, bodies), (mut substituted, tails)) in done.into_iter().zip(working) {
        if draft.notes_each_rule() {
            deduplicate(&mut substituted);
            draft.rules[head] = substituted;
            draft.note(Stage::SubstituteEarlier(head));
        }
        draft.rules[head] = bodies;
        if !tails.is_empty() {
            draft.add(Origin::Rest(head, Symbol::N(head)), tails);
        }
        if draft.notes_each_rule() {
            draft.note(Stage::DirectRecursion(head));
        }
    }
    Ok(())
}
