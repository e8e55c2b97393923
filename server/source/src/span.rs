//! Places in source files.

use std::ops::Range;

/// A file, as numbered by the workspace.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash, PartialOrd, Ord)]
pub struct FileId(pub u32);

/// A range of bytes in the UTF-8 text of a file.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash, PartialOrd, Ord)]
pub struct Span {
    pub file: FileId,
    pub start: u32,
    pub end: u32,
}

impl Span {
    /// Offsets fit in 32 bits, because larger files are refused when they are read.
    pub fn new(file: FileId, bytes: Range<usize>) -> Span {
        Span { file, start: bytes.start as u32, end: bytes.end as u32 }
    }

    pub fn range(self) -> Range<usize> {
        self.start as usize..self.end as usize
    }

    /// From the start of this span to the end of `last`.
    pub fn to(self, last: Span) -> Span {
        Span { end: last.end, ..self }
    }

    pub fn contains(self, inner: Span) -> bool {
        self.file == inner.file && self.start <= inner.start && inner.end <= self.end
    }

    pub fn overlaps(self, other: Span) -> bool {
        self.file == other.file && self.start < other.end && other.start < self.end
    }
}

/// How an edit moves the text that follows it.
#[derive(Clone, Copy, Debug)]
pub struct Shift {
    /// Where that text began.
    pub from: u32,
    pub to: u32,
}

impl Shift {
    /// What lay before that text stays where it is.
    pub fn apply(self, span: &mut Span) {
        let moved = |offset: u32| if offset >= self.from { offset - self.from + self.to } else { offset };
        (span.start, span.end) = (moved(span.start), moved(span.end));
    }
}
