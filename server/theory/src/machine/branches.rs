//! All runs of a machine on one input, as a tree of configurations.

use rustc_hash::FxHashSet;

use super::{Configuration, Machine};
use crate::Terminal;

/// Why a configuration has no children.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum End {
    Accepts,
    /// No move applies.
    Stuck,
    /// It stands higher up in the tree too, or further to the left.
    Repeats,
    /// The tree was full.
    Open,
}

#[derive(Clone, Debug)]
pub struct Branch {
    pub configuration: Configuration,
    /// The index of an earlier one.
    pub parent: Option<usize>,
    pub end: Option<End>,
}

impl Machine {
    /// Breadth-first, until there are about `most`.
    pub fn branches(&self, input: &[Terminal], most: usize) -> Vec<Branch> {
        let root = |configuration| Branch { configuration, parent: None, end: None };
        let mut tree: Vec<Branch> =
            self.first_configurations(input).into_iter().map(root).collect();
        let mut seen = FxHashSet::default();
        let mut next = 0;
        while let Some(Branch { configuration: now, .. }) = tree.get(next) {
            let successors = self.successors(now, input);
            tree[next].end = if !seen.insert(now.clone()) {
                Some(End::Repeats)
            } else if self.accepts_in(now, input) {
                Some(End::Accepts)
            } else if successors.is_empty() {
                Some(End::Stuck)
            } else if tree.len() + successors.len() > most {
                Some(End::Open)
            } else {
                None
            };
            if tree[next].end.is_none() {
                for configuration in successors {
                    tree.push(Branch { configuration, parent: Some(next), end: None });
                }
            }
            next += 1;
        }
        tree
    }
}
