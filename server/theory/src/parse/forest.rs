//! A shared forest. A tree in preorder is a string of nodes, so the forest is simply a graph in
//! which each vertex is a choice among concatenations of two others.

use num_bigint::BigUint;

use crate::tree::{Node, Tree};
use crate::{ProductionId, Symbol, Terminal};

pub(super) const NONE: u32 = u32::MAX;
/// In one count of trees, and in those of all vertices.
const MAX_BITS: f64 = 1e6;
const MAX_BITS_IN_ALL: f64 = 8e9;

#[derive(Clone, Debug, PartialEq, Eq)]
pub enum Count {
    Finite(BigUint),
    /// Finite, but with too many digits to work out.
    Countless,
    Infinite,
}

impl std::fmt::Display for Count {
    fn fmt(&self, f: &mut std::fmt::Formatter<'_>) -> std::fmt::Result {
        match self {
            Count::Finite(count) => count.fmt(f),
            Count::Countless => f.write_str("countless"),
            Count::Infinite => f.write_str("infinite"),
        }
    }
}

/// One choice of a vertex: the two that it joins, and the index of its next choice.
#[derive(Clone, Copy)]
struct Link {
    parts: [u32; 2],
    next: u32,
}

/// The first vertices are atoms: one for each production, and then one for each terminal.
#[derive(Clone)]
pub struct Forest {
    productions: u32,
    atoms: u32,
    /// Each other vertex's first link. That one never leads back to it.
    vertices: Vec<Link>,
    links: Vec<Link>,
    pub(super) root: u32,
}

impl Forest {
    pub(super) fn new(productions: usize, terminals: usize) -> Forest {
        Forest {
            productions: productions as u32,
            atoms: (productions + terminals) as u32,
            vertices: Vec::new(),
            links: Vec::new(),
            root: NONE,
        }
    }

    pub(super) fn branch(id: ProductionId) -> u32 {
        id.index() as u32
    }

    pub(super) fn leaf(&self, t: Terminal) -> u32 {
        self.productions + t.index() as u32
    }

    pub(super) fn vertex(&mut self, parts: [u32; 2]) -> u32 {
        self.vertices.push(Link { parts, next: NONE });
        self.atoms + self.vertices.len() as u32 - 1
    }

    /// Adds one more choice to a vertex.
    pub(super) fn link(&mut self, vertex: u32, parts: [u32; 2]) {
        let first = &mut self.vertices[(vertex - self.atoms) as usize];
        self.links.push(Link { parts, next: first.next });
        first.next = self.links.len() as u32 - 1;
    }

    /// The index of a vertex that is no atom.
    fn inner(&self, vertex: u32) -> Option<usize> {
        if vertex == NONE || vertex < self.atoms {
            None
        } else {
            Some((vertex - self.atoms) as usize)
        }
    }

    fn links_of(&self, index: usize) -> impl Iterator<Item = [u32; 2]> + '_ {
        std::iter::successors(Some(&self.vertices[index]), |link| {
            self.links.get(link.next as usize)
        })
        .map(|link| link.parts)
    }

    /// The vertices under the root, children first, and whether there is a loop among them.
    fn order(&self) -> (Vec<u32>, bool) {
        const OPEN: u8 = 1;
        const DONE: u8 = 2;
        let mut marks = vec![0; self.vertices.len()];
        let mut order = Vec::new();
        let mut loops = false;
        let mut todo = Vec::from_iter(self.inner(self.root).map(|root| (root as u32, false)));
        while let Some((index, leaving)) = todo.pop() {
            let mark = &mut marks[index as usize];
            if leaving {
                *mark = DONE;
                order.push(index);
            } else if *mark == 0 {
                *mark = OPEN;
                todo.push((index, true));
                for child in
                    self.links_of(index as usize).flatten().filter_map(|part| self.inner(part))
                {
                    loops |= marks[child] == OPEN;
                    if marks[child] == 0 {
                        todo.push((child as u32, false));
                    }
                }
            }
        }
        (order, loops)
    }

    /// The trees under each vertex, leaving out those that go round a loop.
    fn tally<T: Clone>(
        &self,
        order: &[u32],
        [zero, one]: [T; 2],
        add_product: impl Fn(T, &T, &T) -> T,
    ) -> Vec<T> {
        let mut counts = vec![zero.clone(); self.vertices.len()];
        for &index in order {
            let of = |part| self.inner(part).map_or(&one, |child| &counts[child]);
            counts[index as usize] = self
                .links_of(index as usize)
                .fold(zero.clone(), |sum, [a, b]| add_product(sum, of(a), of(b)));
        }
        counts
    }

    /// Forty rules can give 2^(2^40) trees, so the logarithms are added up first.
    fn is_countable(&self, order: &[u32]) -> bool {
        let bits = self.tally(order, [f64::NEG_INFINITY, 0.0], |sum, a, b| {
            let low = sum.min(a + b);
            let high = sum.max(a + b);
            high + (low - high).exp2().ln_1p() * std::f64::consts::LOG2_E
        });
        let counted = || order.iter().map(|&index| bits[index as usize]);
        counted().all(|bits| bits <= MAX_BITS) && counted().sum::<f64>() <= MAX_BITS_IN_ALL
    }

    /// The exact number of trees, and some of them. A tree of more than `max_nodes` is left out.
    pub fn trees(&self, most: usize, max_nodes: usize) -> (Count, Vec<Tree>) {
        let (order, loops) = self.order();
        let small =
            self.tally(&order, [0u64, 1], |sum, a, b| sum.saturating_add(a.saturating_mul(*b)));
        let root = self.inner(self.root).unwrap_or(0);
        let count = match small[root] {
            _ if loops => Count::Infinite,
            u64::MAX if !self.is_countable(&order) => Count::Countless,
            u64::MAX => Count::Finite(
                self.tally(&order, [0u8, 1].map(BigUint::from), |sum, a, b| sum + a * b)
                    .swap_remove(root),
            ),
            count => Count::Finite(count.into()),
        };
        let ranks = 0..small[root].max(1).min(most as u64);
        let mut trees: Vec<Tree> =
            ranks.filter_map(|rank| self.tree(rank, &small, max_nodes)).collect();
        trees.dedup();
        (count, trees)
    }

    /// The tree with this number among all. `counts` has the number of trees under each vertex.
    fn tree(&self, rank: u64, counts: &[u64], max_nodes: usize) -> Option<Tree> {
        let count = |part| self.inner(part).map_or(1, |child| counts[child]);
        let mut nodes = Vec::new();
        let mut todo = vec![(self.root, rank)];
        while let Some((vertex, mut rank)) = todo.pop() {
            let Some(index) = self.inner(vertex) else {
                if vertex != NONE {
                    nodes.push(match vertex.checked_sub(self.productions) {
                        Some(t) => Node::Leaf(Symbol::T(Terminal::new(t as usize))),
                        None => Node::Branch(ProductionId::new(vertex as usize)),
                    });
                }
                if nodes.len() > max_nodes {
                    return None;
                }
                continue;
            };
            // The link whose trees include the one of this rank. Rank 0 follows the first links,
            // which never loop.
            let mut links = self.links_of(index);
            let [a, b] = loop {
                let [a, b] = links.next()?;
                let trees = count(a).saturating_mul(count(b));
                if rank == 0 || rank < trees {
                    break [a, b];
                }
                rank -= trees;
            };
            todo.extend([(b, rank % count(b).max(1)), (a, rank / count(b).max(1))]);
        }
        Some(Tree(nodes))
    }
}
