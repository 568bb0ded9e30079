//! Bounds on the weights of a phrase's words.

use crate::{Budget, Exhausted, Grammar, PerNonterminal, Symbol, Terminal};

/// It and its negative stand for no bound.
pub const UNBOUNDED: i32 = 1 << 20;
/// A bound that has grown past this is given up.
const MAX_BOUND: i32 = 12;
/// The letters are a set of this many bits.
pub(super) const MAX_TERMINALS: usize = 128;

/// The least and the greatest.
pub(super) type Range = [i32; 2];

pub(super) fn sum(a: Range, b: Range) -> Range {
    let low = if a[0].min(b[0]) <= -UNBOUNDED {
        -UNBOUNDED
    } else {
        (a[0] + b[0]).clamp(-UNBOUNDED, UNBOUNDED - 1)
    };
    let high = if a[1].max(b[1]) >= UNBOUNDED {
        UNBOUNDED
    } else {
        (a[1] + b[1]).clamp(1 - UNBOUNDED, UNBOUNDED)
    };
    [low, high]
}

pub(super) fn is_within(inner: Range, outer: Range) -> bool {
    outer[0] <= inner[0] && inner[1] <= outer[1]
}

fn hull(a: Range, b: Range) -> Range {
    [a[0].min(b[0]), a[1].max(b[1])]
}

/// It stands for all words over its letters that keep to its bounds, with or without ε.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Profile {
    pub total: Range,
    /// Of the empty prefix, and all others but the whole word. So a word can end where it first falls
    /// below its start, as those do that a pushdown automaton reads while it pops a symbol.
    pub prefixes: Range,
    pub has_empty: bool,
    letters: u128,
}

impl Profile {
    const EMPTY_WORD: Profile =
        Profile { total: [0; 2], prefixes: [0; 2], has_empty: true, letters: 0 };

    pub fn has_letter(self, t: Terminal) -> bool {
        self.letters >> t.index() & 1 == 1
    }

    fn then(self, next: Profile) -> Profile {
        Profile {
            total: sum(self.total, next.total),
            prefixes: match next.letters {
                0 => self.prefixes,
                _ => hull(self.prefixes, sum(self.total, next.prefixes)),
            },
            has_empty: self.has_empty && next.has_empty,
            letters: self.letters | next.letters,
        }
    }

    fn or(self, other: Profile) -> Profile {
        Profile {
            total: hull(self.total, other.total),
            prefixes: hull(self.prefixes, other.prefixes),
            has_empty: self.has_empty || other.has_empty,
            letters: self.letters | other.letters,
        }
    }

    pub(super) fn is_within(self, other: Profile) -> bool {
        self.or(other) == other
    }

    fn widened(self) -> Profile {
        let widened = |[low, high]: Range| {
            [
                if low < -MAX_BOUND { -UNBOUNDED } else { low },
                if high > MAX_BOUND { UNBOUNDED } else { high },
            ]
        };
        Profile { total: widened(self.total), prefixes: widened(self.prefixes), ..self }
    }

    /// `None` if a nonterminal of the phrase has no profile, which means that it derives nothing.
    pub(super) fn of_phrase(
        phrase: impl IntoIterator<Item = Symbol>,
        weights: &[i32],
        profiles: &PerNonterminal<Option<Profile>>,
    ) -> Option<Profile> {
        let mut whole = Profile::EMPTY_WORD;
        for symbol in phrase {
            whole = whole.then(match symbol {
                Symbol::N(n) => profiles[n]?,
                Symbol::T(t) => {
                    let total = [*weights.get(t.index())?; 2];
                    Profile { total, prefixes: [0; 2], has_empty: false, letters: 1 << t.index() }
                }
            });
        }
        Some(whole)
    }
}

/// A fixed point: each production's body is within its head's profile, and so is each word.
pub(super) fn profiles(
    grammar: &Grammar,
    weights: &[i32],
    budget: &mut Budget,
) -> Result<PerNonterminal<Option<Profile>>, Exhausted> {
    let mut profiles = grammar.per_nonterminal(None::<Profile>);
    let mut has_grown = true;
    while std::mem::take(&mut has_grown) {
        budget.spend(3 * grammar.size() + 4 * grammar.id_count())?;
        for (_, production) in grammar.productions() {
            let Some(new) = Profile::of_phrase(production.body.iter().copied(), weights, &profiles)
            else {
                continue;
            };
            let known = &mut profiles[production.head];
            let wider = Some(known.map_or(new, |known| known.or(new)).widened());
            has_grown |= wider != *known;
            *known = wider;
        }
    }
    Ok(profiles)
}
