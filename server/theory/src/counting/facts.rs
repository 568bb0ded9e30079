//! What is claimed of a grammar's counts, and its check.

use super::cover::Cover;
use super::profile::{MAX_TERMINALS, Profile, profiles};
use crate::{Budget, Exhausted, Grammar, Nonterminal, PerNonterminal, Symbol};

#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Counting {
    /// For each terminal.
    pub weights: Vec<i32>,
    /// Words are read from the right, so that the profiles bound their suffixes.
    pub is_mirrored: bool,
    pub profiles: PerNonterminal<Option<Profile>>,
    pub complete: PerNonterminal<bool>,
}

impl Counting {
    /// Whether the profiles are the grammar's, and each nonterminal that is called complete is so, by
    /// induction on the length. One has ε in its profile only if it derives it.
    pub fn holds(&self, grammar: &Grammar, budget: &mut Budget) -> Result<bool, Exhausted> {
        let grammar = &if self.is_mirrored { grammar.reversed() } else { grammar.clone() };
        let fits = self.weights.len() == grammar.terminal_count()
            && self.weights.len() <= MAX_TERMINALS
            && self.weights.iter().all(|weight| weight.abs() < 40)
            && self.complete.0.len() == grammar.nonterminal_count();
        if !fits || profiles(grammar, &self.weights, budget)? != self.profiles {
            return Ok(false);
        }
        for n in grammar.nonterminals().filter(|&n| self.complete[n]) {
            if !self.cover().is_complete(grammar, n, budget)? {
                return Ok(false);
            }
        }
        Ok(true)
    }

    pub(super) fn cover(&self) -> Cover<'_> {
        Cover { weights: &self.weights, profiles: &self.profiles, assumed: &self.complete }
    }

    /// Whether it follows that the nonterminal has every word of the phrase.
    pub fn shows(&self, phrase: &[Symbol], n: Nonterminal) -> bool {
        let mut symbols = phrase.to_vec();
        if self.is_mirrored {
            symbols.reverse();
        }
        let both = Profile::of_phrase(symbols, &self.weights, &self.profiles).zip(self.profiles[n]);
        self.complete[n] && both.is_some_and(|(inner, outer)| inner.is_within(outer))
    }
}
