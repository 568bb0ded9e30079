//! Puts the parts together.

use super::flat::Flat;
use super::{digits, parikh};
use crate::finite::Dfa;
use crate::{Budget, Exhausted, Grammar, Terminal};

/// For two reduced grammars. `None` if they are not seen to be bounded. Otherwise, for each, a
/// sentence that only it has, unless the other has all of its own.
pub fn difference(
    pair: [&Grammar; 2],
    budget: &mut Budget,
) -> Result<Option<[Option<Vec<Terminal>>; 2]>, Exhausted> {
    let Some(flat) = Flat::around(pair, budget)? else { return Ok(None) };
    let mut automata: Vec<Dfa> = Vec::new();
    for grammar in pair {
        let (runs, vectors) = flat.runs(grammar, budget)?;
        let image = parikh::image(&runs, &vectors, flat.dimensions(), budget)?;
        automata.push(digits::automaton(&image, budget)?);
    }
    let mut sentences = [None, None];
    for (side, sentence) in sentences.iter_mut().enumerate() {
        let only = automata[side].product(&automata[1 - side], |a, b| a && !b, budget)?;
        if let Some(word) = only.shortest(true) {
            let counts = digits::vector(&word, flat.dimensions());
            *sentence = Some(counts.and_then(|counts| flat.word(counts)).ok_or(Exhausted)?);
        }
    }
    Ok(Some(sentences))
}
