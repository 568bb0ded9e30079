//! Directed graphs as adjacency lists.

use indexmap::IndexMap;
use rustc_hash::FxBuildHasher;

use crate::TerminalSet;

/// The strongly connected components. Edges lead only to the same or an earlier component.
#[derive(Clone, Debug)]
pub struct Components {
    /// The component of each node.
    pub of: Vec<usize>,
    nodes: Vec<usize>,
    bounds: Vec<usize>,
}

impl Components {
    /// Tarjan's algorithm, with an explicit stack.
    pub fn new(edges: &[impl AsRef<[usize]>]) -> Self {
        const UNSET: usize = usize::MAX;
        let mut result = Self {
            of: vec![UNSET; edges.len()],
            nodes: Vec::with_capacity(edges.len()),
            bounds: vec![0],
        };
        // The nodes that have no component yet, and for each node the lowest of them that it reaches.
        let mut open = Vec::new();
        let mut low = vec![UNSET; edges.len()];
        // A node, the index of its next edge, and its place in `open`.
        let mut calls = Vec::new();
        for root in 0..edges.len() {
            if low[root] == UNSET {
                calls.push((root, 0, 0));
            }
            while let Some((node, mut next, mut depth)) = calls.pop() {
                if low[node] == UNSET {
                    depth = open.len();
                    low[node] = open.len();
                    open.push(node);
                }
                let out = edges[node].as_ref();
                while let Some(&target) = out.get(next).filter(|&&target| low[target] != UNSET) {
                    next += 1;
                    if result.of[target] == UNSET {
                        low[node] = low[node].min(low[target]);
                    }
                }
                if let Some(&target) = out.get(next) {
                    calls.extend([(node, next, depth), (target, 0, 0)]);
                } else if low[node] == depth {
                    result.close(&mut open[depth..]);
                    open.truncate(depth);
                }
            }
        }
        result
    }

    fn close(&mut self, members: &mut [usize]) {
        members.sort_unstable();
        for &member in &*members {
            self.of[member] = self.bounds.len() - 1;
            self.nodes.push(member);
        }
        self.bounds.push(self.nodes.len());
    }

    /// Each component's nodes, in ascending order.
    pub fn iter(&self) -> impl DoubleEndedIterator<Item = &[usize]> {
        self.bounds.windows(2).map(|bounds| &self.nodes[bounds[0]..bounds[1]])
    }

    /// The nodes in the same component as `node`.
    pub fn around(&self, node: usize) -> &[usize] {
        &self.nodes[self.bounds[self.of[node]]..self.bounds[self.of[node] + 1]]
    }
}

/// The nodes that some source reaches, the sources included.
pub fn reach(edges: &[Vec<usize>], sources: impl IntoIterator<Item = usize>) -> Vec<bool> {
    let mut seen = vec![false; edges.len()];
    let mut todo: Vec<usize> = sources.into_iter().collect();
    while let Some(node) = todo.pop() {
        if !seen[node] {
            seen[node] = true;
            todo.extend(&edges[node]);
        }
    }
    seen
}

/// Adds to each node's set the sets of all nodes that it reaches, with one union for each edge.
/// This is the "digraph" algorithm of DeRemer and Pennello (1982).
pub(crate) fn propagate(edges: &[impl AsRef<[usize]>], sets: &mut [TerminalSet]) {
    for members in Components::new(edges).iter() {
        let mut all = std::mem::take(&mut sets[members[0]]);
        for &member in members[1..].iter() {
            all.add_all(&sets[member]);
        }
        for &member in members {
            for &target in edges[member].as_ref().iter() {
                all.add_all(&sets[target]);
            }
        }
        for &member in &members[1..] {
            sets[member] = all.clone();
        }
        sets[members[0]] = all;
    }
}

/// The parent of a root, in a search tree.
pub(crate) const NO_PARENT: usize = usize::MAX;

/// The nodes from a root down to the one at `index`. Each node has the index of its parent.
pub(crate) fn path_from_root<T: Clone>(
    tree: &IndexMap<T, usize, FxBuildHasher>,
    mut index: usize,
) -> Vec<T> {
    let mut path = Vec::new();
    while let Some((node, &parent)) = tree.get_index(index) {
        path.push(node.clone());
        index = parent;
    }
    path.reverse();
    path
}
