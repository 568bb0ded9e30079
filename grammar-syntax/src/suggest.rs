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

/// Known words, ready for many searches.
pub struct Dictionary<'a>(Vec<(&'a str, [u8; 32])>);

impl<'a> Dictionary<'a> {
    pub fn new(words: impl IntoIterator<Item = &'a str>) -> Self {
        Dictionary(words.into_iter().map(|word| (word, letter_counts(word))).collect())
    }

    /// The index of the first word that differs least, if that is little enough for a slip of the fingers.
    pub fn nearest(&self, word: &str) -> Option<usize> {
        let length = word.chars().count();
        let lower = word.to_lowercase();
        let most = (length / 3).min(3);
        let wanted = letter_counts(word);
        // An edit changes at most two counts, and this is far cheaper than the distance.
        let is_comparable = |&(candidate, counts): &(&str, [u8; 32])| {
            let changes =
                || wanted.iter().zip(counts).map(|(a, b)| u32::from(a.abs_diff(b))).sum::<u32>();
            length <= MAX_LENGTH
                && candidate.len().abs_diff(word.len()) <= 2 * most
                && changes() as usize <= 2 * most
                && candidate != word
        };
        let comparable = self.0.iter().enumerate().filter(|(_, entry)| is_comparable(entry));
        let scored =
            comparable.map(|(i, entry)| (strsim::osa_distance(&lower, &entry.0.to_lowercase()), i));
        scored.min().filter(|&(distance, _)| distance <= most).map(|(_, i)| i)
    }
}

/// For one search.
pub fn nearest<'a>(word: &str, candidates: impl IntoIterator<Item = &'a str>) -> Option<&'a str> {
    let dictionary = Dictionary::new(candidates);
    dictionary.nearest(word).map(|i| dictionary.0[i].0)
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
