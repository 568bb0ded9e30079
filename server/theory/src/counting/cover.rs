//! Whether a nonterminal is complete, if those that are assumed to be are so for shorter words.
//!
//! # Why it is sound
//!
//! It must be shown that every word in the profile can be cut along some phrase that the nonterminal
//! derives, with each part in the profile of its own nonterminal, and shorter than the word. Only the
//! heights at the cuts matter for that, so a finite automaton can look for the cuts if it is told the
//! height after each letter. Heights outside a window are told only as "above" or "below". A cut counts
//! only if it is right for every height that those may stand for, and a word counts if it is in the
//! profile for any. So if the subset construction finds no word without cuts, there is none.

use indexmap::IndexSet;
use rustc_hash::FxBuildHasher;

use super::profile::{Profile, Range, UNBOUNDED, is_within, sum};
use crate::{Body, Budget, Exhausted, Grammar, Nonterminal, PerNonterminal, Symbol, Terminal};

/// The most phrases that are tried for one nonterminal, and how deep they are derived.
const MAX_PHRASES: usize = 100;
const MAX_DEPTH: usize = 3;

/// How much of the word the parts so far have.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord, Hash)]
enum Share {
    Nothing,
    /// One nonterminal has all, and so is not shorter than the word.
    AllInOne,
    Divided,
}

/// A place in a phrase, and perhaps within the part of the nonterminal there.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord, Hash)]
struct Item {
    phrase: u16,
    dot: u16,
    /// The height at which the part began, once it has a letter.
    since: Option<i8>,
    share: Share,
}

pub(super) struct Cover<'a> {
    pub weights: &'a [i32],
    pub profiles: &'a PerNonterminal<Option<Profile>>,
    pub assumed: &'a PerNonterminal<bool>,
}

impl Cover<'_> {
    /// The height that stands for all from it on. Its negative stands for all below.
    fn edge(&self) -> i8 {
        (2 * self.weights.iter().map(|weight| weight.abs()).max().unwrap_or(0) + 2).min(100) as i8
    }

    fn range(&self, height: i8) -> Range {
        let edge = self.edge();
        [
            if height == -edge { -UNBOUNDED } else { height.into() },
            if height == edge { UNBOUNDED } else { height.into() },
        ]
    }

    fn rise(&self, from: i8, to: i8) -> Range {
        let [low, high] = self.range(from);
        sum(self.range(to), [-high, -low])
    }

    /// Phrases that the nonterminal derives, of terminals and assumed nonterminals.
    fn phrases(&self, grammar: &Grammar, n: Nonterminal) -> Vec<Body> {
        let mut all: IndexSet<Body, FxBuildHasher> =
            grammar.bodies(n).map(Body::from_slice).collect();
        let is_other = |symbol: &Symbol| symbol.nonterminal().is_some_and(|n| !self.assumed[n]);
        let mut done = 0;
        for _ in 0..MAX_DEPTH {
            for index in std::mem::replace(&mut done, all.len())..done {
                let phrase = all[index].clone();
                // One nonterminal alone is never shorter than the word.
                let at = phrase.iter().position(is_other).or((phrase.len() == 1).then_some(0));
                let Some((at, Symbol::N(inner))) = at.map(|at| (at, phrase[at])) else { continue };
                let longer = grammar
                    .bodies(inner)
                    .map(|body| [&phrase[..at], body, &phrase[at + 1..]].concat().into());
                all.extend(longer.take(MAX_PHRASES.saturating_sub(all.len())));
            }
        }
        all.into_iter()
            .filter(|phrase| phrase.len() < 100 && !phrase.iter().any(is_other))
            .take(MAX_PHRASES)
            .collect()
    }

    pub fn is_complete(
        &self,
        grammar: &Grammar,
        n: Nonterminal,
        budget: &mut Budget,
    ) -> Result<bool, Exhausted> {
        let Some(own) = self.profiles[n] else { return Ok(false) };
        let phrases = self.phrases(grammar, n);
        let meets = |a: Range, b: Range| a[0] <= b[1] && b[0] <= a[1];
        let first = |phrase: usize| Item {
            phrase: phrase as u16,
            dot: 0,
            since: None,
            share: Share::Nothing,
        };
        let start = self.closed((0..phrases.len()).map(first).collect(), 0, &phrases);
        let mut states: IndexSet<(i8, Vec<Item>), FxBuildHasher> =
            IndexSet::from_iter([(0, start)]);
        let mut next = 0;
        while let Some((height, items)) = states.get_index(next).cloned() {
            next += 1;
            for t in (0..self.weights.len()).map(Terminal::new).filter(|&t| own.has_letter(t)) {
                let reached = sum(self.range(height), [self.weights[t.index()]; 2]);
                for to in (-self.edge()..=self.edge()).filter(|&to| meets(self.range(to), reached))
                {
                    budget.spend(60 + 30 * items.len())?;
                    let moved =
                        items.iter().filter_map(|&item| self.after(item, height, t, &phrases));
                    let after = self.closed(moved.collect(), to, &phrases);
                    let is_cut = |item: &Item| {
                        usize::from(item.dot) == phrases[usize::from(item.phrase)].len()
                            && item.share == Share::Divided
                    };
                    if meets(self.range(to), own.total) && !after.iter().any(is_cut) {
                        return Ok(false);
                    }
                    if meets(self.range(to), own.prefixes) {
                        states.insert((to, after));
                    }
                }
            }
        }
        Ok(true)
    }

    /// The item after a letter that is read at this height.
    fn after(&self, item: Item, from: i8, t: Terminal, phrases: &[Body]) -> Option<Item> {
        let n = match *phrases[usize::from(item.phrase)].get(usize::from(item.dot))? {
            Symbol::T(wanted) => {
                return (wanted == t).then_some(Item {
                    dot: item.dot + 1,
                    share: Share::Divided,
                    ..item
                });
            }
            Symbol::N(n) => n,
        };
        let profile = self.profiles[n]?;
        let since = item.since.unwrap_or(from);
        let share = match (item.since, item.share) {
            (Some(_), share) => share,
            (None, Share::Nothing) => Share::AllInOne,
            (None, _) => Share::Divided,
        };
        let fits = profile.has_letter(t)
            && item.since.is_none_or(|since| is_within(self.rise(since, from), profile.prefixes));
        fits.then_some(Item { since: Some(since), share, ..item })
    }

    /// With the items after each part that can end at this height.
    fn closed(&self, mut items: Vec<Item>, height: i8, phrases: &[Body]) -> Vec<Item> {
        let mut next = 0;
        while let Some(&item) = items.get(next) {
            next += 1;
            let symbol = phrases[usize::from(item.phrase)].get(usize::from(item.dot));
            let Some(profile) = symbol.and_then(|symbol| self.profiles[symbol.nonterminal()?])
            else {
                continue;
            };
            if item.since.map_or(profile.has_empty, |since| {
                is_within(self.rise(since, height), profile.total)
            }) {
                items.push(Item { dot: item.dot + 1, since: None, ..item });
            }
        }
        items.sort_unstable();
        items.dedup();
        items
    }
}
