//! Between LSP's positions and byte offsets.

use ropey::Rope;
use sentential_analysis::{Edit, Span};
use tower_lsp_server::ls_types::{Position, Range, TextEdit};

/// What a position's `character` counts.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub enum Unit {
    Utf8,
    #[default]
    Utf16,
}

#[derive(Clone)]
pub struct Text {
    pub rope: Rope,
    pub unit: Unit,
}

impl Text {
    /// The index of the character at a position. One past a line's or the text's end means that end.
    fn char_index(&self, position: Position) -> usize {
        let rope = &self.rope;
        let wanted = position.character as usize;
        let Some(line) = rope.get_line(position.line as usize) else { return rope.len_chars() };
        let content = line.len_chars()
            - line
                .chars_at(line.len_chars())
                .reversed()
                .take_while(|c| matches!(c, '\r' | '\n'))
                .count();
        let column = match self.unit {
            Unit::Utf8 => line.byte_to_char(wanted.min(line.len_bytes())),
            Unit::Utf16 => line.utf16_cu_to_char(wanted.min(line.len_utf16_cu())),
        };
        rope.line_to_char(position.line as usize) + column.min(content)
    }

    pub fn offset(&self, position: Position) -> usize {
        self.rope.char_to_byte(self.char_index(position))
    }

    pub fn span(&self, range: Range) -> Span {
        let start = self.offset(range.start);
        let end = self.offset(range.end);
        Span::new(start.min(end), start.max(end))
    }

    pub fn position(&self, offset: usize) -> Position {
        let rope = &self.rope;
        let line = rope.byte_to_line(offset);
        let column = offset - rope.line_to_byte(line);
        let character = match self.unit {
            Unit::Utf8 => column,
            Unit::Utf16 if column == 0 || rope.len_bytes() == rope.len_chars() => column,
            Unit::Utf16 => {
                rope.char_to_utf16_cu(rope.byte_to_char(offset))
                    - rope.char_to_utf16_cu(rope.line_to_char(line))
            }
        };
        Position::new(line as u32, character as u32)
    }

    pub fn range(&self, span: Span) -> Range {
        let start = self.position(span.start);
        let (chunk, at, ..) = self.rope.chunk_at_byte(span.start);
        // Most spans are a few ASCII characters on one line, and their end needs no search.
        let is_plain = |bytes: &[u8]| bytes.iter().all(|byte| (b' '..=b'~').contains(byte));
        match chunk.as_bytes().get(span.start - at..span.end - at).filter(|bytes| is_plain(bytes)) {
            Some(bytes) => {
                Range::new(start, Position::new(start.line, start.character + bytes.len() as u32))
            }
            None => Range::new(start, self.position(span.end)),
        }
    }

    pub fn edit(&self, edit: Edit) -> TextEdit {
        TextEdit::new(self.range(edit.span), edit.text)
    }

    /// Replaces a range, or the whole text.
    pub fn change(&mut self, range: Option<Range>, new: &str) {
        let Some(range) = range else {
            self.rope = Rope::from_str(new);
            return;
        };
        let a = self.char_index(range.start);
        let b = self.char_index(range.end);
        self.rope.remove(a.min(b)..a.max(b));
        self.rope.insert(a.min(b), new);
    }
}
