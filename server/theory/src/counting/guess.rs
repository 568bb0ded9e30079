//! Looks for weights under which some nonterminals are complete.

use super::facts::Counting;
use super::profile::{MAX_TERMINALS, Profile, UNBOUNDED, is_within, profiles};
use crate::{Budget, Exhausted, Grammar, Nonterminal, Terminal, TerminalSet};

/// About the most weightings that are tried, and the most words on which a nonterminal is.
const MAX_WEIGHTINGS: usize = 800;
const MAX_WORDS: usize = 150;

/// The facts with the most complete nonterminals among the `wanted`, if any has bounds. `derives`
/// tells whether a nonterminal has a word.
pub fn guess(
    grammar: &Grammar,
    wanted: &[Nonterminal],
    mut derives: impl FnMut(Nonterminal, &[Terminal], &mut Budget) -> Result<bool, Exhausted>,
    budget: &mut Budget,
) -> Result<Option<Counting>, Exhausted> {
    let mut best: Option<(usize, Counting)> = None;
    let mirror_image = grammar.reversed();
    for weights in weightings(grammar) {
        for (is_mirrored, grammar) in [(false, grammar), (true, &mirror_image)] {
            let profiles = profiles(grammar, &weights, budget)?;
            let complete = grammar.per_nonterminal(false);
            let mut counting =
                Counting { weights: weights.clone(), is_mirrored, profiles, complete };
            for &n in wanted {
                let mut has = |word: &[Terminal], budget: &mut Budget| match is_mirrored {
                    true => derives(n, &word.iter().rev().copied().collect::<Vec<_>>(), budget),
                    false => derives(n, word, budget),
                };
                if let Some(profile) = counting.profiles[n] {
                    counting.complete[n] = seems_complete(profile, &weights, &mut has, budget)?;
                }
            }
            let to_beat = best.as_ref().map_or(0, |best| best.0);
            if merit(&counting, grammar) > to_beat {
                keep_the_proved(&mut counting, grammar, budget)?;
            }
            if merit(&counting, grammar) > to_beat {
                if counting.complete[grammar.start()] {
                    return Ok(Some(counting));
                }
                best = Some((merit(&counting, grammar), counting));
            }
        }
    }
    Ok(best.map(|best| best.1))
}

/// The number of complete nonterminals whose words go up and down, and end within some bound.
fn merit(counting: &Counting, grammar: &Grammar) -> usize {
    let counts = |profile: Profile| {
        let weights =
            || (0..counting.weights.len()).filter(|&t| profile.has_letter(Terminal::new(t)));
        let has = |sign: i32| weights().any(|t| counting.weights[t].signum() == sign);
        has(1) && has(-1) && profile.total != [-UNBOUNDED, UNBOUNDED]
    };
    grammar
        .nonterminals()
        .filter(|&n| counting.complete[n] && counting.profiles[n].is_some_and(counts))
        .count()
}

/// Small weights first. The first that is not 0 is positive, and some other is negative.
fn weightings(grammar: &Grammar) -> Vec<Vec<i32>> {
    let symbols = grammar.productions().flat_map(|(_, production)| &production.body);
    let used: TerminalSet = symbols.filter_map(|symbol| symbol.terminal()).map(Some).collect();
    let number = |most: usize| (2 * most + 1).saturating_pow(used.len() as u32);
    let most = (1..=4).rev().find(|&most| number(most) <= MAX_WEIGHTINGS);
    let Some(most) = most.filter(|_| grammar.terminal_count() <= MAX_TERMINALS) else {
        return Vec::new();
    };
    let weighting = |index: usize| -> Vec<i32> {
        let mut weights = vec![0; grammar.terminal_count()];
        for (t, place) in used.iter().flatten().zip(0..) {
            weights[t.index()] =
                (index / (2 * most + 1).pow(place) % (2 * most + 1)) as i32 - most as i32;
        }
        weights
    };
    let mut all: Vec<Vec<i32>> = (0..number(most)).map(weighting).collect();
    all.retain(|weights| {
        weights.iter().find(|&&weight| weight != 0) > Some(&0)
            && weights.iter().any(|&weight| weight < 0)
            && [2, 3].iter().all(|divisor| weights.iter().any(|weight| weight % divisor != 0))
    });
    all.sort_by_key(|weights| weights.iter().map(|weight| weight.abs()).sum::<i32>());
    all
}

/// Tries the shortest words of the profile.
fn seems_complete(
    profile: Profile,
    weights: &[i32],
    has: &mut impl FnMut(&[Terminal], &mut Budget) -> Result<bool, Exhausted>,
    budget: &mut Budget,
) -> Result<bool, Exhausted> {
    let mut words = vec![(Vec::new(), 0)];
    let mut next = 0;
    while let Some((word, height)) = words.get(next).cloned().filter(|_| words.len() < MAX_WORDS) {
        next += 1;
        for t in (0..weights.len()).map(Terminal::new).filter(|&t| profile.has_letter(t)) {
            budget.spend(20)?;
            let (longer, height) = ([&word[..], &[t]].concat(), height + weights[t.index()]);
            if is_within([height; 2], profile.total) && !has(&longer, budget)? {
                return Ok(false);
            }
            if is_within([height; 2], profile.prefixes) && longer.len() < 10 {
                words.push((longer, height));
            }
        }
    }
    Ok(true)
}

fn keep_the_proved(
    counting: &mut Counting,
    grammar: &Grammar,
    budget: &mut Budget,
) -> Result<(), Exhausted> {
    let mut has_shrunk = true;
    while std::mem::take(&mut has_shrunk) {
        for n in grammar.nonterminals() {
            if counting.complete[n] && !counting.cover().is_complete(grammar, n, budget)? {
                counting.complete[n] = false;
                has_shrunk = true;
            }
        }
    }
    Ok(())
}
