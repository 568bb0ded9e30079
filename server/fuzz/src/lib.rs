//! What the targets share. An input is a file's extension on one line, and then the file; but the
//! target for one reader takes the file alone.

use sentential_analysis as analysis;
use sentential_analysis::{Change, Document, Format, Settings, Stage};

/// The extension and the text.
pub fn split(input: &[u8]) -> Option<(&str, &str)> {
    str::from_utf8(input).ok()?.split_once('\n')
}

pub fn document(extension: &str, text: &str) -> Document {
    let format = Format::of_extension(extension).unwrap_or(Format::fallback());
    Document::parse(text, format, Settings::default())
}

/// Any text is read or gets a message, and every position and fix lies within it.
pub fn check_reading(extension: &str, text: &str) {
    let document = document(extension, text);
    let text = document.text();
    let diagnostics = analysis::find_diagnostics(&document, Stage::Quick);
    assert!(document.has_rules() || !diagnostics.is_empty());
    for found in &diagnostics {
        let mut spans = found.related.iter().map(|related| related.0).chain([found.span]);
        assert!(spans.all(|span| text.get(span.range()).is_some()), "{found:?}");
    }
    // Each fix is applied in order to verify it, which would fail on a span outside the text.
    let fixable = diagnostics.iter().find(|found| !found.fixes.is_empty());
    for action in fixable
        .map_or(Vec::new(), |found| analysis::list_actions(&document, found.span, &diagnostics))
    {
        if let Change::Correction(edits) = action.change {
            assert!(edits.iter().all(|edit| text.get(edit.span.range()).is_some()));
        }
    }
    let colours = analysis::colours_of(&document);
    assert!(colours.windows(2).all(|pair| pair[0].0.end <= pair[1].0.start));
    let at = text.floor_char_boundary(text.len() * 2 / 3);
    assert!(
        analysis::hover_at(&document, at)
            .is_none_or(|hover| text.get(hover.span.range()).is_some())
    );
    assert!(analysis::completions_at(&document, at).0.touches(at));
    assert!(
        analysis::outline_of(&document)
            .iter()
            .all(|definition| text.get(definition.span.range()).is_some())
    );
}
