//! Parses a netlist in chunks of whole statements.
//!
//! A tree takes some fifty times the memory of its text, so each is turned into tokens and dropped. Where a chunk ends
//! depends only on the text near there, so after an edit all the other chunks are found again and need no parse.

use std::ops::Range;
use std::sync::Arc;
use std::sync::atomic::{AtomicUsize, Ordering};

use parking_lot::Mutex;
use rayon::prelude::*;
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

    /// `None` only if the grammar does not suit this version of tree-sitter.
    pub(crate) fn of(&self, text: &str, format: Format) -> Option<Vec<Chunk>> {
        let known = self.known.lock().clone();
        let scan = |scanner: &mut Option<Scanner>, bytes: Range<usize>| {
            let piece = &text[bytes.clone()];
            let key = xxh3_128(piece.as_bytes());
            let tokens = match known.get(&key) {
                Some(tokens) => tokens.clone(),
                None => {
                    self.bytes_parsed.fetch_add(piece.len(), Ordering::Relaxed);
                    scanner.take().or_else(|| Scanner::new(format)).map(|new| scanner.insert(new))?.scan(piece)?.into()
                }
            };
            Some((key, Chunk { start: bytes.start as u32, tokens }))
        };
        let chunks: Vec<(u128, Chunk)> =
            split(text, format).into_par_iter().map_init(|| None, scan).collect::<Option<_>>()?;
        *self.known.lock() = chunks.iter().map(|(key, chunk)| (*key, chunk.tokens.clone())).collect();
        Some(chunks.into_iter().map(|(_, chunk)| chunk).collect())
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
        if is_due && ends_statement(line.trim_end(), format) {
            chunks.push(chunk_start..line_start);
            chunk_start = line_start;
        }
    }
    chunks.push(chunk_start..text.len());
    chunks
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
