//! The splits that the pumping lemmas promise.

use crate::finite::Dfa;
use crate::tree::{Node, Tree};
use crate::{Grammar, PerState, StateId, Terminal};

/// The ends of `x` and `y` in `x y z`: the first stretch after which the automaton is where it was.
pub fn regular(dfa: &Dfa, sentence: &[Terminal]) -> Option<[usize; 2]> {
    let mut visited_at = PerState::filled(None, dfa.len());
    let mut state = StateId::FIRST;
    for (at, &t) in sentence.iter().enumerate() {
        visited_at[state] = Some(at);
        state = dfa.next(state, t);
        if let Some(earlier) = visited_at[state] {
            return Some([earlier, at + 1]);
        }
    }
    None
}

/// The ends of `u`, `v`, `w` and `x` in `u v w x y`: the shortest stretch in which a nonterminal
/// stands below itself with something beside it.
pub fn context_free(grammar: &Grammar, tree: &Tree) -> Option<[usize; 4]> {
    let ends = tree.ends(grammar);
    let mut leaves_before = vec![0];
    for (at, node) in tree.0.iter().enumerate() {
        leaves_before.push(leaves_before[at] + usize::from(matches!(node, Node::Leaf(_))));
    }
    // For each nonterminal, its nodes above the one at hand.
    let mut open = grammar.per_nonterminal(Vec::<usize>::new());
    let mut splits = Vec::new();
    for (at, node) in tree.0.iter().enumerate() {
        let Node::Branch(id) = *node else { continue };
        let above = &mut open[grammar[id].head];
        while above.last().is_some_and(|&outer| ends[outer] <= at) {
            above.pop();
        }
        if let Some(&outer) = above.last() {
            splits.push([outer, at, ends[at], ends[outer]].map(|node| leaves_before[node]));
        }
        above.push(at);
    }
    splits.into_iter().filter(|[u, v, w, x]| u < v || w < x).min_by_key(|[u, _, _, x]| x - u)
}

/// Each split `x y z` of a sentence in which `x y` has at most `bound` terminals and `y` has some.
pub fn regular_splits(length: usize, bound: usize) -> impl Iterator<Item = Vec<usize>> {
    let last = bound.min(length);
    (0..last).flat_map(move |x| (x + 1..=last).map(move |y| vec![x, y]))
}

/// Each split `u v w x y` in which `v w x` has at most `bound` terminals and `v x` has some. Where
/// only one part is pumped, that is `v`, and `w` is empty.
pub fn context_free_splits(length: usize, bound: usize) -> impl Iterator<Item = Vec<usize>> {
    (0..length).flat_map(move |u| {
        let last = length.min(u.saturating_add(bound));
        (u + 1..=last).flat_map(move |v| {
            let pairs = (v..last).flat_map(move |w| (w + 1..=last).map(move |x| vec![u, v, w, x]));
            [vec![u, v, v, v]].into_iter().chain(pairs)
        })
    })
}

/// The parts between the cuts.
pub fn parts<'a, T>(sentence: &'a [T], cuts: &[usize]) -> Vec<&'a [T]> {
    let ends = [&[0], cuts, &[sentence.len()]].concat();
    ends.windows(2).map(|ends| &sentence[ends[0]..ends[1]]).collect()
}

/// The sentence with every second part repeated.
pub fn pumped<T: Copy>(parts: &[&[T]], times: usize) -> Vec<T> {
    let mut sentence = Vec::new();
    for (index, part) in parts.iter().enumerate() {
        sentence.extend(part.repeat(if index % 2 == 1 { times } else { 1 }));
    }
    sentence
}
