//! Random texts of a grammar with a lexer.

use rustc_hash::FxHashSet;
use sentential_theory::generate::Generator;
use sentential_theory::{Budget, Exhausted};

use crate::model::grammar::view::ContextFree;
use crate::model::tokeniser::{Sentence, Spaces};

/// The steps that a sentence costs, for each of its terminals and once, whether or not it has a text.
const STEPS_PER_TERMINAL: usize = 200;
const STEPS_PER_SENTENCE: usize = 150;
const STEPS_PER_FAILURE: usize = 200_000;

/// A short text, such as the empty one, comes up again and again. So many are drawn anew.
const MAX_REPEATS: usize = 1_000;

/// At most `count` texts, each with its tokens' own texts.
pub(super) fn random_texts(
    cf: ContextFree,
    count: usize,
    seed: u64,
    budget: &mut Budget,
) -> Result<Vec<(String, Vec<String>)>, Exhausted> {
    let filtered = cf.filtered()?;
    let whole = cf.without_idle_tokens(filtered.map_or(cf.reduced(), |filtered| &filtered.grammar));
    let sure = cf.sure_part(&whole, filtered);
    let grammar = if sure.size() > 0 { sure } else { whole };
    let mut generator = Generator::new(&grammar, seed);
    let mut texts = Vec::new();
    let (mut seen, mut repeats) = (FxHashSet::default(), 0);
    while texts.len() < count && grammar.size() > 0 && budget.spend(STEPS_PER_SENTENCE).is_ok() {
        let sentence = generator.any().map(|tree| tree.sentence());
        let text = sentence.and_then(|sentence| match cf.modal() {
            Some(modal) => modal.spell(&sentence, Some(generator.below(1 << 30) as u64)),
            None => cf.text_for(&sentence),
        });
        let Some(text) = text else {
            _ = budget.spend(STEPS_PER_FAILURE);
            continue;
        };
        if !seen.insert(text.clone()) && repeats < MAX_REPEATS {
            repeats += 1;
            continue;
        }
        let tokens = cf.read(&Sentence::exact(&text, Spaces::Count))?;
        _ = budget.spend(STEPS_PER_TERMINAL * tokens.terminals.len());
        let words = (0..tokens.terminals.len())
            .map(|index| tokens.text_at(index, &text).to_owned())
            .collect();
        texts.push((text, words));
    }
    Ok(texts)
}
