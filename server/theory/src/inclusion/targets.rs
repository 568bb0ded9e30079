//! The phrases that can stand on the right of a claim, and which of them derive a given word.

use indexmap::IndexSet;
use rustc_hash::{FxBuildHasher, FxHashMap};

use super::certificate::Pool;
use crate::{Body, Budget, Exhausted, PerNonterminal, Symbol, Terminal, body, graph};

/// Of a longer body only the ends are targets, and not all stretches.
const MAX_CUT_ANYWHERE: usize = 10;
const MAX_TARGETS: usize = 3000;

/// A set of targets.
pub(super) type Bits = [u64];

pub(super) fn has(set: &Bits, target: usize) -> bool {
    set[target / 64] >> (target % 64) & 1 == 1
}

pub(super) fn members(set: &Bits) -> impl Iterator<Item = usize> + '_ {
    set.iter().enumerate().flat_map(|(index, &word)| {
        let rests = std::iter::successors(Some(word), |rest| Some(rest & rest.wrapping_sub(1)));
        rests
            .take_while(|&rest| rest != 0)
            .map(move |rest| 64 * index + rest.trailing_zeros() as usize)
    })
}

/// Words are kept in a trie with all their stretches, so this is CYK with one chart for all words.
pub(super) struct Targets {
    /// The terminals, the target's nonterminals, and then ε and the stretches of their bodies.
    pub phrases: IndexSet<Body, FxBuildHasher>,
    pub symbol_count: usize,
    /// The length of a set.
    pub width: usize,
    /// For each symbol, each target that can follow it, with the target that the two make.
    pairs: Vec<Vec<(usize, usize)>>,
    /// For each target, the set of those that have all its words by units and empty parts.
    implied: Vec<u64>,
    children: FxHashMap<(u32, Terminal), u32>,
    /// For each word in the trie, its set.
    sets: Vec<u64>,
}

impl Targets {
    pub fn new(
        pool: &Pool,
        nullable: &PerNonterminal<bool>,
        budget: &mut Budget,
    ) -> Result<Targets, Exhausted> {
        let grammar = &pool.grammar;
        let terminals = (0..grammar.terminal_count()).map(|t| Symbol::T(Terminal::new(t)));
        let symbols = terminals.chain(pool.targets().map(Symbol::N));
        let mut phrases: IndexSet<Body, FxBuildHasher> =
            symbols.map(|symbol| body![symbol]).collect();
        let symbol_count = phrases.len();
        phrases.insert(Body::new());
        for body in pool.targets().flat_map(|n| grammar.bodies(n)) {
            let first_end = if body.len() > MAX_CUT_ANYWHERE { body.len() } else { 1 };
            for end in first_end..=body.len() {
                budget.spend(end * (20 + end))?;
                phrases.extend((0..end).map(|from| Body::from_slice(&body[from..end])));
            }
        }
        if phrases.len() > MAX_TARGETS {
            return Err(Exhausted);
        }
        let index = |phrase: &[Symbol]| phrases.get_index_of(phrase).unwrap_or_default();
        let mut pairs = vec![Vec::new(); symbol_count];
        let mut implies = vec![Vec::new(); phrases.len()];
        for (whole, phrase) in phrases.iter().enumerate().filter(|(_, phrase)| phrase.len() > 1) {
            let [first, rest] = [&phrase[..1], &phrase[1..]];
            pairs[index(first)].push((index(rest), whole));
            for (part, other) in [(first, rest), (rest, first)] {
                if nullable.has_all(other) {
                    implies[index(part)].push(whole);
                }
            }
        }
        for n in pool.targets() {
            for body in grammar.bodies(n) {
                implies[index(body)].push(index(&[Symbol::N(n)]));
            }
        }
        budget.spend(phrases.len().pow(2) / 2)?;
        let as_set = |flags: Vec<bool>| -> Vec<u64> {
            let bits = |chunk: &[bool]| {
                chunk.iter().rev().fold(0, |bits, &flag| bits << 1 | u64::from(flag))
            };
            flags.chunks(64).map(bits).collect()
        };
        let implied =
            (0..phrases.len()).flat_map(|from| as_set(graph::reach(&implies, [from]))).collect();
        let sets = as_set(phrases.iter().map(|phrase| nullable.has_all(phrase)).collect());
        Ok(Targets {
            width: sets.len(),
            phrases,
            symbol_count,
            pairs,
            implied,
            children: FxHashMap::default(),
            sets,
        })
    }

    fn set(&self, node: u32) -> &Bits {
        &self.sets[node as usize * self.width..][..self.width]
    }

    /// The targets that derive the word.
    pub fn of_word(&mut self, word: &[Terminal], budget: &mut Budget) -> Result<&Bits, Exhausted> {
        budget.spend(2 + 2 * word.len())?;
        if let Some(node) =
            word.iter().try_fold(0, |node, &t| self.children.get(&(node, t)).copied())
        {
            return Ok(self.set(node));
        }
        let size = word.len() + 1;
        budget.spend(size * size)?;
        let mut nodes = vec![0; size * size];
        for from in (0..word.len()).rev() {
            for end in from + 1..size {
                let key = (nodes[from * size + end - 1], word[end - 1]);
                nodes[from * size + end] = match self.children.get(&key) {
                    Some(&node) => node,
                    None => {
                        let halves = (from + 1..end)
                            .map(|cut| [nodes[from * size + cut], nodes[cut * size + end]]);
                        self.add(key, halves, budget)?
                    }
                };
            }
        }
        Ok(self.set(nodes[word.len()]))
    }

    /// Adds a word, given as its longest prefix and its last terminal, with each way to cut it in two.
    fn add(
        &mut self,
        key: (u32, Terminal),
        halves: impl Iterator<Item = [u32; 2]>,
        budget: &mut Budget,
    ) -> Result<u32, Exhausted> {
        let mut set = vec![0; self.width];
        let mut insert = |target: usize| {
            if !has(&set, target) {
                for (own, more) in set.iter_mut().zip(&self.implied[target * self.width..]) {
                    *own |= more;
                }
            }
        };
        if key.0 == 0 {
            insert(key.1.index());
        }
        let mut cost = 30 + 4 * self.width;
        for [front, back] in halves {
            let (front, back) = (self.set(front), self.set(back));
            cost += 1;
            let symbols = &front[..self.symbol_count.div_ceil(64)];
            for first in members(symbols).take_while(|&first| first < self.symbol_count) {
                cost += 1 + self.pairs[first].len() / 3;
                for &(rest, whole) in &self.pairs[first] {
                    if has(back, rest) {
                        insert(whole);
                    }
                }
            }
        }
        budget.spend(cost)?;
        let node = (self.sets.len() / self.width) as u32;
        self.sets.extend(set);
        self.children.insert(key, node);
        Ok(node)
    }
}
