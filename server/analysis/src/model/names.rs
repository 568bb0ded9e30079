//! Plain words, for the names in new files and generated code.

use rustc_hash::{FxHashMap, FxHashSet};

const PUNCTUATION: &str = "+plus -minus *star /slash (lparen )rparen [lbracket ]rbracket {lbrace }rbrace ,comma ;semi :colon .dot \
    =eq <lt >gt !bang ?question &amp |bar ^caret %percent #hash $dollar @at ~tilde \\backslash \"dquote 'quote `backtick _underscore";

/// Distinct plain words for these names, none of them in `reserved`.
pub(crate) fn distinct_words<'a>(
    names: impl IntoIterator<Item = &'a String>,
    reserved: impl IntoIterator<Item = String>,
) -> Vec<String> {
    let (mut taken, mut counts): (FxHashSet<String>, FxHashMap<String, usize>) =
        (reserved.into_iter().collect(), FxHashMap::default());
    let word = |name: &String| {
        let stem = name.replace(|c: char| !c.is_alphanumeric() && c != '\'', "_");
        let stem = if stem.starts_with(|c: char| c.is_alphabetic() && !"εϵλΛ".contains(c)) {
            stem
        } else {
            format!("N{stem}")
        };
        let count = counts.entry(stem.clone()).or_insert(1);
        let mut word = stem.clone();
        while !taken.insert(word.clone()) {
            *count += 1;
            word = format!("{stem}_{count}");
        }
        word
    };
    names.into_iter().map(word).collect()
}

/// A terminal as a word that can stand in a name.
pub(crate) fn word_for(text: &str) -> String {
    let word = |c: char| {
        PUNCTUATION.split(' ').find_map(|entry| entry.strip_prefix(c)).unwrap_or(if c == ' ' {
            "space"
        } else {
            "?"
        })
    };
    match text.contains(char::is_alphanumeric) {
        true => text
            .split(|c: char| !c.is_alphanumeric())
            .filter(|part| !part.is_empty())
            .collect::<Vec<_>>()
            .join("_"),
        false => text.chars().map(word).collect::<Vec<_>>().join("_"),
    }
}
