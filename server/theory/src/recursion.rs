//! Left recursion (`A ⇒+ A α`) and cycles (`A ⇒+ A`).

use std::collections::VecDeque;
use std::collections::hash_map::Entry;

use rustc_hash::FxHashMap;

use crate::context::Step;
use crate::graph::Components;
use crate::{Grammar, Nonterminal, PerNonterminal, Production};

/// A relation between heads and certain nonterminals of their bodies, and its loops.
#[derive(Clone, Debug)]
pub struct Recursion {
    edges: PerNonterminal<Vec<(Nonterminal, Step)>>,
    components: Components,
}

impl Recursion {
    /// Relates each head to its left corners.
    pub fn left(grammar: &Grammar, nullable: &PerNonterminal<bool>) -> Self {
        Self::new(grammar, |production| 0..nullable.leading(&production.body).len())
    }

    /// Relates each head to the nonterminals that a body can shrink to.
    pub fn cycles(grammar: &Grammar, nullable: &PerNonterminal<bool>) -> Self {
        Self::new(grammar, |Production { body, .. }| {
            let mut solid = (0..body.len()).filter(|&i| !nullable.has(body[i]));
            match (solid.next(), solid.next()) {
                (None, _) => 0..body.len(),
                (Some(only), None) => only..only + 1,
                _ => 0..0,
            }
        })
    }

    fn new(grammar: &Grammar, positions: impl Fn(&Production) -> std::ops::Range<usize>) -> Self {
        let mut edges = grammar.per_nonterminal(Vec::new());
        for (id, production) in grammar.productions() {
            let related = positions(production)
                .filter_map(|i| Some((production.body[i].nonterminal()?, (id, i))));
            edges[production.head].extend(related);
        }
        let plain: Vec<Vec<usize>> =
            edges.0.iter().map(|out| out.iter().map(|(n, _)| n.index()).collect()).collect();
        Self { edges, components: Components::new(&plain) }
    }

    pub fn are_mutual(&self, a: Nonterminal, b: Nonterminal) -> bool {
        self.components.of[a.index()] == self.components.of[b.index()]
    }

    /// The steps out of `n` that lie on a loop.
    pub fn steps(&self, n: Nonterminal) -> impl Iterator<Item = (Nonterminal, Step)> + '_ {
        self.edges[n].iter().copied().filter(move |&(target, _)| self.are_mutual(n, target))
    }

    pub fn is_recursive(&self, n: Nonterminal) -> bool {
        self.steps(n).next().is_some()
    }

    /// Every nonterminal, each after those it is related to, loops apart.
    pub fn bottom_up(&self) -> impl Iterator<Item = Nonterminal> + '_ {
        self.components.iter().flatten().map(|&i| Nonterminal::new(i))
    }

    /// The sets of mutually recursive nonterminals.
    pub fn groups(&self) -> Vec<Vec<Nonterminal>> {
        let looping = self.components.iter().filter(|c| self.is_recursive(Nonterminal::new(c[0])));
        looping.map(|members| members.iter().map(|&i| Nonterminal::new(i)).collect()).collect()
    }

    /// A shortest loop from `n` back to itself; empty if there is none.
    pub fn chain(&self, n: Nonterminal) -> Vec<Step> {
        let mut parents: FxHashMap<Nonterminal, (Nonterminal, Step)> = FxHashMap::default();
        let mut queue = VecDeque::from([n]);
        while !parents.contains_key(&n)
            && let Some(from) = queue.pop_front()
        {
            for (target, step) in self.steps(from) {
                if let Entry::Vacant(slot) = parents.entry(target) {
                    slot.insert((from, step));
                    queue.push_back(target);
                }
            }
        }
        let mut chain = Vec::new();
        let mut at = n;
        while let Some((from, step)) = parents.remove(&at) {
            chain.push(step);
            at = from;
        }
        chain.reverse();
        chain
    }
}
