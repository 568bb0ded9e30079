//! The cheapest way from the start symbol down to each nonterminal.

use std::cmp::Reverse;
use std::collections::BinaryHeap;

use crate::shortest::{Cost, Shortest};
use crate::tree::{Node, Tree};
use crate::{Grammar, Nonterminal, PerNonterminal, ProductionId, Symbol};

/// A place in a body.
pub type Step = (ProductionId, usize);

/// Which part of the surrounding sentence is to be short.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Measure {
    Prefix,
    BothSides,
}

#[derive(Clone, Debug)]
pub struct Contexts(PerNonterminal<Option<(Cost, Option<Step>)>>);

impl Contexts {
    /// Dijkstra's algorithm, on a reduced grammar.
    pub fn new(grammar: &Grammar, shortest: &Shortest, measure: Measure) -> Self {
        let mut best = grammar.per_nonterminal(None);
        best[grammar.start()] = Some((Cost::default(), None));
        let mut heap = BinaryHeap::from([Reverse((Cost::default(), grammar.start()))]);
        let mut after = Vec::new();
        let mut done = grammar.per_nonterminal(false);
        while let Some(Reverse((cost, head))) = heap.pop() {
            if done[head] {
                continue;
            }
            done[head] = true;
            for &id in grammar.alternatives(head) {
                let body = &grammar[id].body;
                after.clear();
                after.resize(body.len(), Cost::default());
                if measure == Measure::BothSides {
                    for i in (1..body.len()).rev() {
                        after[i - 1] = after[i] + shortest.of(body[i]);
                    }
                }
                let mut before = cost + Cost::BRANCH;
                for (i, &symbol) in body.iter().enumerate() {
                    let offer = (before + after[i], Some((id, i)));
                    if let Symbol::N(n) = symbol
                        && !done[n]
                        && best[n].is_none_or(|known| offer < known)
                    {
                        best[n] = Some(offer);
                        heap.push(Reverse((offer.0, n)));
                    }
                    before = before + shortest.of(symbol);
                }
            }
        }
        Self(best)
    }

    pub fn cost(&self, n: Nonterminal) -> Cost {
        self.0[n].map_or(Cost::INFINITE, |(cost, _)| cost)
    }

    /// The steps from the start symbol down to `n`.
    pub fn path(&self, grammar: &Grammar, mut n: Nonterminal) -> Vec<Step> {
        let mut path = Vec::new();
        while let Some((_, Some(step))) = self.0[n] {
            path.push(step);
            n = grammar[step.0].head;
        }
        path.reverse();
        path
    }
}

/// The tree that goes down `path` to `inner`, with shortest subtrees wherever it has a choice.
/// `None` if it would be too large.
pub fn complete(
    grammar: &Grammar,
    shortest: &Shortest,
    path: &[Step],
    inner: &Tree,
) -> Option<Tree> {
    // Searches try again and again, so a tree that is too large must cost nothing.
    let beside =
        path.iter().flat_map(|&(id, at)| [&grammar[id].body[..at], &grammar[id].body[at + 1..]]);
    if beside.map(|phrase| shortest.of_phrase(phrase).nodes).fold(0, u64::saturating_add)
        > crate::tree::MAX_NODES
    {
        return None;
    }
    let mut nodes = Vec::new();
    for &(id, position) in path {
        nodes.push(Node::Branch(id));
        shortest.expand(grammar, &grammar[id].body[..position], &mut nodes)?;
    }
    for &node in &inner.0 {
        match node {
            Node::Leaf(symbol @ Symbol::N(_)) => shortest.expand(grammar, &[symbol], &mut nodes)?,
            _ => nodes.push(node),
        }
    }
    for &(id, position) in path.iter().rev() {
        shortest.expand(grammar, &grammar[id].body[position + 1..], &mut nodes)?;
    }
    Some(Tree(nodes))
}
