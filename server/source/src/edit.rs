//! Changes to text.

use crate::{FileId, Span};

#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Edit {
    pub span: Span,
    pub text: String,
}

/// Edits in the order of their places, none of which overlap or touch.
#[derive(Clone, Debug, Default, PartialEq, Eq)]
pub struct Edits(Vec<Edit>);

impl Edits {
    /// Insertions at one place keep their order, and come before a replacement there. `None` if two edits overlap.
    pub fn new(mut edits: Vec<Edit>) -> Option<Edits> {
        edits.sort_by_key(|edit| edit.span);
        let mut joined: Vec<Edit> = Vec::new();
        for edit in edits.into_iter().filter(|edit| !(edit.text.is_empty() && edit.span.range().is_empty())) {
            match joined.last_mut().filter(|last| last.span.file == edit.span.file && last.span.end >= edit.span.start)
            {
                Some(last) if last.span.end > edit.span.start => return None,
                Some(last) => (last.span.end, last.text) = (edit.span.end, std::mem::take(&mut last.text) + &edit.text),
                None => joined.push(edit),
            }
        }
        Some(Edits(joined))
    }

    pub fn all(&self) -> &[Edit] {
        &self.0
    }

    pub fn files(&self) -> Vec<FileId> {
        self.0.chunk_by(|one, next| one.span.file == next.span.file).map(|edits| edits[0].span.file).collect()
    }

    pub fn in_file(&self, file: FileId) -> &[Edit] {
        let before = |file: u32| self.0.partition_point(|edit| edit.span.file.0 < file);
        &self.0[before(file.0)..before(file.0 + 1)]
    }

    pub fn apply(&self, file: FileId, text: &str) -> String {
        let (mut result, mut done) = (String::new(), 0);
        for edit in self.in_file(file) {
            result.extend([text.get(done..edit.span.start as usize).unwrap_or_default(), &edit.text]);
            done = edit.span.end as usize;
        }
        result + text.get(done..).unwrap_or_default()
    }

    /// Gives the new offset of an old one. What is inserted there comes before it.
    pub fn mover(&self) -> impl Fn(FileId, u32) -> u32 {
        let mut growth = vec![0i64];
        for edit in &self.0 {
            growth.push(growth[growth.len() - 1] + edit.text.len() as i64 - edit.span.range().len() as i64);
        }
        move |file, offset| {
            let first = self.0.partition_point(|edit| edit.span.file < file);
            let passed = self.0.partition_point(|edit| (edit.span.file, edit.span.end) <= (file, offset));
            (i64::from(offset) + growth[passed] - growth[first]) as u32
        }
    }
}

/// How the lines of a text end, going by its first.
pub fn line_ending(text: &str) -> &'static str {
    match text.find(['\n', '\r']).map(|at| &text[at..]) {
        Some(rest) if rest.starts_with("\r\n") => "\r\n",
        Some(rest) if rest.starts_with('\r') => "\r",
        _ => "\n",
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    fn edit(start: usize, end: usize, text: &str) -> Edit {
        Edit { span: Span::new(FileId(1), start..end), text: text.into() }
    }

    #[test]
    fn edits_are_ordered_joined_and_followed() {
        let edits =
            Edits::new(vec![edit(4, 5, "EE"), edit(1, 2, "B"), edit(1, 1, "<"), edit(1, 1, "["), edit(3, 3, ">")])
                .unwrap();
        assert_eq!(edits.apply(FileId(1), "abcdef"), "a<[Bc>dEEf");
        assert_eq!([0, 2, 3, 5].map(|offset| edits.mover()(FileId(1), offset)), [0, 4, 6, 9]);
        assert_eq!(edits.mover()(FileId(2), 5), 5);
        assert_eq!(Edits::new(vec![edit(0, 2, ""), edit(1, 1, "x")]), None);
    }
}
