//! Witnesses: shrunk, put into a sentence, and checked.

use rustc_hash::FxHashMap;

use super::Subject;
use crate::context::{self, Step};
use crate::tree::{Node, Tree};
use crate::{Grammar, Nonterminal, Symbol, Terminal};

/// A sentence with two parse trees. One that exists has been checked against the grammar.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Witness {
    pub sentence: Vec<Terminal>,
    /// Both are rooted at the start symbol.
    pub trees: [Tree; 2],
    /// The nonterminal where the trees part.
    pub fork: Nonterminal,
    /// The steps from the start symbol down to the fork.
    pub path: Vec<Step>,
    /// The two trees from the fork down, cut off where they agree again.
    pub phrases: [Tree; 2],
}

impl Witness {
    /// Builds a witness from two trees with one root, which spell the same once their
    /// nonterminal leaves get their shortest sentences. `None` if that is too large, or untrue.
    pub(super) fn new(subject: &Subject, pair: [Tree; 2]) -> Option<Witness> {
        let grammar = subject.grammar;
        let complete = |path: &[Step], [a, b]: &[Tree; 2]| {
            let one = |tree| context::complete(grammar, &subject.shortest, path, tree);
            Some([one(a)?, one(b)?])
        };
        let core = innermost(grammar, complete(&[], &pair)?);
        let phrases = cut_shared(grammar, &core, |_| true);
        let fork = phrases[0].0[0].symbol(grammar).nonterminal()?;
        let path = subject.contexts.path(grammar, fork);
        let mut trees = complete(&path, &phrases)?;
        if trees[0] == trees[1] {
            // The trees differ in which nullable symbol is empty, so those must keep their text.
            trees =
                complete(&path, &cut_shared(grammar, &core, |s| !subject.first.nullable.has(s)))?;
        }
        let witness = Witness { sentence: trees[0].sentence(), trees, fork, path, phrases };
        witness.holds(grammar).then_some(witness)
    }

    /// Whether these are two different trees of the grammar for the sentence.
    pub fn holds(&self, grammar: &Grammar) -> bool {
        let spells = |tree: &Tree| tree.leaves().eq(self.sentence.iter().map(|&t| Symbol::T(t)));
        let derives = |tree: &Tree| tree.is_derivation(grammar, Symbol::N(grammar.start()));
        self.trees[0] != self.trees[1]
            && self.trees.iter().all(|tree| derives(tree) && spells(tree))
    }

    /// The witness of two whole trees as they are, if they are one.
    pub fn of_trees(grammar: &Grammar, trees: [Tree; 2]) -> Option<Witness> {
        if trees[0] == trees[1] {
            return None;
        }
        let ends = [trees[0].ends(grammar), trees[1].ends(grammar)];
        let mut path = Vec::new();
        let mut at = [0, 0];
        let subtree = |side: usize, at: usize| &trees[side].0[at..ends[side][at]];
        while let (Node::Branch(id), true) =
            (trees[0].0[at[0]], trees[0].0[at[0]] == trees[1].0[at[1]])
        {
            let children = std::iter::successors(Some(at.map(|at| at + 1)), |at| {
                Some([*ends[0].get(at[0])?, *ends[1].get(at[1])?])
            });
            let mut differing = children
                .take(grammar[id].body.len())
                .enumerate()
                .filter(|(_, at)| subtree(0, at[0]) != subtree(1, at[1]));
            let (Some((position, child)), None) = (differing.next(), differing.next()) else {
                break;
            };
            path.push((id, position));
            at = child;
        }
        let phrases =
            cut_shared(grammar, &[0, 1].map(|side| Tree(subtree(side, at[side]).to_vec())), |_| {
                true
            });
        let fork = phrases[0].0[0].symbol(grammar).nonterminal()?;
        Some(Witness { sentence: trees[0].sentence(), trees, fork, path, phrases })
            .filter(|witness| witness.holds(grammar))
    }

    /// The two productions that the trees part with. Witnesses that share them show one ambiguity.
    pub fn parting(&self) -> [Node; 2] {
        let [a, b] = self.phrases.each_ref().map(|phrase| phrase.0[0]);
        [a.min(b), a.max(b)]
    }

