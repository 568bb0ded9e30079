//! A few short words of each nonterminal, as unlike one another as its rules make them.

use crate::shortest::Shortest;
use crate::{Budget, Exhausted, Grammar, PerNonterminal, Symbol, Terminal};

/// Beside one for each alternative.
const MAX_MORE: usize = 8;
const ROUNDS: usize = 3;
const MAX_LENGTH: usize = 300;

/// For each nonterminal, a shortest word comes first.
pub(super) struct Samples(PerNonterminal<Vec<Vec<Terminal>>>);

impl Samples {
    /// For a grammar in which every production derives a word.
    pub fn new(grammar: &Grammar, budget: &mut Budget) -> Result<Samples, Exhausted> {
        let shortest = Shortest::new(grammar);
        let mut samples = Samples(grammar.per_nonterminal(Vec::new()));
        for (_, production) in grammar.productions() {
            let length = shortest.of_phrase(&production.body).length;
            let word =
                (length <= MAX_LENGTH as u64).then(|| shortest.sentence(grammar, &production.body));
            budget.spend(40 + length.min(1000) as usize)?;
            samples.0[production.head].push(word.flatten().ok_or(Exhausted)?);
        }
        for words in &mut samples.0.0 {
            words.sort_by(|a, b| (a.len(), a).cmp(&(b.len(), b)));
            words.dedup();
        }
        let own: Vec<usize> = samples.0.0.iter().map(Vec::len).collect();
        for _ in 0..ROUNDS {
            for n in grammar.nonterminals() {
                let mut more = Vec::new();
                for body in grammar.bodies(n) {
                    more.extend((0..).map_while(|index| samples.of_phrase(body, index)));
                }
                budget.spend(more.iter().map(|word| 30 + 2 * word.len()).sum())?;
                samples.0[n].truncate(own[n.index()]);
                more.retain(|word| word.len() <= MAX_LENGTH && !samples.0[n].contains(word));
                more.sort_by(|a, b| (a.len(), a).cmp(&(b.len(), b)));
                more.dedup();
                // The shortest, and an even choice of those that come next.
                let later = more.split_off(more.len().min(MAX_MORE / 2));
                let stride = later.len().div_ceil(MAX_MORE).max(1);
                more.extend(later.into_iter().step_by(stride).take(MAX_MORE / 2));
                samples.0[n].extend(more);
            }
        }
        Ok(samples)
    }

    fn count(&self, symbol: Symbol) -> usize {
        symbol.nonterminal().map_or(1, |n| self.0[n].len())
    }

    /// The first is a shortest word. The next ones change one symbol's word at a time, and the last few all.
    pub fn of_phrase(&self, phrase: &[Symbol], index: usize) -> Option<Vec<Terminal>> {
        const MIXED: usize = 6;
        let varying = phrase.iter().filter(|&&symbol| self.count(symbol) > 1).count();
        // A long phrase is soon cut into short ones, which are tried on more words.
        let most = if varying > 3 { 4 } else { usize::MAX };
        let others = |&symbol: &Symbol| self.count(symbol).min(most).saturating_sub(1);
        let single: usize = phrase.iter().map(others).sum();
        if index > single + if varying > 1 { MIXED } else { 0 } {
            return None;
        }
        let mut rng = fastrand::Rng::with_seed(index as u64);
        let mut word = Vec::new();
        let mut before = 0;
        for symbol in phrase {
            let choice = match index {
                _ if index > single => rng.u32(..self.count(*symbol).clamp(1, 4) as u32) as usize,
                _ if (before + 1..=before + others(symbol)).contains(&index) => index - before,
                _ => 0,
            };
            before += others(symbol);
            match *symbol {
                Symbol::T(t) => word.push(t),
                Symbol::N(n) => word.extend(self.0[n].get(choice)?),
            }
        }
        Some(word)
    }
}
