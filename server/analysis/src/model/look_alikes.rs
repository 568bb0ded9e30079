//! The signs and letters that a PDF has in the place of those on a keyboard.

use super::alphabet::Letter;

/// The character that is typed for it.
fn typed(c: char) -> char {
    let letter = |offset: u32| {
        let index = (offset % 52) as u8;
        char::from(if index < 26 { b'A' + index } else { b'a' + index - 26 })
    };
    match c {
        '−' | '–' | '‐' | '‑' => '-',
        '∗' | '⋆' => '*',
        '∕' | '⁄' => '/',
        '∼' => '~',
        'ℎ' => 'h',
        '\u{1d400}'..='\u{1d6a3}' => letter(u32::from(c) - 0x1d400),
        _ => c,
    }
}

/// The character of the letters that looks like this one, if they lack the very one.
fn look_alike(c: char, letters: &[Letter]) -> Option<char> {
    let own = || letters.iter().flat_map(|letter| letter.text.chars());
    if own().any(|other| other == c) {
        return None;
    }
    own().find(|&other| typed(other) == typed(c))
}

/// The text in the characters of these letters, and the first that was replaced with what replaced it.
pub(crate) fn respelled(text: &str, letters: &[Letter]) -> Option<(String, [char; 2])> {
    let mut known = rustc_hash::FxHashMap::default();
    let mut first = None;
    let mut result = String::new();
    for c in text.chars() {
        let other = *known.entry(c).or_insert_with(|| look_alike(c, letters));
        first = first.or(other.map(|other| [c, other]));
        result.push(other.unwrap_or(c));
    }
    Some((result, first?))
}
