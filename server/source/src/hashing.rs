//! A hash that is long enough to stand for what was hashed.

use std::hash::Hasher;

use xxhash_rust::xxh3::xxh3_128;

const BLOCK_SIZE: usize = 16 << 10;

/// It gathers what it is given, since hashing a few bytes at a time is several times slower.
#[derive(Default)]
pub struct BlockHasher(Vec<u8>);

impl BlockHasher {
    pub fn digest(&self) -> u128 {
        xxh3_128(&self.0)
    }

    /// The next block starts with the hash of all before it.
    #[cold]
    fn end_block(&mut self) {
        let digest = self.digest();
        self.0.clear();
        self.0.extend(digest.to_le_bytes());
    }
}

impl Hasher for BlockHasher {
    #[inline]
    fn write(&mut self, bytes: &[u8]) {
        self.0.extend_from_slice(bytes);
        if self.0.len() >= BLOCK_SIZE {
            self.end_block();
        }
    }

    fn finish(&self) -> u64 {
        self.digest() as u64
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_difference_in_any_block_shows() {
        let digest = |odd_one: usize| {
            let mut hasher = BlockHasher::default();
            (0..BLOCK_SIZE).for_each(|at| hasher.write_u32(u32::from(at == odd_one)));
            hasher.digest()
        };
        let digests = [0, 1, BLOCK_SIZE / 2, BLOCK_SIZE - 1, BLOCK_SIZE].map(digest);
        assert!(digests.iter().enumerate().all(|(at, one)| !digests[..at].contains(one)));
    }
}
