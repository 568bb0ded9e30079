//! A proof that precedence only chooses among the trees of a sentence, and never rejects them all.
//!
//! # Why it is sound
//!
//! Take any tree, and the first action of its parse that the table has lost. Each case below gives
//! another tree of the same sentence, with as many nodes, whose parse is the same up to that point
//! and then takes an action that the table has kept. So the first lost action moves on, and as the
//! number of actions stays the same, in the end there is none.
//!
//! In all cases the reduction is by `A -> α A`, where `α` cannot be empty, and `t` comes next.
//!
//! - **The shift is lost, the reduction kept**, and after `α` no other production can go on with a
//!   nonterminal. Then the tree has `α [A t …]`, and it is rotated into `[α A] t …`.
//! - **The reduction is lost, the shift kept**, and wherever `t` can follow an `A`, it is in
//!   - `A -> A t β`. Then `[… α A] t β` is rotated into `… α [A t β]`.
//!   - `A -> α A t β`, a dangling else. Then the two productions change places:
//!     `α [… α A] t β` becomes `α [… α A t β]`.

use std::collections::hash_map::Entry;

use rustc_hash::{FxHashMap, FxHashSet};

use super::Table;
use crate::context::Step;
use crate::first::First;
use crate::lr::Item;
use crate::{
    Budget, Exhausted, Grammar, Nonterminal, ProductionId, StateId, Symbol, Terminal, graph,
};

/// Whether every action that the table has lost is one of those cases.
pub fn keeps_every_sentence(table: &Table, budget: &mut Budget) -> Result<bool, Exhausted> {
    let first = First::new(&table.automaton.grammar);
    Ok(shifts_can_go(table, &first, budget)? && reductions_can_go(table, &first, budget)?)
}

/// Whether the production is `A -> α A`, with an `α` that cannot be empty.
fn is_open_to_the_right(grammar: &Grammar, first: &First, id: ProductionId) -> bool {
    let production = &grammar[id];
    production.body.split_last().is_some_and(|(&last, front)| {
        last == Symbol::N(production.head) && !first.nullable.has_all(front)
    })
}

fn shifts_can_go(table: &Table, first: &First, budget: &mut Budget) -> Result<bool, Exhausted> {
    let grammar = &table.automaton.grammar;
    let states = &table.automaton.states;
    for (from, state) in states.entries() {
        budget.spend(state.kernel.len() + state.transitions.len())?;
        let awaits_nonterminal = |item: &&Item| matches!(item.next(grammar), Some(Symbol::N(_)));
        let parents: Vec<&Item> = state.kernel.iter().filter(awaits_nonterminal).collect();
        for &(_, to) in &state.transitions {
            if !table.live[from] || !table.live[to] || table.lost_shifts[to].is_empty() {
                continue;
            }
            let [parent] = parents[..] else { return Ok(false) };
            let is_last = parent.rest(grammar).len() == 1;
            if !is_last || !is_open_to_the_right(grammar, first, parent.production) {
                return Ok(false);
            }
            let is_finished = states[to].kernel.contains(&parent.advanced());
            let index = states[to].reductions.binary_search(&parent.production);
            let is_kept =
                |index: usize| table.lost_shifts[to].is_subset(&table.lookaheads[to][index]);
            if !is_finished || !index.is_ok_and(is_kept) {
                return Ok(false);
            }
        }
    }
    // The start state has no way in, and so was not looked at.
    Ok(table.lost_shifts[StateId::FIRST].is_empty())
}

fn reductions_can_go(table: &Table, first: &First, budget: &mut Budget) -> Result<bool, Exhausted> {
    let grammar = &table.automaton.grammar;
    let mut endings: FxHashMap<Nonterminal, Vec<Step>> = FxHashMap::default();
    let mut checked = FxHashSet::default();
    for (index, state) in table.automaton.states.entries() {
        for (&id, lost) in state.reductions.iter().zip(&table.lost_reductions[index]) {
            if !table.live[index] || lost.is_empty() {
                continue;
            }
            if lost.intersects(&table.lost_shifts[index])
                || !is_open_to_the_right(grammar, first, id)
            {
                return Ok(false);
            }
            let head = grammar[id].head;
            if let Entry::Vacant(entry) = endings.entry(head) {
                budget.spend(4 * grammar.size())?;
                entry.insert(places_that_can_end_in(grammar, first, head));
            }
            for t in lost.iter().flatten() {
                if checked.insert((id, t)) {
                    budget.spend(2 * endings[&head].len())?;
                    if !endings[&head].iter().all(|&place| can_turn(grammar, first, place, id, t)) {
                        return Ok(false);
                    }
                }
            }
        }
    }
    Ok(true)
}

/// Whether `t` cannot follow at this place, or follows in one of the two ways that can be turned.
fn can_turn(
    grammar: &Grammar,
    first: &First,
    (outer, at): Step,
    inner: ProductionId,
    t: Terminal,
) -> bool {
    let (front, rest) = grammar[outer].body.split_at(at + 1);
    if !first.can_begin(rest, Some(t)) {
        return true;
    }
    let head = grammar[inner].head;
    let is_operator = front == [Symbol::N(head)];
    let is_dangling = *front == grammar[inner].body[..];
    grammar[outer].head == head && rest[0] == Symbol::T(t) && (is_operator || is_dangling)
}

/// The places in bodies of the nonterminals whose words can end in a word of `n`.
fn places_that_can_end_in(grammar: &Grammar, first: &First, n: Nonterminal) -> Vec<Step> {
    let mut ended_by = vec![Vec::new(); grammar.nonterminal_count()];
    for (_, production) in grammar.productions() {
        for &symbol in production.body.iter().rev() {
            if let Symbol::N(last) = symbol {
                ended_by[last.index()].push(production.head.index());
            }
            if !first.nullable.has(symbol) {
                break;
            }
        }
    }
    let can_end_in_n = graph::reach(&ended_by, [n.index()]);
    let mut places = Vec::new();
    for (occurrences, can_end) in grammar.occurrences().0.into_iter().zip(can_end_in_n) {
        if can_end {
            places.extend(occurrences);
        }
    }
    places
}
