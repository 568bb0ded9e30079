//! An edited document equals a fresh one. `«…»` marks what the edit adds, and `‹…›` what it deletes.
#![no_main]

use std::sync::Arc;

use sentential_analysis as analysis;
use sentential_analysis::Stage;
use sentential_analysis::{Cancel, Document, Format, Section, Settings};
use sentential_fuzz::split;

fn without(text: &str, open: char, close: char) -> String {
    let cut = text
        .split_once(open)
        .and_then(|(front, rest)| Some([front, rest.split_once(close)?.1].concat()));
    cut.as_deref().unwrap_or(text).replace(['«', '»', '‹', '›'], "")
}

libfuzzer_sys::fuzz_target!(|input: &[u8]| {
    let Some((extension, text)) = split(input) else { return };
    let format = Format::of_extension(extension).unwrap_or(Format::fallback());
    let read = |text, mut earlier| {
        Arc::new(Document::edited(
            text,
            format,
            Settings::default(),
            Cancel::default(),
            &mut earlier,
        ))
    };
    let all_about = |document: &Document| {
        (
            analysis::find_diagnostics(document, Stage::Quick),
            analysis::colours_of(document),
            analysis::info_json(document, &[Section::Grammar]),
        )
    };
    let before = read(without(text, '«', '»'), None);
    let after = without(text, '‹', '›');
    // Only facts that were asked for are handed on.
    all_about(&before);
    assert_eq!(all_about(&read(after.clone(), Some(before))), all_about(&read(after, None)));
});
