//! What the targets share. An input is a file's extension on one line, and then the file.

use sentential_analysis::{Document, Format, Settings};

/// The extension and the text.
pub fn split(input: &[u8]) -> Option<(&str, &str)> {
    str::from_utf8(input).ok()?.split_once('\n')
}

pub fn document(extension: &str, text: &str) -> Document {
    match extension {
        "jff" => Document::parse(text, Format::of_extension("jff").unwrap(), Settings::default()),
        _ => Document::parse(
            text,
            Format::of_extension(extension).unwrap_or(Format::fallback()),
            Settings::default(),
        ),
    }
}
