//! What must hold for any bytes and any edits. The fuzz targets and the seeded tests both call this.

use std::thread;
use std::time::Duration;

use causeway_analysis::{Analysis, Purpose, TimeLimit};
use causeway_languages::LANGUAGES;
use causeway_prove::Budget;
use causeway_source::{Code, ColumnUnit, Diagnostic, Position, STACK_SIZE, Span, decode};
use causeway_workspace::{Settings, Verdict};

use crate::buffer::Buffer;

const TIME_LIMIT: Duration = Duration::from_secs(1);

/// A replacement between two positions that need not exist.
pub type Change = ([(u8, u8); 2], String);

pub fn on_large_stack(work: impl FnOnce() + Send) {
    thread::scope(|scope| drop(thread::Builder::new().stack_size(STACK_SIZE).spawn_scoped(scope, work).unwrap()));
}

pub fn open(name: &str, text: &str) -> Buffer {
    let mut buffer = Buffer::open(name, text);
    buffer.workspace.settings.set(&Settings::TIMEOUT, vec![TIME_LIMIT.as_secs().to_string().into()], None);
    buffer
}

/// Reads the bytes as a file of that name.
pub fn file(name: &str, bytes: &[u8]) {
    let Ok((text, _)) = decode(bytes) else { return };
    let cursor = text.floor_char_boundary(text.len() / 2);
    on_large_stack(|| drop(ask_everything(&open(name, &text), cursor)));
}

/// After each change the buffer must hold the right text, and get what a file with that text gets.
pub fn edits(name: &str, text: &str, changes: &[Change]) {
    on_large_stack(|| {
        let mut buffer = open(name, text);
        buffer.diagnose();
        for (ends, new) in changes {
            let [from, to] = ends.map(|(line, column)| Position { line: line.into(), column: column.into() });
            let [start, end] = [from.min(to), from.max(to)].map(|position| offset(&buffer.text, position));
            buffer.workspace.edit(buffer.id, Some(from..to), ColumnUnit::Utf16, new.clone());
            buffer.text.replace_range(start..end, new);
            assert_eq!(
                Analysis::new(&buffer.workspace, &LANGUAGES).file(buffer.id).unwrap().text().contiguous(),
                buffer.text
            );
            let (warm, cold) = (ask_everything(&buffer, start), open(name, &buffer.text).diagnose());
            let ran_out = [&warm.0, &cold.0].into_iter().flatten().any(|found| found.code == Code::Undecided);
            assert!(ran_out || warm == cold, "{warm:?}\nbut opened afresh\n{cold:?}\n{}", buffer.text);
        }
    });
}

/// The protocol's reading of a position, worked out without a rope.
fn offset(text: &str, position: Position) -> usize {
    let ends_line = |at: usize| text[at..].starts_with(['\r', '\n']) && !text[at..].starts_with("\r\n");
    let later_starts = text.char_indices().filter(|&(at, _)| ends_line(at)).map(|(at, _)| at + 1);
    let Some(start) = [0].into_iter().chain(later_starts).nth(position.line as usize) else { return text.len() };
    let mut units = 0;
    let fits = |character: &char| {
        units += character.len_utf16();
        units <= position.column as usize && !matches!(character, '\r' | '\n')
    };
    start + text[start..].chars().take_while(fits).map(char::len_utf8).sum::<usize>()
}

/// Asks what an editor asks, and returns the diagnosis. Nothing may panic, and every place must be in the text.
pub fn ask_everything(buffer: &Buffer, cursor: usize) -> (Vec<Diagnostic>, Option<Verdict>) {
    let (diagnostics, verdict) = buffer.diagnose();
    let (analysis, text) = (Analysis::new(&buffer.workspace, &LANGUAGES), &buffer.text);
    let (file, whole) = (analysis.file(buffer.id).unwrap(), Span::new(buffer.id, 0..text.len()));
    let budget = Budget::unlimited().limited_to(TIME_LIMIT);
    for found in diagnostics.iter().chain(&analysis.usage_hints(&file)).chain(&analysis.dead_code(&file, &budget)) {
        let places = found.related.iter().map(|related| related.span).chain([found.span]);
        let mut own_places = places.filter(|span| span.file == buffer.id);
        let is_placed = own_places.all(|span| text.get(span.start as usize..span.end as usize).is_some());
        assert!(is_placed && found.code != Code::InternalError, "{found:?}\n{text}");
    }
    let is_rejected = matches!(verdict, Some(Verdict::Invalid | Verdict::NonConstructive));
    assert!(!is_rejected || diagnostics.iter().any(Diagnostic::is_error), "{verdict:?} without an error\n{text}");

    analysis.outline(&file);
    analysis.folds(&file);
    analysis.colours(&file, 0..text.len(), ColumnUnit::Utf16);
    analysis.value_hints(&file, whole);
    analysis.lenses(&file);
    analysis.complete(&file, cursor);
    analysis.references(&file, cursor);
    analysis.rename(&file, cursor, "Renamed");
    analysis.hover(&file, cursor, TimeLimit::Interactive, None);
    analysis.actions(&file, Span::new(buffer.id, cursor..cursor), &[Purpose::CureLoop], &budget);
    (diagnostics, verdict)
}
