//! Earley's recogniser, stopped at the first thing that it derives twice.
//!
//! That need not be part of a parse of the whole input: in a reduced grammar, any item with two
//! derivations can be finished into a witness. Nullable symbols are stepped over at prediction, as
//! by Aycock and Horspool, with their one ε-tree.

use std::collections::hash_map::Entry;

use rustc_hash::FxHashMap;

use super::Subject;
use crate::lr::Item;
use crate::tree::{MAX_NODES, Node, Tree};
use crate::{Budget, Exhausted, Nonterminal, Symbol, Terminal};

const NONE: u32 = u32::MAX;

/// An Earley item with its one derivation.
#[derive(Clone, Copy)]
struct Edge {
    item: Item,
    origin: u32,
    /// The edge whose dot is one symbol earlier.
    previous: u32,
    /// The complete edge for that symbol; `NONE` for a terminal or an ε-tree.
    child: u32,
    /// The next edge of this set that waits for the same nonterminal.
    sibling: u32,
}

/// The tables, kept from one input to the next to spare their allocation.
#[derive(Default)]
pub(super) struct Chart {
    edges: Vec<Edge>,
    /// By set and nonterminal, the head of the list of edges that wait for it.
    waiting: FxHashMap<(u32, Nonterminal), u32>,
    /// The advanced edges and the finished nonterminals of the current set, by origin.
    advanced: FxHashMap<(Item, u32), u32>,
    finished: FxHashMap<(Nonterminal, u32), u32>,
}

impl Chart {
    /// Two trees with one root for some part of `input`, found on parsing it as a `root`.
    pub(super) fn two_trees(
        &mut self,
        subject: &Subject,
        root: Nonterminal,
        input: &[Terminal],
        budget: &mut Budget,
    ) -> Result<Option<[Tree; 2]>, Exhausted> {
        let grammar = subject.grammar;
        self.edges.clear();
        self.waiting.clear();
        self.waiting.insert((0, root), NONE);
        self.predict(subject, root, 0, input.first().copied(), budget)?;
        let mut next = 0;
        let mut scanned = Vec::new();
        for set in 0..=input.len() as u32 {
            let token = input.get(set as usize).copied();
            self.advanced.clear();
            self.finished.clear();
            while let Some(&edge) = self.edges.get(next) {
                budget.spend(3)?;
                let index = next as u32;
                next += 1;
                let twice = match edge.item.next(grammar) {
                    Some(Symbol::T(t)) => {
                        if Some(t) == token {
                            scanned.push(self.step(index, NONE));
                        }
                        None
                    }
                    Some(Symbol::N(n)) => {
                        match self.waiting.insert((set, n), index) {
                            Some(sibling) => self.edges[index as usize].sibling = sibling,
                            None => self.predict(subject, n, set, token, budget)?,
                        }
                        if subject.first.nullable[n] { self.advance(index, NONE) } else { None }
                    }
                    None if edge.origin == set => None,
                    None => self.complete(grammar[edge.item.production].head, index, budget)?,
                };
                if let Some([a, b]) = twice {
                    return Ok(self
                        .tree(subject, a)
                        .zip(self.tree(subject, b))
                        .map(<[Tree; 2]>::from));
                }
            }
            self.edges.append(&mut scanned);
        }
        Ok(None)
    }

    fn predict(
        &mut self,
        subject: &Subject,
        n: Nonterminal,
        origin: u32,
        token: Option<Terminal>,
        budget: &mut Budget,
    ) -> Result<(), Exhausted> {
        if subject.first.of(n).contains(token) {
            budget.spend(subject.grammar.alternatives(n).len())?;
            for &id in subject.grammar.alternatives(n) {
                if subject.first.can_begin(&subject.grammar[id].body, token) {
                    self.edges.push(Edge {
                        item: Item::start(id),
                        origin,
                        previous: NONE,
                        child: NONE,
                        sibling: NONE,
                    });
                }
            }
        }
        Ok(())
    }

    fn complete(
        &mut self,
        head: Nonterminal,
        index: u32,
        budget: &mut Budget,
    ) -> Result<Option<[Edge; 2]>, Exhausted> {
        let edge = self.edges[index as usize];
        if let Some(other) = self.finished.insert((head, edge.origin), index) {
            return Ok(Some([self.edges[other as usize], edge]));
        }
        let mut parent = self.waiting[&(edge.origin, head)];
        while parent != NONE {
            budget.spend(1)?;
            if let Some(twice) = self.advance(parent, index) {
                return Ok(Some(twice));
            }
            parent = self.edges[parent as usize].sibling;
        }
        Ok(None)
    }

    fn step(&self, previous: u32, child: u32) -> Edge {
        let Edge { item, origin, .. } = self.edges[previous as usize];
        Edge { item: item.advanced(), origin, previous, child, sibling: NONE }
    }

    /// Moves an edge's dot over a nonterminal. Gives both derivations if the result is there already.
    fn advance(&mut self, previous: u32, child: u32) -> Option<[Edge; 2]> {
        let edge = self.step(previous, child);
        match self.advanced.entry((edge.item, edge.origin)) {
            Entry::Occupied(other) => Some([self.edges[*other.get() as usize], edge]),
            Entry::Vacant(slot) => {
                slot.insert(self.edges.len() as u32);
                self.edges.push(edge);
                None
            }
        }
    }

    /// The edge's tree. Empty symbols, and those after the dot, stay leaves.
    fn tree(&self, subject: &Subject, top: Edge) -> Option<Tree> {
        let mut nodes = Vec::new();
        let mut todo: Vec<Result<Edge, Symbol>> = vec![Ok(top)];
        while let Some(task) = todo.pop() {
            match task {
                Err(leaf) => nodes.push(Node::Leaf(leaf)),
                Ok(mut edge) => {
                    nodes.push(Node::Branch(edge.item.production));
                    todo.extend(edge.item.rest(subject.grammar).iter().rev().map(|&s| Err(s)));
                    let body = &subject.grammar[edge.item.production].body;
                    for &symbol in body[..edge.item.dot as usize].iter().rev() {
                        todo.push(self.edges.get(edge.child as usize).copied().ok_or(symbol));
                        edge = self.edges[edge.previous as usize];
                    }
                }
            }
            if nodes.len() as u64 > MAX_NODES {
                return None;
            }
        }
        Some(Tree(nodes))
    }
}
