//! Random choices through a shared reference, so that one `format!` can make several.

use std::cell::RefCell;
use std::ops::RangeInclusive;

use rand::rngs::SmallRng;
use rand::seq::SliceRandom;
use rand::{Rng, SeedableRng};

pub struct Dice(RefCell<SmallRng>);

impl Dice {
    pub fn new(seed: u64) -> Dice {
        Dice(RefCell::new(SmallRng::seed_from_u64(seed)))
    }

    pub fn within(&self, range: RangeInclusive<usize>) -> usize {
        self.0.borrow_mut().random_range(range)
    }

    pub fn below(&self, count: usize) -> usize {
        self.within(0..=count - 1)
    }

    pub fn percent(&self, chance: usize) -> bool {
        self.below(100) < chance
    }

    pub fn pick<'a, T>(&self, choices: &'a [T]) -> &'a T {
        &choices[self.below(choices.len())]
    }

    /// One of the words, which spaces separate.
    pub fn word<'a>(&self, words: &'a str) -> &'a str {
        self.pick::<&str>(&Vec::from_iter(words.split(' ')))
    }

    pub fn shuffled<T>(&self, items: impl IntoIterator<Item = T>) -> Vec<T> {
        let mut items = Vec::from_iter(items);
        items.shuffle(&mut *self.0.borrow_mut());
        items
    }
}
