//! Small pieces of English for messages.

/// `1 rule`, `1,204 rules`.
pub fn counted(count: usize, noun: &str) -> String {
    format!("{} {noun}{}", number(count as u64), if count == 1 { "" } else { "s" })
}

pub fn number(value: u64) -> String {
    let digits = value.to_string();
    if digits.len() <= 3 {
        return digits;
    }
    let groups = digits.as_bytes().rchunks(3).rev().map(|group| String::from_utf8_lossy(group));
    groups.collect::<Vec<_>>().join(",")
}

/// `a, b and c`, or `a, b and 7 more`.
pub fn listed(items: impl IntoIterator<Item = String>, most: usize, conjunction: &str) -> String {
    let mut items = items.into_iter();
    let shown = items.by_ref().take(most).collect();
    listed_with(shown, items.count(), conjunction)
}

/// The same for items of which only the first are spelled out.
pub fn listed_with(mut shown: Vec<String>, more: usize, conjunction: &str) -> String {
    if more > 0 {
        shown.push(format!("{} more", number(more as u64)));
    }
    match shown.split_last() {
        Some((last, front)) if !front.is_empty() => {
            format!("{} {conjunction} {last}", front.join(", "))
        }
        _ => shown.concat(),
    }
}

/// The text with its middle left out, if it is longer than `most` characters.
pub fn shortened(text: &str, most: usize) -> String {
    if text.len() <= most {
        return text.to_owned();
    }
    match (
        text.char_indices().nth(most),
        text.char_indices().nth(most * 2 / 3),
        text.char_indices().nth_back(most / 4),
    ) {
        (Some(_), Some((cut, _)), Some((resume, _))) => {
            format!("{} … {}", text[..cut].trim_end(), text[resume..].trim_start())
        }
        _ => text.to_owned(),
    }
}

/// A piece of the user's text within a message.
pub fn code(text: impl AsRef<str>) -> String {
    match text.as_ref() {
        short if short.len() <= 120 => fenced(short),
        long => fenced(&shortened(long, 120)),
    }
}

/// Between more backticks than it has in a row, as in Markdown, so that its own end nothing.
pub(crate) fn fenced(text: &str) -> String {
    if !text.contains('`') {
        return ["`", text, "`"].concat();
    }
    let longest_run = text.split(|c| c != '`').map(str::len).max().unwrap_or(0);
    let fence = "`".repeat(longest_run + 1);
    format!("{fence} {text} {fence}")
}
