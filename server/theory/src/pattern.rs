//! Pattern languages of the erasing kind: each variable stands, throughout, for one string.

use crate::{Budget, Exhausted};

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Piece<T> {
    Letter(T),
    Variable(usize),
}

/// For each variable, the stretch of the word that it stands for, if the word fits the pattern.
/// The question is NP-complete, so this backtracks over the variables' lengths.
pub fn substitution<T: PartialEq>(
    pattern: &[Piece<T>],
    word: &[T],
    allowed: impl Fn(&T) -> bool,
    budget: &mut Budget,
) -> Result<Option<Vec<std::ops::Range<usize>>>, Exhausted> {
    // The variables are numbered by first use, so the choices made so far are a stack.
    let mut choices: Vec<(usize, std::ops::Range<usize>)> = Vec::new();
    let mut piece = 0;
    let mut at = 0;
    loop {
        budget.spend(2)?;
        let step = match pattern.get(piece) {
            None if at == word.len() => {
                return Ok(Some(choices.into_iter().map(|(_, stretch)| stretch).collect()));
            }
            None => None,
            Some(Piece::Letter(letter)) => (word.get(at) == Some(letter)).then_some(1),
            Some(&Piece::Variable(number)) => {
                if number == choices.len() {
                    choices.push((piece, at..at));
                }
                let value = &word[choices[number].1.clone()];
                budget.spend(value.len() / 8)?;
                word[at..].starts_with(value).then_some(value.len())
            }
        };
        (piece, at) = match step {
            Some(length) => (piece + 1, at + length),
            None => {
                while choices
                    .pop_if(|(_, stretch)| !word.get(stretch.end).is_some_and(&allowed))
                    .is_some()
                {}
                let Some((place, stretch)) = choices.last_mut() else { return Ok(None) };
                stretch.end += 1;
                (*place + 1, stretch.end)
            }
        };
    }
}
