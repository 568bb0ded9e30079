//! The shortest input that brings an LL(1) parser to a conflict.

use std::cmp::Reverse;
use std::collections::BinaryHeap;

use rustc_hash::FxHashMap;

use super::Conflict;
use crate::context::{Contexts, Measure, Step};
use crate::first::First;
use crate::shortest::Shortest;
use crate::{Budget, Grammar, Lookahead, Nonterminal, PerNonterminal, Symbol, Terminal};

/// After reading `prefix`, with `lookahead` next, both alternatives can lead to a sentence.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Example {
    pub prefix: Vec<Terminal>,
    pub lookahead: Lookahead,
}

pub struct Examples<'a> {
    grammar: &'a Grammar,
    first: &'a First,
    shortest: &'a Shortest,
    prefixes: Contexts,
    occurrences: PerNonterminal<Vec<Step>>,
}

impl<'a> Examples<'a> {
    pub fn new(grammar: &'a Grammar, first: &'a First, shortest: &'a Shortest) -> Self {
        let prefixes = Contexts::new(grammar, shortest, Measure::Prefix);
        Self { grammar, first, shortest, prefixes, occurrences: grammar.occurrences() }
    }

    /// `None` if the input is too long to build within the budget.
    pub fn of(&self, conflict: &Conflict, budget: &mut Budget) -> Option<Example> {
        budget.spend(1).ok()?;
        let begins_both = |&t: &Lookahead| {
            conflict.pair.iter().all(|&id| self.first.can_begin(&self.grammar[id].body, t))
        };
        let (path, lookahead) = match conflict.lookaheads.iter().next().filter(begins_both) {
            Some(lookahead) => (self.prefixes.path(self.grammar, conflict.head), lookahead),
            None => self.path_to_follower(conflict, budget)?,
        };
        let before: Vec<Symbol> =
            path.iter().flat_map(|&(id, i)| &self.grammar[id].body[..i]).copied().collect();
        budget
            .spend(path.len().saturating_add(self.shortest.of_phrase(&before).nodes as usize))
            .ok()?;
        Some(Example { prefix: self.shortest.sentence(self.grammar, &before)?, lookahead })
    }

    /// An empty alternative is right only where the lookahead really follows, so this climbs from
    /// the head through the rules that end in it, to the nearest place where one does.
    fn path_to_follower(
        &self,
        conflict: &Conflict,
        budget: &mut Budget,
    ) -> Option<(Vec<Step>, Lookahead)> {
        let grammar = self.grammar;
        let mut below: FxHashMap<Nonterminal, Option<Step>> = FxHashMap::default();
        let mut heap = BinaryHeap::from([Reverse((0u64, conflict.head, None))]);
        let mut best: Option<(u64, Option<Step>, Lookahead)> = None;
        let mut offer = |length, step, lookahead| {
            if best.is_none_or(|(least, ..)| length < least) {
                best = Some((length, step, lookahead));
            }
        };
        while let Some(Reverse((length, n, down))) = heap.pop() {
            if below.contains_key(&n) {
                continue;
            }
            below.insert(n, down);
            if n == grammar.start() && conflict.lookaheads.contains(None) {
                offer(length, None, None);
            }
            for &(id, i) in &self.occurrences[n] {
                let head = grammar[id].head;
                let body = &grammar[id].body;
                budget.spend(body.len()).ok()?;
                let length = length.saturating_add(self.shortest.of_phrase(&body[..i]).length);
                let followers =
                    self.first.of_phrase(&body[i + 1..]).intersection(&conflict.lookaheads);
                if let Some(lookahead) = followers.iter().next() {
                    offer(
                        length.saturating_add(self.prefixes.cost(head).length),
                        Some((id, i)),
                        lookahead,
                    );
                } else if self.first.nullable.has_all(&body[i + 1..]) {
                    heap.push(Reverse((length, head, Some((id, i)))));
                }
            }
        }
        let (_, top, lookahead) = best?;
        let mut path =
            top.map_or_else(Vec::new, |(id, _)| self.prefixes.path(grammar, grammar[id].head));
        let mut next = top.or_else(|| below[&grammar.start()]);
        while let Some((id, i)) = next {
            path.push((id, i));
            next = below[&grammar[id].body[i].nonterminal()?];
        }
        Some((path, lookahead))
    }
}
