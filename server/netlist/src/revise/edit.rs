//! Where two versions of a text differ.

use std::ops::Range;

/// Comparing blocks is many times quicker than comparing bytes.
const BLOCK: usize = 256;

pub(crate) struct Edit<'old, 'new> {
    pub old: &'old str,
    pub new: &'new str,
    /// How many bytes they have in common at their starts, and at their ends.
    head: usize,
    tail: usize,
}

impl<'old, 'new> Edit<'old, 'new> {
    pub fn between(old: &'old str, new: &'new str) -> Edit<'old, 'new> {
        let (left, right) = (old.as_bytes(), new.as_bytes());
        let blocks = BLOCK * equal(left.chunks_exact(BLOCK), right.chunks_exact(BLOCK));
        let head = old.floor_char_boundary(blocks + equal(&left[blocks..], &right[blocks..]));
        let (left, right) = (&left[head..], &right[head..]);
        let blocks = BLOCK * equal(left.rchunks_exact(BLOCK), right.rchunks_exact(BLOCK));
        let tail = blocks + equal(left.iter().rev().skip(blocks), right.iter().rev().skip(blocks));
        Edit { old, new, head, tail: old.len() - old.ceil_char_boundary(old.len() - tail) }
    }

    /// The bytes of the old text that were replaced, and what stands there now.
    pub fn difference(&self) -> (Range<usize>, &'new str) {
        (self.head..self.old.len() - self.tail, &self.new[self.head..self.new.len() - self.tail])
    }
}

/// How many of the first items are equal.
fn equal<T: PartialEq>(left: impl IntoIterator<Item = T>, right: impl IntoIterator<Item = T>) -> usize {
    left.into_iter().zip(right).take_while(|(left, right)| left == right).count()
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn the_difference_is_the_least_that_holds_whole_characters() {
        let long = "x".repeat(3 * BLOCK + 1);
        for (old, new, replaced, inserted) in
            [("aé", "aè", 1..3, "è"), ("éa", "ũa", 0..2, "ũ"), ("aa", "aaa", 2..2, "a"), ("ab", "", 0..2, "")]
        {
            assert_eq!(Edit::between(old, new).difference(), (replaced.clone(), inserted));
            let (old, new) = (format!("{long}{old}{long}"), format!("{long}{new}{long}"));
            let moved = replaced.start + long.len()..replaced.end + long.len();
            assert_eq!(Edit::between(&old, &new).difference(), (moved, inserted));
        }
    }
}
