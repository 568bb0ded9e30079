//! Plain words, for the names in new files and generated code.

use rustc_hash::{FxHashMap, FxHashSet};

const PUNCTUATION: &str = "+plus -minus *star /slash (lparen )rparen [lbracket ]rbracket {lbrace }rbrace ,comma ;semi :colon .dot \
    =eq <lt >gt !bang ?question &amp |bar ^caret %percent #hash $dollar @at ~tilde \\backslash \"dquote 'quote `backtick _underscore";

/// Distinct plain words for these names, none of them in `reserved`.
pub fn distinct_words<'a>(
    names: impl IntoIterator<Item = &'a String>,
    reserved: impl IntoIterator<Item = String>,
) -> Vec<String> {
    let mut taken: FxHashSet<String> = reserved.into_iter().collect();
    let mut counts: FxHashMap<String, usize> = FxHashMap::default();
    let mut words = Vec::new();
    for name in names {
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
        words.push(word);
    }
    words
}

/// A terminal as a word that can stand in a name.
pub fn word_for(text: &str) -> String {
    let word = |c: char| {
        PUNCTUATION.split(' ').find_map(|entry| entry.strip_prefix(c)).unwrap_or(if c == ' ' {
            "space"
        } else {
            "?"
        })
    };
    if text.contains(char::is_alphanumeric) {
        text.split(|c: char| !c.is_alphanumeric())
            .filter(|part| !part.is_empty())
            .collect::<Vec<_>>()
            .join("_")
    } else {
        text.chars().map(word).collect::<Vec<_>>().join("_")
    }
}
