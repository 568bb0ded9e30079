//! Formatting moves only white space, keeps the grammar, and is done after one go.
#![no_main]

use sentential_analysis as analysis;
use sentential_analysis::Section;
use sentential_fuzz::{document, split};

libfuzzer_sys::fuzz_target!(|input: &[u8]| {
    let Some((extension, text)) = split(input).filter(|input| input.0 != "jff") else { return };
    let before = document(extension, text);
    let Ok(formatted) = analysis::format_file(&before) else { return };
    let formatted = formatted.text();
    let after = document(extension, formatted);
    // The reader takes the zero-width space and the byte order mark for spaces too.
    let ink = |text: &str| {
        text.replace(|c: char| c.is_whitespace() || "\u{200b}\u{feff}".contains(c), "")
    };
    assert_eq!(ink(formatted), ink(text));
    assert_eq!(
        analysis::info_json(&after, &[Section::Grammar]),
        analysis::info_json(&before, &[Section::Grammar])
    );
    assert!(analysis::format_file(&after).is_ok_and(|again| again.text() == formatted));
});
