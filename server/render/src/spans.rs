//! A line of a page, as spans of words and of code.

use std::fmt;

use crate::prose::fenced;

#[derive(Clone, Debug, PartialEq, Eq)]
pub enum Inline {
    Words(String),
    /// Symbols of the user's. A backtick in here is a character like any other.
    Code(String),
}

#[derive(Clone, Debug, Default, PartialEq, Eq)]
pub struct Spans(pub Vec<Inline>);

impl Spans {
    /// Each span in a medium, which has one way to write words and one to write code.
    pub(crate) fn render(&self, words: fn(&str) -> String, code: fn(&str) -> String) -> String {
        let one = |span: &Inline| match span {
            Inline::Words(text) => words(text),
            Inline::Code(text) => code(text),
        };
        self.0.iter().map(one).collect()
    }
}

/// A message is also printed as it is, so its code stands in backticks. This is the one place
/// where those are read.
impl<T: AsRef<str>> From<T> for Spans {
    fn from(message: T) -> Spans {
        let message = message.as_ref();
        let mut spans = Vec::new();
        let mut words_start = 0;
        let mut at = 0;
        while let Some(start) = message[at..].find('`').map(|index| at + index) {
            let is_in_word = message[words_start..start].ends_with(char::is_alphanumeric);
            let found = if is_in_word { None } else { leading_code(&message[start..]) };
            let Some((code, length)) = found else {
                at = start + 1;
                continue;
            };
            if words_start < start {
                spans.push(Inline::Words(message[words_start..start].to_owned()));
            }
            spans.push(Inline::Code(code.to_owned()));
            at = start + length;
            words_start = at;
        }
        if words_start < message.len() {
            spans.push(Inline::Words(message[words_start..].to_owned()));
        }
        Spans(spans)
    }
}

/// The code that the text begins with, and its length with its backticks.
fn leading_code(text: &str) -> Option<(&str, usize)> {
    let inside = text.trim_start_matches('`');
    let fence = &text[..text.len() - inside.len()];
    if fence.len() > 1
        && let Some(padded) = inside.strip_prefix(' ')
        && let Some((code, _)) = padded.split_once(&format!(" {fence}"))
        && fenced(code).len() == code.len() + 2 * fence.len() + 2
    {
        return Some((code, code.len() + 2 * fence.len() + 2));
    }
    // A reader's message quotes a name such as E` without a fence, so the last of a run closes.
    let after_first = 1 + text[1..].find('`')?;
    let end = text.len() - text[after_first..].trim_start_matches('`').len();
    Some((&text[1..end - 1], end)).filter(|(code, _)| !code.is_empty())
}

impl fmt::Display for Spans {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(&self.render(str::to_owned, fenced))
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::prose::code;

    #[test]
    fn any_code_comes_back_from_a_message() {
        let mut rng = fastrand::Rng::with_seed(0);
        let mut text = || -> String {
            (0..rng.u8(1..8)).map(|_| ['`', '`', ' ', 'a', '"'][rng.usize(..5)]).collect()
        };
        for _ in 0..5000 {
            let (one, other) = (text(), text());
            let message = format!("{} and {}.", code(&one), code(&other));
            let words = |text: &str| Inline::Words(text.to_owned());
            let spans = Spans::from(&message);
            assert_eq!(
                spans.0,
                [Inline::Code(one), words(" and "), Inline::Code(other), words(".")]
            );
            assert_eq!(spans.to_string(), message);
        }
    }

    #[test]
    fn a_backtick_without_a_fence_stays_text() {
        let marked = |text| Spans::from(text).render(str::to_owned, |code| format!("[{code}]"));
        assert_eq!(marked("`E`` or ``` in it`s `a`"), "[E`] or [`] in it`s [a]");
        assert_eq!(marked("a lone `"), "a lone `");
    }
}
