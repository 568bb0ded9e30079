//! Between byte offsets and a browser's, which count UTF-16 units.

use sentential_analysis::{Edit, Span};
use serde_json::{Value, json};

/// Both offsets of the start of the text, and of the end of each character that is not ASCII.
pub struct Offsets {
    marks: Vec<(usize, usize)>,
    length: usize,
}

impl Offsets {
    pub fn of(text: &str) -> Offsets {
        let mut marks = vec![(0, 0)];
        let mut units = 0;
        for (start, c) in text.char_indices() {
            units += c.len_utf16();
            if !c.is_ascii() {
                marks.push((start + c.len_utf8(), units));
            }
        }
        Offsets { marks, length: text.len() }
    }

    pub fn units(&self, offset: usize) -> usize {
        let offset = offset.min(self.length);
        let (bytes, units) = self.marks[self.marks.partition_point(|mark| mark.0 <= offset) - 1];
        units + (offset - bytes)
    }

    /// An offset inside a character means its start.
    pub fn bytes(&self, text: &str, offset: usize) -> usize {
        let (bytes, units) = self.marks[self.marks.partition_point(|mark| mark.1 <= offset) - 1];
        text.floor_char_boundary(bytes.saturating_add(offset - units))
    }

    pub fn range(&self, span: Span) -> Value {
        json!({ "from": self.units(span.start), "to": self.units(span.end) })
    }

    pub fn changes(&self, edits: &[Edit]) -> Value {
        let change = |Edit { span, text }: &Edit| json!({ "from": self.units(span.start), "to": self.units(span.end), "insert": text });
        edits.iter().map(change).collect()
    }
}

#[test]
fn offsets_agree_with_counting() {
    let text = "aε→b😀😀c\né";
    let offsets = Offsets::of(text);
    for offset in (0..=text.len()).filter(|&offset| text.is_char_boundary(offset)) {
        let units = text[..offset].encode_utf16().count();
        assert_eq!((offsets.units(offset), offsets.bytes(text, units)), (units, offset));
    }
    assert_eq!((offsets.bytes(text, 5), offsets.bytes(text, usize::MAX)), (7, text.len()));
}
