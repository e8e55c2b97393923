//! Text that is cheap to copy and to edit, and the conversion between byte offsets and lines and columns.

use std::ops::Range;

use ropey::Rope;

/// What a column counts.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum ColumnUnit {
    Utf8,
    Utf16,
    Character,
}

/// Both count from 0.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, PartialOrd, Ord)]
pub struct Position {
    pub line: u32,
    pub column: u32,
}

/// Lines end with LF, CRLF or CR. A place outside the text, or inside a character, is moved back to the nearest real one.
#[derive(Clone, Debug, Default, PartialEq, Eq)]
pub struct Text(Rope);

impl Text {
    pub fn new(text: &str) -> Text {
        Text(Rope::from_str(text))
    }

    pub fn byte_count(&self) -> usize {
        self.0.len_bytes()
    }

    pub fn position(&self, offset: usize, unit: ColumnUnit) -> Position {
        if self.0.len_bytes() == self.0.len_chars() {
            let offset = offset.min(self.0.len_bytes());
            let (chunk, chunk_start, _, lines_before) = self.0.chunk_at_byte(offset);
            let within = offset - chunk_start;
            let line = lines_before + ropey::str_utils::byte_to_line_idx(chunk, within);
            // After a carriage return the line may not have ended yet, so the rope is asked then too.
            let start = match chunk.as_bytes()[..within].iter().rposition(|byte| matches!(byte, b'\n' | b'\r')) {
                Some(end) if chunk.as_bytes()[end] == b'\n' => chunk_start + end + 1,
                _ => self.0.line_to_byte(line),
            };
            return Position { line: line as u32, column: (offset - start) as u32 };
        }
        let character = self.character_at(offset);
        let line = self.0.char_to_line(character);
        let start = self.0.line_to_char(line);
        let column = match unit {
            ColumnUnit::Utf8 => self.0.char_to_byte(character) - self.0.char_to_byte(start),
            ColumnUnit::Utf16 => self.0.char_to_utf16_cu(character) - self.0.char_to_utf16_cu(start),
            ColumnUnit::Character => character - start,
        };
        Position { line: line as u32, column: column as u32 }
    }

    pub fn offset(&self, position: Position, unit: ColumnUnit) -> usize {
        let Some(line) = self.0.get_line(position.line as usize) else { return self.0.len_bytes() };
        let ending = line.chars_at(line.len_chars()).reversed().take_while(|last| matches!(last, '\r' | '\n')).count();
        let line = line.slice(..line.len_chars() - ending);
        let column = position.column as usize;
        let character = match unit {
            ColumnUnit::Utf8 => line.byte_to_char(column.min(line.len_bytes())),
            ColumnUnit::Utf16 => line.utf16_cu_to_char(column.min(line.len_utf16_cu())),
            ColumnUnit::Character => column.min(line.len_chars()),
        };
        self.0.line_to_byte(position.line as usize) + line.char_to_byte(character)
    }

    pub fn slice(&self, bytes: Range<usize>) -> String {
        self.0.slice(self.characters(bytes)).to_string()
    }

    pub fn contiguous(&self) -> String {
        let mut text = String::with_capacity(self.0.len_bytes());
        text.extend(self.0.chunks());
        text
    }

    pub(crate) fn replace(&mut self, bytes: Range<usize>, replacement: &str) {
        let characters = self.characters(bytes);
        self.0.remove(characters.clone());
        self.0.insert(characters.start, replacement);
    }

    fn character_at(&self, offset: usize) -> usize {
        self.0.byte_to_char(offset.min(self.0.len_bytes()))
    }

    fn characters(&self, bytes: Range<usize>) -> Range<usize> {
        self.character_at(bytes.start)..self.character_at(bytes.end.max(bytes.start))
    }
}

#[cfg(test)]
mod tests {
    use super::ColumnUnit::{Character, Utf8, Utf16};
    use super::*;

    #[test]
    fn columns_count_the_unit_asked_for() {
        let text = Text::new("a\r\né😀x");
        for (unit, column) in [(Utf8, 6), (Utf16, 3), (Character, 2)] {
            assert_eq!(text.position(9, unit), Position { line: 1, column });
            assert_eq!(text.offset(Position { line: 1, column }, unit), 9);
        }
    }

    #[test]
    fn lines_end_as_in_the_protocol() {
        assert_eq!(Text::new("a\rb\r\nc\n\u{c}\u{2028}d").position(11, Character), Position { line: 3, column: 2 });
    }

    #[test]
    fn plain_text_has_the_positions_of_any_other() {
        let lines = (0..400).map(|line| "x".repeat(line * line % 1500 % 37) + ["\n", "\r\n", "\r", "\r\n"][line % 4]);
        let plain = lines.collect::<String>() + &"y".repeat(3000);
        let (quick, general) = (Text::new(&plain), Text::new(&format!("{plain}é")));
        assert!((0..=plain.len()).all(|offset| quick.position(offset, Utf16) == general.position(offset, Utf16)));
    }

    #[test]
    fn impossible_places_are_moved_back() {
        let text = Text::new("😀\r\nb");
        assert_eq!(text.offset(Position { line: 0, column: 99 }, Utf16), 4);
        assert_eq!(text.offset(Position { line: 0, column: 1 }, Utf16), 0);
        assert_eq!(text.offset(Position { line: 0, column: 3 }, Utf8), 0);
        assert_eq!(text.offset(Position { line: 9, column: 0 }, Utf8), 7);
        assert_eq!(text.position(99, Utf16), Position { line: 1, column: 1 });
        assert_eq!(Text::default().offset(Position { line: 0, column: 5 }, Utf16), 0);
    }
}
