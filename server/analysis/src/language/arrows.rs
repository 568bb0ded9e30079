//! Cuts the text of a derivation at its arrows.

/// The first group of which the text has an arrow is used, so that `->` can be a terminal.
const ARROWS: [&[&str]; 3] = [
    &["⇒", "⟹"],
    &["\\Rightarrow", "\\implies", "==>", "=>"],
    &["\\rightarrow", "\\to", "-->", "->", "→"],
];
const SIDES: [&str; 6] = ["_{lm}", "_{rm}", "_lm", "_rm", "lm ", "rm "];
const SURE_STARS: [&str; 6] = ["^{*}", "^{+}", "^*", "^+", "∗ ", "⁺"];

pub(super) struct Written<'a> {
    pub text: &'a str,
    /// The arrow before it stands for any number of steps.
    pub is_many: bool,
}

fn after_one_of<'a>(text: &'a str, prefixes: &[&str]) -> Option<&'a str> {
    prefixes.iter().find_map(|prefix| text.strip_prefix(prefix))
}

/// With `has_star`, a `*` or `+` that touches the next phrase is its first terminal.
pub(super) fn split_at_arrows(text: &str, has_star: bool) -> Vec<Written<'_>> {
    let is_used = |arrows: &&[&str]| arrows.iter().any(|arrow| text.contains(arrow));
    let arrows = ARROWS.into_iter().find(is_used).unwrap_or_default();
    let stars: &[&str] = if has_star { &["* ", "+ "] } else { &["*", "+"] };
    let mut phrases = Vec::new();
    let mut is_many = false;
    let mut start = 0;
    for (at, _) in text.char_indices() {
        let Some(mut rest) = after_one_of(&text[at..], arrows).filter(|_| at >= start) else {
            continue;
        };
        if ['"', '\''].iter().any(|&quote| text[..at].ends_with(quote) && rest.starts_with(quote)) {
            continue;
        }
        phrases.push(Written { text: text[start..at].trim(), is_many });
        rest = after_one_of(rest, &SIDES).unwrap_or(rest);
        let starred = after_one_of(rest, &SURE_STARS).or(after_one_of(rest, stars));
        is_many = starred.is_some();
        start = text.len() - starred.unwrap_or(rest).len();
    }
    phrases.push(Written { text: text[start..].trim(), is_many });
    phrases
}
