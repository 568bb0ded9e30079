//! Whether a rule of the lexer ever wins, and on which text.
//!
//! The whole automaton of a lexer with a thousand keywords is large. So a text is first sought
//! against no rival at all. If another rule wins that text, it joins the rivals, and the search
//! begins again. Rules match independently of one another, so one that cannot win against some
//! rivals cannot win against all.

use indexmap::IndexMap;
use rustc_hash::FxBuildHasher;

use super::{ModalLexer, Reach};
use crate::{Budget, Exhausted, StateId, Terminal};

/// The steps for one rule.
const STEPS: u64 = 3_000_000;

impl ModalLexer {
    /// A rule with a predicate shadows no other. `first` is the character to begin with.
    pub fn reach(&mut self, token: usize, first: Option<Terminal>, budget: &mut Budget) -> Reach {
        if let Some(known) = self.examples.get(&(token, first)) {
            return known.clone();
        }
        let is_funded = budget.left() >= STEPS;
        let found = budget.lend(STEPS, |budget| self.find_reach(token, first, budget));
        if found.is_ok() || is_funded {
            self.examples.insert((token, first), found.clone().unwrap_or(Reach::Unknown));
        }
        found.unwrap_or(Reach::Unknown)
    }

    fn find_reach(
        &mut self,
        token: usize,
        first: Option<Terminal>,
        budget: &mut Budget,
    ) -> Result<Reach, Exhausted> {
        let mut contenders = vec![token];
        let mut outcome = Reach::MatchesNothing;
        while let Some(mut text) = self.winning_text(token, &contenders, first, budget)? {
            let mut state = self.start(self.rules[token].mode, budget)?;
            for &t in &text {
                state = self.automaton.next(state, t, budget)?;
            }
            let counts = |&other: &usize| other == token || !self.rules[other].is_conditional;
            let winner = self.automaton.matches(state).iter().copied().find(counts);
            text.retain(|&t| Some(t) != self.automaton.end);
            let Some(rival) = winner.filter(|&winner| winner != token) else {
                return Ok(Reach::Wins(text));
            };
            if outcome == Reach::MatchesNothing {
                outcome = Reach::Shadowed(text, rival);
            }
            contenders.insert(contenders.partition_point(|&other| other < rival), rival);
        }
        Ok(outcome)
    }

    /// Breadth first. The empty text comes last, since it wins only where nothing else matches.
    fn winning_text(
        &mut self,
        token: usize,
        contenders: &[usize],
        first: Option<Terminal>,
        budget: &mut Budget,
    ) -> Result<Option<Vec<Terminal>>, Exhausted> {
        let start = self.automaton.start(contenders, budget)?;
        let mut trail: IndexMap<StateId, Option<(usize, Terminal)>, FxBuildHasher> =
            IndexMap::from_iter([(start, None)]);
        let mut index = 0;
        while let Some((&from, _)) = trail.get_index(index) {
            for t in self.continuations(from, token) {
                if index == 0 && first.is_some_and(|first| first != t) {
                    continue;
                }
                let to = self.automaton.next(from, t, budget)?;
                if self.automaton.matches(to).first() == Some(&token) {
                    let mut text = vec![t];
                    while let Some((parent, t)) = trail[index] {
                        text.push(t);
                        index = parent;
                    }
                    text.reverse();
                    return Ok(Some(text));
                }
                trail.entry(to).or_insert(Some((index, t)));
            }
            index += 1;
        }
        let wins_empty = first.is_none() && self.automaton.matches(start).first() == Some(&token);
        Ok(wins_empty.then(Vec::new))
    }

    /// The most legible first.
    pub(super) fn continuations(&self, state: StateId, token: usize) -> Vec<Terminal> {
        let mut all: Vec<Terminal> =
            self.automaton.continuations(state, token).iter().flatten().collect();
        all.sort_by_key(|t| self.ranks[t.index()]);
        all
    }
}
