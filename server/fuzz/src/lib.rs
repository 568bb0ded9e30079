//! What the targets share. An input is a file's extension on one line, and then the file.

use sentential_analysis::{Dialect, Document, Settings};

/// The extension and the text.
pub fn split(input: &[u8]) -> Option<(&str, &str)> {
    str::from_utf8(input).ok()?.split_once('\n')
}

pub fn document(extension: &str, text: &str) -> Document {
    match extension {
        "jff" => Document::of_jflap(text, Settings::default()),
        _ => Document::parse(
            text,
            Dialect::of_extension(extension).unwrap_or_default(),
            Settings::default(),
        ),
    }
}
