//! Writes a hover as Markdown, or as the same words in plain text. What users wrote stays text in both.

use causeway_source::{ColumnUnit, FileId, Span, quoted, visible};

use crate::analysis::Analysis;

/// The address of a file, for links. With none, the text is plain and not Markdown.
pub type Links<'a> = Option<&'a dyn Fn(FileId) -> Option<String>>;

pub(super) struct Page<'a> {
    pub analysis: &'a Analysis,
    file: FileId,
    links: Links<'a>,
    blocks: Vec<String>,
}

const RULE: &str = "---";

impl<'a> Page<'a> {
    pub fn new(analysis: &'a Analysis, file: FileId, links: Links<'a>) -> Page<'a> {
        Page { analysis, file, links, blocks: Vec::new() }
    }

    pub fn paragraph(&mut self, text: impl Into<String>) {
        self.blocks.push(text.into());
    }

    pub fn lines(&mut self, lines: impl IntoIterator<Item = String>) {
        self.paragraph(lines.into_iter().collect::<Vec<_>>().join("\n"));
    }

    pub fn rule(&mut self) {
        if !self.blocks.is_empty() {
            self.paragraph(RULE);
        }
    }

    /// The first row is the header.
    pub fn table(&mut self, mut rows: Vec<Vec<String>>) {
        let columns = 0..rows.first().map_or(0, Vec::len);
        let widths: Vec<usize> =
            columns.map(|column| rows.iter().map(|row| row[column].chars().count()).fold(3, usize::max)).collect();
        rows.insert(1, widths.iter().map(|&width| format!(":{}:", "-".repeat(width - 2))).collect());
        let line = |row: &Vec<String>| -> String {
            row.iter().zip(&widths).map(|(cell, &width)| format!("| {cell:^width$} ")).chain(["|".to_owned()]).collect()
        };
        self.lines(rows.iter().map(line));
    }

    /// A name for a cell of a table. Renderers disagree on a `\|` in backquotes there, so such a name goes without.
    pub fn cell(&self, name: &str) -> String {
        match self.links {
            None => quoted(name),
            Some(_) if name.contains("\\|") => self.literal(name),
            Some(_) => quoted(name).replace('|', "\\|"),
        }
    }

    pub fn strong(&self, text: &str) -> String {
        if self.links.is_some() { format!("**{text}**") } else { text.to_owned() }
    }

    /// Something that a user wrote, outside backquotes.
    pub fn literal(&self, text: &str) -> String {
        let escape = |letter: char| {
            (self.links.is_some() && letter.is_ascii_punctuation()).then_some('\\').into_iter().chain([letter])
        };
        visible(text).chars().flat_map(escape).collect()
    }

    /// Such as "line 8", with the file's name if that is another one.
    pub fn place(&self, span: Span) -> String {
        let Some(file) = self.analysis.file(span.file) else { return "another file".to_owned() };
        let line = file.text().position(span.start as usize, ColumnUnit::Character).line + 1;
        let words = if span.file == self.file {
            format!("line {line}")
        } else {
            format!("line {line} of {}", self.literal(&file.name()))
        };
        match self.links.and_then(|address_of| address_of(span.file)) {
            Some(address) => format!("[{words}]({}#L{line})", address.replace('(', "%28").replace(')', "%29")),
            None => words,
        }
    }

    pub fn finish(mut self) -> String {
        self.blocks.pop_if(|last| last == RULE);
        self.blocks.join("\n\n")
    }
}
