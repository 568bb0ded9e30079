//! The names of rules and tokens within code.

use super::scanner::{is_name_character, is_token_name};
use crate::Span;
use crate::ast::{File, Mention, MentionKind};

/// `$name` refers to a symbol. A token's bare name may be its constant, or may be something else.
pub(super) fn add_mentions(
    text: &str,
    code: &[Span],
    is_wanted: impl Fn(&str) -> bool,
    file: &mut File,
) {
    for &span in code {
        let mut at = span.start;
        while let Some(found) = text[at..span.end].find(is_name_character) {
            let start = at + found;
            at = span.end - text[start..span.end].trim_start_matches(is_name_character).len();
            let word = &text[start..at];
            let kind = match text[..start].ends_with('$') {
                true => MentionKind::Use,
                false if is_token_name(word) => MentionKind::Unsure,
                false => continue,
            };
            if let Some(name) = file.names.get(word).filter(|_| is_wanted(word)) {
                file.mentions.push(Mention { name, span: Span::new(start, at), kind });
            }
        }
    }
}
