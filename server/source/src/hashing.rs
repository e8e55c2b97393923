//! A hash that is long enough to stand for what was hashed.

use std::hash::Hasher;

use xxhash_rust::xxh3::xxh3_128;

/// It gathers what it is given, since hashing a few bytes at a time is several times slower.
#[derive(Default)]
pub struct BlockHasher(Vec<u8>);

impl BlockHasher {
    pub fn digest(&self) -> u128 {
        xxh3_128(&self.0)
    }
}

impl Hasher for BlockHasher {
    #[inline]
    fn write(&mut self, bytes: &[u8]) {
        self.0.extend_from_slice(bytes);
    }

    fn finish(&self) -> u64 {
        self.digest() as u64
    }
}
