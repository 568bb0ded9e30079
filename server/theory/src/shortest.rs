//! A shortest sentence of each nonterminal, by Knuth, "A Generalization of Dijkstra's Algorithm"
//! (1977). A production is queued once all its nonterminals are settled, and the cheapest one in the
//! queue settles its head: no later one can be cheaper, since a tree costs more than its subtrees.

use std::cmp::Reverse;
use std::collections::BinaryHeap;
use std::ops::Add;

use crate::tree::{MAX_NODES, Node, Tree};
use crate::{Grammar, Nonterminal, PerNonterminal, Production, ProductionId, Symbol, Terminal};

/// The size of a tree. Both counts saturate: a grammar of 80 rules can need 2^80 terminals.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, PartialOrd, Ord)]
pub struct Cost {
    pub length: u64,
    pub nodes: u64,
}

impl Cost {
    pub(crate) const BRANCH: Cost = Cost { length: 0, nodes: 1 };
    pub(crate) const INFINITE: Cost = Cost { length: u64::MAX, nodes: u64::MAX };
}

impl Add for Cost {
    type Output = Cost;

    fn add(self, other: Cost) -> Cost {
        Cost {
            length: self.length.saturating_add(other.length),
            nodes: self.nodes.saturating_add(other.nodes),
        }
    }
}

#[derive(Clone, Debug)]
pub struct Shortest(PerNonterminal<Option<(Cost, ProductionId)>>);

impl Shortest {
    pub fn new(grammar: &Grammar) -> Self {
        let mut best = Self(grammar.per_nonterminal(None));
        let occurrences = grammar.occurrences();
        // For each production, how many of its nonterminals are not settled.
        let mut missing = vec![0; grammar.id_count()];
        let mut queue = Queue { heap: BinaryHeap::new(), cheapest: grammar.per_nonterminal(None) };
        for (id, production) in grammar.productions() {
            missing[id.index()] = production.nonterminals().count();
            if missing[id.index()] == 0 {
                queue.offer(grammar, &best, id);
            }
        }
        while let Some(Reverse((cost, id))) = queue.heap.pop() {
            let head = grammar[id].head;
            if best.0[head].is_some() {
                continue;
            }
            best.0[head] = Some((cost, id));
            for &(user, _) in &occurrences[head] {
                missing[user.index()] -= 1;
                if missing[user.index()] == 0 {
                    queue.offer(grammar, &best, user);
                }
            }
        }
        best
    }

    /// `None` for an unproductive nonterminal.
    pub fn length(&self, n: Nonterminal) -> Option<u64> {
        self.0[n].map(|(cost, _)| cost.length)
    }

    pub fn of(&self, symbol: Symbol) -> Cost {
        match symbol {
            Symbol::T(_) => Cost { length: 1, nodes: 1 },
            Symbol::N(n) => self.0[n].map_or(Cost::INFINITE, |(cost, _)| cost),
        }
    }

    pub fn of_phrase(&self, phrase: &[Symbol]) -> Cost {
        phrase.iter().fold(Cost::default(), |sum, &symbol| sum + self.of(symbol))
    }

    /// Appends the shortest tree of each symbol. `None` if there is none, or it is too large.
    pub fn expand(
        &self,
        grammar: &Grammar,
        phrase: &[Symbol],
        nodes: &mut Vec<Node>,
    ) -> Option<()> {
        if self.of_phrase(phrase).nodes.saturating_add(nodes.len() as u64) > MAX_NODES {
            return None;
        }
        let mut todo: Vec<Symbol> = phrase.iter().rev().copied().collect();
        while let Some(symbol) = todo.pop() {
            let node = match symbol {
                Symbol::T(_) => Node::Leaf(symbol),
                Symbol::N(n) => Node::Branch(self.0[n]?.1),
            };
            nodes.push(node);
            todo.extend(node.body(grammar).iter().rev());
        }
        Some(())
    }

    pub fn sentence(&self, grammar: &Grammar, phrase: &[Symbol]) -> Option<Vec<Terminal>> {
        let mut nodes = Vec::new();
        self.expand(grammar, phrase, &mut nodes)?;
        Some(Tree(nodes).sentence())
    }
}

struct Queue {
    heap: BinaryHeap<Reverse<(Cost, ProductionId)>>,
    /// Most alternatives of a large grammar are beaten by an earlier one, and need not queue.
    cheapest: PerNonterminal<Option<(Cost, ProductionId)>>,
}

impl Queue {
    fn offer(&mut self, grammar: &Grammar, settled: &Shortest, id: ProductionId) {
        let Production { head, body } = &grammar[id];
        let offer = (settled.of_phrase(body) + Cost::BRANCH, id);
        if self.cheapest[*head].is_none_or(|known| offer < known) {
            self.cheapest[*head] = Some(offer);
            self.heap.push(Reverse(offer));
        }
    }
}
