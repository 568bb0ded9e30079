//! The search by length: spell out every derivation, shortest sentences first, until two agree.
//!
//! Its first witness is a shortest one, and the length that it has finished is how far "unknown"
//! has looked. The grammar must have no cycle, so that each length has finitely many derivations.

use rustc_hash::FxHashSet;

use super::earley::Chart;
use super::{Subject, Witness};
use crate::graph::Components;
use crate::{Budget, Exhausted, Nonterminal, Symbol, Terminal};

/// The most terminals that the tables hold, which bounds memory at any effort.
const MAX_STORED: usize = 40_000_000;
/// The longest sentences that are tried.
const MAX_LENGTH: usize = 1000;

/// The grammar in binary form.
enum Shape {
    Empty,
    Terminal(Terminal),
    Pair(usize, usize),
    Choice(Nonterminal, Vec<usize>),
}

/// Words of one length, end to end.
#[derive(Clone, Default)]
struct Words {
    count: usize,
    terminals: Vec<Terminal>,
}

impl Words {
    fn iter(&self, length: usize) -> impl Iterator<Item = &[Terminal]> {
        (0..self.count).map(move |i| &self.terminals[i * length..][..length])
    }
}

struct Part {
    shape: Shape,
    /// The fewest terminals that stand around this part in a sentence.
    margin: usize,
    /// Its words by length, as far as they are known.
    words: Vec<Words>,
}

pub(super) struct Exhaustive<'a> {
    subject: &'a Subject<'a>,
    parts: Vec<Part>,
    /// An order in which each part comes after those that it needs at the same sentence length.
    order: Vec<usize>,
    /// The sentence length being worked on, and the place in `order`.
    length: usize,
    place: usize,
    stored: usize,
}

impl<'a> Exhaustive<'a> {
    pub fn new(subject: &'a Subject<'a>) -> Self {
        let Subject { grammar, shortest, contexts, .. } = subject;
        let clamp = |length: u64| length.min(MAX_LENGTH as u64 + 1) as usize;
        let part = |shape, margin| Part { shape, margin, words: Vec::new() };
        let choice = |n| part(Shape::Choice(n, Vec::new()), clamp(contexts.cost(n).length));
        let mut parts: Vec<Part> = grammar.nonterminals().map(choice).collect();
        parts.extend(
            (0..grammar.terminal_count()).map(|t| part(Shape::Terminal(Terminal::new(t)), 0)),
        );
        parts.push(part(Shape::Empty, 0));
        let empty = parts.len() - 1;
        let of_symbol = |symbol| match symbol {
            Symbol::N(n) => n.index(),
            Symbol::T(t) => grammar.nonterminal_count() + t.index(),
        };
        for n in grammar.nonterminals() {
            let mut tops = Vec::new();
            for body in grammar.bodies(n) {
                let mut margins = vec![parts[n.index()].margin];
                for &symbol in body {
                    margins.push(margins[margins.len() - 1] + clamp(shortest.of(symbol).length));
                }
                let mut rest = body.last().map_or(empty, |&symbol| of_symbol(symbol));
                for (i, &symbol) in body.iter().enumerate().rev().skip(1) {
                    parts.push(part(Shape::Pair(of_symbol(symbol), rest), margins[i]));
                    rest = parts.len() - 1;
                }
                tops.push(rest);
            }
            parts[n.index()].shape = Shape::Choice(n, tops);
        }
        let order = schedule(subject, &parts);
        Self { subject, parts, order, length: 0, place: 0, stored: 0 }
    }

    /// No sentence of this length or less has two trees.
    pub fn checked_length(&self) -> Option<usize> {
        self.length.checked_sub(1)
    }

    /// Goes on from where it stopped, until there is a witness or the budget ends.
    pub fn next(&mut self, budget: &mut Budget) -> Option<Witness> {
        while self.length <= MAX_LENGTH {
            while let Some(&index) = self.order.get(self.place) {
                if let Some(length) = self.length.checked_sub(self.parts[index].margin) {
                    let words = self.spell(index, length, budget).ok()?;
                    if let Shape::Choice(n, _) = self.parts[index].shape {
                        budget.spend(2 * words.count).ok()?;
                        let mut seen =
                            FxHashSet::with_capacity_and_hasher(words.count, Default::default());
                        if let Some(word) = words.iter(length).find(|&word| !seen.insert(word)) {
                            let pair = Chart::default()
                                .two_trees(self.subject, n, word, budget)
                                .ok()??;
                            return Witness::new(self.subject, pair);
                        }
                    }
                    self.stored += words.terminals.len() + 8;
                    self.parts[index].words.push(words);
                }
                self.place += 1;
            }
            (self.length, self.place) = (self.length + 1, 0);
        }
        None
    }

    fn spell(&self, index: usize, length: usize, budget: &mut Budget) -> Result<Words, Exhausted> {
        // A list that is not there yet could only be paired with an empty one.
        let known = |part: usize, length: usize| {
            self.parts[part].words.get(length).filter(|words| words.count > 0)
        };
        let mut words = Words::default();
        let mut reserve = |words: &mut Words, count: usize| {
            words.count = words.count.saturating_add(count);
            if words.count.saturating_mul(length).saturating_add(self.stored) > MAX_STORED {
                return Err(Exhausted);
            }
            budget.spend(1 + count * (1 + length / 4))
        };
        match &self.parts[index].shape {
            Shape::Empty => words.count = usize::from(length == 0),
            Shape::Terminal(t) if length == 1 => words = Words { count: 1, terminals: vec![*t] },
            Shape::Terminal(_) => {}
            Shape::Choice(_, tops) => {
                for more in tops.iter().filter_map(|&top| known(top, length)) {
                    reserve(&mut words, more.count)?;
                    words.terminals.extend(&more.terminals);
                }
            }
            &Shape::Pair(left, right) => {
                for split in 0..=length {
                    let Some((heads, tails)) = known(left, split).zip(known(right, length - split))
                    else {
                        continue;
                    };
                    reserve(&mut words, heads.count.saturating_mul(tails.count))?;
                    for head in heads.iter(split) {
                        for tail in tails.iter(length - split) {
                            words.terminals.extend(head);
                            words.terminals.extend(tail);
                        }
                    }
                }
            }
        }
        budget.spend(2 + length / 4)?;
        Ok(words)
    }
}

/// Wider margins come first, because their words are the shorter ones. Among equal margins, a part
/// comes after any child that can spell a whole word of it.
fn schedule(subject: &Subject, parts: &[Part]) -> Vec<usize> {
    let mut nullable = vec![false; parts.len()];
    let mut needs = vec![Vec::new(); parts.len()];
    for (index, part) in parts.iter().enumerate() {
        match &part.shape {
            Shape::Empty => nullable[index] = true,
            Shape::Terminal(_) => {}
            Shape::Choice(n, tops) => {
                (nullable[index], needs[index]) = (subject.first.nullable[*n], tops.clone())
            }
            &Shape::Pair(left, right) => {
                nullable[index] = nullable[left] && nullable[right];
                needs[index].extend(nullable[right].then_some(left));
                needs[index].extend(nullable[left].then_some(right));
            }
        }
    }
    let mut order: Vec<usize> = Components::new(&needs).iter().flatten().copied().collect();
    order.sort_by_key(|&index| std::cmp::Reverse(parts[index].margin));
    order
}
