//! Parses a netlist in chunks of whole statements.
//!
//! A tree takes some fifty times the memory of its text, so each is turned into tokens and dropped. Where a chunk ends
//! depends only on the text near there, so after an edit all the other chunks are found again and need no parse.

use std::ops::Range;
use std::sync::Arc;
use std::sync::atomic::{AtomicUsize, Ordering};

use causeway_source::on_all_cores;
use parking_lot::Mutex;
use rustc_hash::FxHashMap;
use xxhash_rust::xxh3::{xxh3_64, xxh3_128};

use crate::Format;
use crate::tokens::{Scanner, Token};

const SHORTEST_CHUNK: usize = 2 << 10;
const LONGEST_CHUNK: usize = 64 << 10;
/// One line in this many ends a chunk.
const ODDS: u64 = 128;

/// The tokens of the last version of a file that was read.
#[derive(Debug, Default)]
pub struct Chunks {
    known: Mutex<FxHashMap<u128, Arc<[Token]>>>,
    bytes_parsed: AtomicUsize,
}

pub(crate) struct Chunk {
    pub start: u32,
    /// Their offsets count from `start`.
    pub tokens: Arc<[Token]>,
}

impl Chunks {
    /// Over all versions.
    pub fn bytes_parsed(&self) -> usize {
        self.bytes_parsed.load(Ordering::Relaxed)
    }

    /// Parses a piece afresh, and leaves the chunks that are known alone.
    pub(crate) fn of_piece(&self, text: &str, bytes: Range<usize>, format: Format) -> Option<Chunk> {
        if bytes.start > 0 && !can_start_chunk(text.get(bytes.start..)?) {
            return None;
        }
        self.bytes_parsed.fetch_add(bytes.len(), Ordering::Relaxed);
        Some(Chunk { start: bytes.start as u32, tokens: Scanner::new(format)?.scan(text.get(bytes)?)?.into() })
    }

    /// `None` only if the grammar does not suit this version of tree-sitter.
    pub(crate) fn of(&self, text: &str, format: Format) -> Option<Vec<Chunk>> {
        let pieces: Vec<(u128, Range<usize>)> =
            split(text, format).into_iter().map(|bytes| (xxh3_128(text[bytes.clone()].as_bytes()), bytes)).collect();
        let mut known = self.known.lock().clone();
        let missing: Vec<_> = pieces.iter().filter(|(key, _)| !known.contains_key(key)).collect();
        self.bytes_parsed.fetch_add(missing.iter().map(|(_, bytes)| bytes.len()).sum(), Ordering::Relaxed);
        let scan = |(key, bytes): &&(u128, Range<usize>)| {
            Some((*key, Arc::from(Scanner::new(format)?.scan(&text[bytes.clone()])?)))
        };
        known.extend(on_all_cores(&missing, scan).into_iter().collect::<Option<Vec<_>>>()?);
        *self.known.lock() = pieces.iter().map(|(key, _)| (*key, known[key].clone())).collect();
        Some(
            pieces.iter().map(|(key, bytes)| Chunk { start: bytes.start as u32, tokens: known[key].clone() }).collect(),
        )
    }
}

fn split(text: &str, format: Format) -> Vec<Range<usize>> {
    let mut chunks = Vec::new();
    let (mut chunk_start, mut line_start) = (0, 0);
    for line_end in memchr::memchr2_iter(b'\n', b'\r', text.as_bytes()) {
        let line = &text[line_start..line_end];
        line_start = line_end + 1;
        let length = line_start - chunk_start;
        let is_due =
            length >= LONGEST_CHUNK || length >= SHORTEST_CHUNK && xxh3_64(line.as_bytes()).is_multiple_of(ODDS);
        if is_due && ends_statement(line.trim_end(), format) && can_start_chunk(&text[line_start..]) {
            chunks.push(chunk_start..line_start);
            chunk_start = line_start;
        }
    }
    chunks.push(chunk_start..text.len());
    chunks
}

/// tree-sitter skips a byte-order mark at the start of a text. Anywhere else it is a part of a name.
fn can_start_chunk(rest: &str) -> bool {
    !rest.starts_with('\u{feff}')
}

fn ends_statement(line: &str, format: Format) -> bool {
    let is_plain = !line.is_empty() && !line.contains('#');
    is_plain
        && match format {
            Format::Bench => line.ends_with(')'),
            Format::Blif => !line.ends_with('\\'),
            Format::Eqn => line.ends_with(';'),
        }
}
