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
    // Each is the variable's first piece, and its stretch of the word.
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
        if let Some(length) = step {
            piece += 1;
            at += length;
            continue;
        }
        // Back to the last variable that can take one more letter.
        while choices
            .last()
            .is_some_and(|(_, stretch)| !word.get(stretch.end).is_some_and(&allowed))
        {
            choices.pop();
        }
        let Some((place, stretch)) = choices.last_mut() else { return Ok(None) };
        stretch.end += 1;
        piece = *place + 1;
        at = stretch.end;
    }
}