    /// The terminals under the fork.
    pub fn core(&self, grammar: &Grammar) -> Vec<Terminal> {
        let ends = self.trees[0].ends(grammar);
        let at = self.fork_index(&ends);
        Tree(self.trees[0].0[at..ends[at]].to_vec()).sentence()
    }

    /// Where the fork is among the nodes of a tree, given the ends of its subtrees.
    pub fn fork_index(&self, ends: &[usize]) -> usize {
        let mut at = 0;
        for &(_, position) in &self.path {
            at += 1;
            for _earlier_sibling in 0..position {
                at = ends[at];
            }
        }
        at
    }

    /// Lower is easier to read.
    pub fn rank(&self) -> (usize, usize) {
        (self.sentence.len(), self.trees[0].0.len() + self.trees[1].0.len())
    }
}

/// A nonterminal and the stretch of the sentence that it spans.
type Extent = (Symbol, usize, usize);

/// Each inner node's extent and its range of nodes, in preorder.
fn extents(grammar: &Grammar, tree: &Tree) -> Vec<(Extent, std::ops::Range<usize>)> {
    let ends = tree.ends(grammar);
    let mut before = vec![0];
    for node in &tree.0 {
        before.push(before[before.len() - 1] + usize::from(matches!(node, Node::Leaf(_))));
    }
    let branches = tree.0.iter().enumerate().filter(|(_, node)| matches!(node, Node::Branch(_)));
    branches
        .map(|(i, node)| ((node.symbol(grammar), before[i], before[ends[i]]), i..ends[i]))
        .collect()
}

/// The smallest pair of different subtrees with one extent.
fn innermost(grammar: &Grammar, pair: [Tree; 2]) -> [Tree; 2] {
    let others: FxHashMap<Extent, _> = extents(grammar, &pair[1]).into_iter().collect();
    let mut candidates: Vec<[&[Node]; 2]> = extents(grammar, &pair[0])
        .into_iter()
        .filter_map(|(extent, range)| {
            Some([&pair[0].0[range], &pair[1].0[others.get(&extent)?.clone()]])
        })
        .collect();
    candidates.sort_by_key(|[a, b]| a.len() + b.len());
    match candidates.into_iter().find(|[a, b]| a != b) {
        Some(smallest) => smallest.map(|nodes| Tree(nodes.to_vec())),
        None => pair,
    }
}

/// Turns the subtrees that both trees have, at the same place in the sentence, into leaves.
fn cut_shared(grammar: &Grammar, pair: &[Tree; 2], may_cut: impl Fn(Symbol) -> bool) -> [Tree; 2] {
    let others: FxHashMap<Extent, _> = extents(grammar, &pair[1]).into_iter().skip(1).collect();
    let mut cuts: [Vec<std::ops::Range<usize>>; 2] = Default::default();
    for (extent @ (symbol, from, to), range) in extents(grammar, &pair[0]).into_iter().skip(1) {
        let free = cuts[0].last().is_none_or(|cut| cut.end <= range.start);
        // An empty subtree has no place of its own, so it cannot be matched by place.
        if let Some(other) = others.get(&extent).filter(|_| free && from < to && may_cut(symbol))
            && pair[0].0[range.clone()] == pair[1].0[other.clone()]
        {
            cuts[0].push(range);
            cuts[1].push(other.clone());
        }
    }
    [0, 1].map(|side| with_cuts(grammar, &pair[side], &cuts[side]))
}

/// The tree with each of these subtrees, given in order, as a leaf.
fn with_cuts(grammar: &Grammar, tree: &Tree, cuts: &[std::ops::Range<usize>]) -> Tree {
    let mut nodes = Vec::new();
    let mut at = 0;
    for cut in cuts {
        nodes.extend(&tree.0[at..cut.start]);
        nodes.push(Node::Leaf(tree.0[cut.start].symbol(grammar)));
        at = cut.end;
    }
    nodes.extend(&tree.0[at..]);
    Tree(nodes)
}
