//! The nearest known word to a mistyped one.

/// Longer words are not compared: the distance is quadratic.
const MAX_LENGTH: usize = 100;

/// Of the ASCII characters, whatever their case; some share a counter.
fn letter_counts(word: &str) -> [u8; 32] {
    let mut counts = [0u8; 32];
    for slot in word.bytes().filter(u8::is_ascii).map(|byte| usize::from(byte % 32)) {
        counts[slot] = counts[slot].saturating_add(1);
    }
    counts
}

/// The first candidate that differs least, if that is little enough for a slip of the fingers.
pub fn nearest<'a>(word: &str, candidates: impl IntoIterator<Item = &'a str>) -> Option<&'a str> {
    let (length, lower) = (word.chars().count(), word.to_lowercase());
    let most = (length / 3).min(3);
    let own = letter_counts(word);
    let distance = |candidate: &str| {
        let comparable = length <= MAX_LENGTH
            && candidate != word
            && candidate.len().abs_diff(word.len()) <= 2 * most
 // An edit changes at most two counts, and this is far cheaper than the distance.
 && own.iter().zip(letter_counts(candidate)).map(|(a, b)| usize::from(a.abs_diff(b))).sum::<usize>() <= 2 * most;
        comparable
            .then(|| strsim::osa_distance(&lower, &candidate.to_lowercase()))
            .filter(|&d| d <= most)
    };
    let scored =
        candidates.into_iter().filter_map(|candidate| Some((distance(candidate)?, candidate)));
    scored.min_by_key(|&(distance, _)| distance).map(|(_, candidate)| candidate)
}

/// A line of help for a word that is not one of `choices`.
pub fn did_you_mean(word: &str, choices: &[&str]) -> String {
    let extended =
        || choices.iter().copied().find(|choice| word.len() > 2 && choice.starts_with(word));
    match nearest(word, choices.iter().copied()).or_else(extended) {
        Some(choice) => format!("did you mean `{choice}`?"),
        None => format!("the choices are `{}`", choices.join("`, `")),
    }
}

/// Whether two words differ only in case, or by a letter or two. Long names that differ in two
/// are more often siblings, such as `VERB_PHRASE_SG` and `VERB_PHRASE_PL`, than mistakes.
pub fn is_slip(a: &str, b: &str) -> bool {
    a.len().max(b.len()) <= MAX_LENGTH
        && strsim::osa_distance(&a.to_lowercase(), &b.to_lowercase())
            <= 1 + usize::from((6..12).contains(&a.len()))
}
