//! Parse trees, stored flat so that no operation on them recurses.

use crate::{Grammar, ProductionId, Symbol, Terminal};

/// The most nodes in a tree that is built as an example.
pub const MAX_NODES: u64 = 200_000;

#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub enum Node {
    /// A terminal, or a nonterminal that is not expanded.
    Leaf(Symbol),
    /// A nonterminal; the subtrees for the production's body follow.
    Branch(ProductionId),
}

impl Node {
    pub fn symbol(self, grammar: &Grammar) -> Symbol {
        match self {
            Node::Leaf(symbol) => symbol,
            Node::Branch(id) => Symbol::N(grammar[id].head),
        }
    }

    pub fn body(self, grammar: &Grammar) -> &[Symbol] {
        match self {
            Node::Leaf(_) => &[],
            Node::Branch(id) => &grammar[id].body,
        }
    }
}

/// The nodes in preorder, which is also the order of the leftmost derivation.
#[derive(Clone, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub struct Tree(pub Vec<Node>);

impl Tree {
    pub fn leaves(&self) -> impl Iterator<Item = Symbol> + '_ {
        self.0.iter().filter_map(|node| match node {
            Node::Leaf(symbol) => Some(*symbol),
            Node::Branch(_) => None,
        })
    }

    pub fn sentence(&self) -> Vec<Terminal> {
        self.leaves().filter_map(Symbol::terminal).collect()
    }

    /// Whether this is one whole tree for `root`, made of the grammar's productions.
    pub fn is_derivation(&self, grammar: &Grammar, root: Symbol) -> bool {
        let mut expected = vec![root];
        for &node in &self.0 {
            let known = match node {
                Node::Branch(id) => {
                    grammar.alternatives(grammar[id].head).binary_search(&id).is_ok()
                }
                Node::Leaf(_) => true,
            };
            if !known || expected.pop() != Some(node.symbol(grammar)) {
                return false;
            }
            expected.extend(node.body(grammar).iter().rev());
        }
        expected.is_empty()
    }

    /// For each node, the index just past its subtree.
    pub fn ends(&self, grammar: &Grammar) -> Vec<usize> {
        let mut ends = vec![0; self.0.len()];
        for (i, node) in self.0.iter().enumerate().rev() {
            ends[i] = node.body(grammar).iter().fold(i + 1, |child, _| ends[child]);
        }
        ends
    }
}
