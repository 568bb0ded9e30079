//! Byte ranges, and edits to them.

use std::ops::Range;

#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub struct Span {
    pub start: usize,
    pub end: usize,
}

impl Span {
    pub fn new(start: usize, end: usize) -> Span {
        Span { start, end }
    }

    pub fn at(offset: usize) -> Span {
        Span::new(offset, offset)
    }

    pub fn to(self, last: Span) -> Span {
        Span::new(self.start, last.end)
    }

    /// The span as it lies once the place `from`, at or before it, has moved to `to`.
    pub(crate) fn moved(self, from: usize, to: usize) -> Span {
        Span::new(self.start - from + to, self.end - from + to)
    }

    pub fn range(self) -> Range<usize> {
        self.start..self.end
    }

    #[inline]
    pub fn of(self, text: &str) -> &str {
        &text[self.range()]
    }

    pub fn is_empty(self) -> bool {
        self.start == self.end
    }

    /// Whether a cursor here is in or beside the span.
    pub fn touches(self, offset: usize) -> bool {
        self.start <= offset && offset <= self.end
    }

    pub fn meets(self, other: Span) -> bool {
        self.start <= other.end && other.start <= self.end
    }

    pub fn covers(self, other: Span) -> bool {
        self.start <= other.start && other.end <= self.end
    }

    /// The whole lines that the span lies on, without the last line end.
    pub fn lines(self, text: &str) -> Span {
        let start = text[..self.start].rfind(['\r', '\n']).map_or(0, |i| i + 1);
        Span::new(start, text[self.end..].find(['\r', '\n']).map_or(text.len(), |i| self.end + i))
    }

    /// The span with the line end that follows it, if one does.
    pub fn with_line_end(self, text: &str) -> Span {
        let length = match text.as_bytes()[self.end..] {
            [b'\r', b'\n', ..] => 2,
            [b'\r' | b'\n', ..] => 1,
            _ => 0,
        };
        Span::new(self.start, self.end + length)
    }
}

/// The first line end of the text.
pub fn line_end_of(text: &str) -> &'static str {
    match text.find(['\r', '\n']).map(|i| &text[i..]) {
        Some(rest) if rest.starts_with("\r\n") => "\r\n",
        Some(rest) if rest.starts_with('\r') => "\r",
        _ => "\n",
    }
}

#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Edit {
    pub span: Span,
    pub text: String,
}

impl Edit {
    pub fn new(span: Span, text: impl Into<String>) -> Edit {
        Edit { span, text: text.into() }
    }

    /// The one edit that turns `old` into `new` and leaves their common ends alone.
    pub fn between(old: &str, new: &str) -> Edit {
        let (was, is) = Edit::differing(old, new);
        Edit::new(was, is.of(new))
    }

    /// What is left of each text without their common ends.
    pub(crate) fn differing(old: &str, new: &str) -> (Span, Span) {
        // Whole blocks are compared first, which is many times faster.
        const BLOCK: usize = 256;
        let a = old.as_bytes();
        let b = new.as_bytes();
        let splits = |text: &str, i: usize| {
            !text.is_char_boundary(i) || (text[..i].ends_with('\r') && text[i..].starts_with('\n'))
        };
        let mut front = BLOCK * common(a.chunks_exact(BLOCK), b.chunks_exact(BLOCK));
        front += common(a[front..].iter(), b[front..].iter());
        while splits(old, front) || splits(new, front) {
            front -= 1;
        }
        let a = &a[front..];
        let b = &b[front..];
        let mut back = BLOCK * common(a.rchunks_exact(BLOCK), b.rchunks_exact(BLOCK));
        back += common(a.iter().rev().skip(back), b.iter().rev().skip(back));
        while splits(old, old.len() - back) || splits(new, new.len() - back) {
            back -= 1;
        }
        (Span::new(front, old.len() - back), Span::new(front, new.len() - back))
    }
}

fn common<T: PartialEq>(a: impl Iterator<Item = T>, b: impl Iterator<Item = T>) -> usize {
    a.zip(b).take_while(|(a, b)| a == b).count()
}

/// Applies edits in text order. Those at one place keep their order; one that overlaps an earlier
/// one is left out.
pub fn apply_edits(text: &str, edits: &[Edit]) -> String {
    let mut sorted: Vec<&Edit> = edits.iter().collect();
    sorted.sort_by_key(|edit| edit.span);
    let mut result = String::with_capacity(text.len());
    let mut at = 0;
    for edit in sorted {
        if edit.span.start >= at {
            result.push_str(&text[at..edit.span.start]);
            result.push_str(&edit.text);
            at = edit.span.end;
        }
    }
    result + &text[at..]
}
