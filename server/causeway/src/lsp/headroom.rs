//! Memory that is mapped while the server is idle, and then left to the allocator.
//!
//! The versions before an edit are kept, so the first few edits of a document find no freed memory, and would spend a
//! sixth of their time on page faults.

use std::hint::black_box;

use causeway_ide::Budget;

/// Small enough to come from the allocator's heap, not from a mapping of its own.
const BLOCK_SIZE: usize = 64 << 10;
/// About what the analysis of a program needs.
const BYTES_PER_BYTE_OF_TEXT: usize = 100;
const LARGEST: usize = 8 << 20;

/// It serves the thread that renews it.
#[derive(Default)]
pub struct Headroom {
    /// Without it, the allocator would give the blocks below back to the system.
    highest_block: Option<Vec<u8>>,
}

impl Headroom {
    pub fn renew(&mut self, text_length: usize, budget: &Budget) {
        let count = text_length.saturating_mul(BYTES_PER_BYTE_OF_TEXT).min(LARGEST) / BLOCK_SIZE;
        let blocks = (0..count).take_while(|_| !budget.is_cancelled()).map(|_| black_box(vec![1; BLOCK_SIZE]));
        self.highest_block = blocks.collect::<Vec<_>>().into_iter().max_by_key(|block| block.as_ptr());
    }
}
