//! Random sentences, and making one smaller.

use fastrand::Rng;

use crate::context::{self, Contexts, Measure};
use crate::shortest::Shortest;
use crate::tree::{Node, Tree};
use crate::{Budget, Grammar, ProductionId, Symbol};

pub struct Generator<'a> {
    grammar: &'a Grammar,
    shortest: Shortest,
    contexts: Contexts,
    rng: Rng,
}

impl<'a> Generator<'a> {
    /// For a reduced grammar.
    pub fn new(grammar: &'a Grammar, seed: u64) -> Self {
        let shortest = Shortest::new(grammar);
        Generator {
            grammar,
            contexts: Contexts::new(grammar, &shortest, Measure::BothSides),
            shortest,
            rng: Rng::with_seed(seed),
        }
    }

    /// Draws through `u32`, so that 32-bit and 64-bit machines agree.
    pub fn below(&mut self, bound: usize) -> usize {
        self.rng.u32(..bound as u32) as usize
    }

    /// A tree that uses the production, with this many random choices under it and shortest
    /// subtrees everywhere else. `None` if it is too large.
    pub fn around(&mut self, id: ProductionId, choices: usize) -> Option<Tree> {
        let grammar = self.grammar;
        let opened = |id: ProductionId| {
            [Node::Branch(id)]
                .into_iter()
                .chain(grammar[id].body.iter().map(|&symbol| Node::Leaf(symbol)))
        };
        let mut nodes: Vec<Node> = opened(id).collect();
        for _ in 0..choices {
            let mut open = Vec::new();
            for (at, node) in nodes.iter().enumerate() {
                if let Node::Leaf(Symbol::N(n)) = *node {
                    open.push((at, n));
                }
            }
            if open.is_empty() {
                break;
            }
            let (at, n) = open[self.below(open.len())];
            let alternatives = grammar.alternatives(n);
            nodes.splice(at..=at, opened(alternatives[self.below(alternatives.len())]));
        }
        let path = self.contexts.path(grammar, grammar[id].head);
        context::complete(grammar, &self.shortest, &path, &Tree(nodes))
    }

    /// A random tree of the start symbol.
    pub fn any(&mut self) -> Option<Tree> {
        let alternatives = self.grammar.alternatives(self.grammar.start());
        let id = *alternatives.get(self.below(alternatives.len().max(1)))?;
        let choices = 4 << self.below(5);
        self.around(id, choices)
    }

    /// Replaces subtrees by shorter ones for as long as the test still holds, and the budget lasts.
    pub fn shrink(
        &self,
        mut tree: Tree,
        mut holds: impl FnMut(&Tree, &mut Budget) -> bool,
        budget: &mut Budget,
    ) -> Tree {
        let mut at = 0;
        let mut ends = tree.ends(self.grammar);
        while at < tree.0.len() && budget.spend(ends[at] - at).is_ok() {
            let end = ends[at];
            let symbol = tree.0[at].symbol(self.grammar);
            let length =
                tree.0[at..end].iter().filter(|node| matches!(node, Node::Leaf(_))).count() as u64;
            if self.shortest.of(symbol).length < length && budget.spend(tree.0.len()).is_ok() {
                let mut shorter = Tree(tree.0[..at].to_vec());
                let is_built =
                    self.shortest.expand(self.grammar, &[symbol], &mut shorter.0).is_some();
                shorter.0.extend(&tree.0[end..]);
                if is_built && holds(&shorter, budget) {
                    ends = shorter.ends(self.grammar);
                    tree = shorter;
                }
            }
            at += 1;
        }
        tree
    }
}
