//! The sentences of a grammar, length by length.
//!
//! The grammar is cut into *parts*: a nonterminal, a terminal, ε, or a symbol of a body with the rest
//! of that body. A part's words of one length are put together from the shorter words of its own
//! parts, as in the CYK algorithm, and only up to the length that can fit into a sentence.

use indexmap::IndexSet;
use rustc_hash::FxBuildHasher;

use crate::context::{Contexts, Measure};
use crate::graph::Components;
use crate::shortest::Shortest;
use crate::{
    Budget, Exhausted, Grammar, Nonterminal, PerNonterminal, Symbol, Terminal, rewrite, useful,
};

/// The most terminals that the tables hold, which bounds memory at any effort.
const MAX_STORED: usize = 40_000_000;
/// The longest sentences that are tried.
pub const MAX_LENGTH: usize = 1000;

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
    /// Keeps each word once, and gives the first that was there twice.
    fn deduplicate(&mut self, length: usize) -> Option<Vec<Terminal>> {
        let mut seen = IndexSet::with_capacity_and_hasher(self.count, FxBuildHasher);
        let mut repeated = None;
        for word in self.iter(length) {
            if !seen.insert(word) && repeated.is_none() {
                repeated = Some(word.to_vec());
            }
        }
        if repeated.is_some() {
            *self = Words {
                count: seen.len(),
                terminals: seen.into_iter().flatten().copied().collect(),
            };
        }
        repeated
    }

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

/// Spells out the words of every nonterminal, as far as they fit into a sentence of the next length.
pub struct Enumerator {
    start: Nonterminal,
    parts: Vec<Part>,
    /// An order in which each part comes after those that it needs at the same sentence length.
    order: Vec<usize>,
    /// The sentence length being worked on, and the place in `order`.
    length: usize,
    place: usize,
    stored: usize,
}

/// A nonterminal and a word that it derives in two ways.
pub type Repeat = (Nonterminal, Vec<Terminal>);

impl Enumerator {
    /// For any grammar. It is rid of its cycles first, so its repeats mean nothing.
    pub fn of_language(grammar: &Grammar, budget: &mut Budget) -> Result<Enumerator, Exhausted> {
        Ok(Enumerator::new(&rewrite::without_cycles(grammar, budget)?))
    }

    /// For a reduced grammar without cycles, in which each length has finitely many derivations.
    pub fn new(grammar: &Grammar) -> Enumerator {
        let shortest = Shortest::new(grammar);
        let contexts = Contexts::new(grammar, &shortest, Measure::BothSides);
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
        let order = schedule(&useful::nullable(grammar), &parts);
        Self { start: grammar.start(), parts, order, length: 0, place: 0, stored: 0 }
    }

    /// The longest length that is finished.
    pub fn finished(&self) -> Option<usize> {
        self.length.checked_sub(1)
    }

    /// Gives up for good.
    pub fn stop(&mut self) {
        self.stored = usize::MAX;
    }

    /// The sentences of the next length, sorted.
    pub fn next_length(&mut self, budget: &mut Budget) -> Result<Vec<Vec<Terminal>>, Exhausted> {
        while self.advance(budget)?.is_some() {}
        let length = self.length - 1;
        let mut sentences: Vec<_> = self.parts[self.start.index()].words[length]
            .iter(length)
            .map(<[Terminal]>::to_vec)
            .collect();
        budget.spend(8 * sentences.len())?;
        sentences.sort_unstable();
        Ok(sentences)
    }

    /// Goes on from where it stopped, to the next repeat or the end of the length.
    pub fn advance(&mut self, budget: &mut Budget) -> Result<Option<Repeat>, Exhausted> {
        if self.length > MAX_LENGTH || self.stored > MAX_STORED {
            return Err(budget.give_up());
        }
        budget.spend(self.order.len() / 8)?;
        while let Some(&index) = self.order.get(self.place) {
            let Some(length) = self.length.checked_sub(self.parts[index].margin) else {
                self.place += 1;
                continue;
            };
            let mut words = self.spell(index, length, budget)?;
            let mut repeat = None;
            if let Shape::Choice(n, _) = self.parts[index].shape {
                budget.spend(2 * words.count)?;
                repeat = words.deduplicate(length).map(|word| (n, word));
            }
            self.stored += words.terminals.len() + 8;
            self.parts[index].words.push(words);
            self.place += 1;
            if repeat.is_some() {
                return Ok(repeat);
            }
        }
        self.length += 1;
        self.place = 0;
        Ok(None)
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
fn schedule(vanishes: &PerNonterminal<bool>, parts: &[Part]) -> Vec<usize> {
    let mut nullable = vec![false; parts.len()];
    let mut needs = vec![Vec::new(); parts.len()];
    for (index, part) in parts.iter().enumerate() {
        match &part.shape {
            Shape::Empty => nullable[index] = true,
            Shape::Terminal(_) => {}
            Shape::Choice(n, tops) => {
                nullable[index] = vanishes[*n];
                needs[index] = tops.clone();
            }
            &Shape::Pair(left, right) => {
                nullable[index] = nullable[left] && nullable[right];
                if nullable[right] {
                    needs[index].push(left);
                }
                if nullable[left] {
                    needs[index].push(right);
                }
            }
        }
    }
    let mut order: Vec<usize> = Components::new(&needs).iter().flatten().copied().collect();
    order.sort_by_key(|&index| std::cmp::Reverse(parts[index].margin));
    order
}

/// The length of the longest sentence; `None` if the language is infinite. An empty one gives 0.
pub fn longest(grammar: &Grammar, budget: &mut Budget) -> Result<Option<u64>, Exhausted> {
    let grammar = rewrite::without_cycles(grammar, budget)?;
    let uses = useful::uses(&grammar);
    let mut longest = grammar.per_nonterminal(0u64);
    for group in Components::new(&uses).iter() {
        let only = group[0];
        // Every recursion reads something, and so can be pumped.
        if group.len() > 1 || uses[only].contains(&only) {
            return Ok(None);
        }
        let length = |body: &[Symbol]| {
            body.iter().fold(0u64, |sum, symbol| {
                sum.saturating_add(symbol.nonterminal().map_or(1, |n| longest[n]))
            })
        };
        longest.0[only] = grammar.bodies(Nonterminal::new(only)).map(length).max().unwrap_or(0);
    }
    Ok(Some(longest[grammar.start()]))
}
