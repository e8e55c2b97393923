//! A set of states as a decision diagram in which every path tests every register. It is the invariant that
//! reachability hands to the checker, whose work grows with its size.

use std::hash::Hash;

use rustc_hash::FxHashMap;

use crate::budget::{Attempt, Budget};

/// While a register is moved, the diagram may grow by one part in so many.
const GROWTH_ALLOWED: usize = 4;

#[derive(Clone)]
pub struct StateSet {
    /// The root is the first node of the first level. Below the last, node 1 is in the set and node 0 is not.
    pub levels: Vec<Level>,
}

#[derive(Clone)]
pub struct Level {
    /// The position of the register that it tests.
    pub register: usize,
    /// For each node, those of the next level for 0 and for 1.
    pub nodes: Vec<[u32; 2]>,
}

/// Numbers things in the order in which they first come.
pub struct Numbering<T> {
    numbers: FxHashMap<T, u32>,
    pub items: Vec<T>,
}

impl<T: Hash + Eq + Clone> Numbering<T> {
    pub fn new() -> Numbering<T> {
        Numbering { numbers: FxHashMap::default(), items: Vec::new() }
    }

    pub fn find(&self, item: &T) -> Option<usize> {
        self.numbers.get(item).map(|&number| number as usize)
    }

    pub fn of(&mut self, item: T) -> u32 {
        *self.numbers.entry(item).or_insert_with_key(|item| {
            self.items.push(item.clone());
            self.items.len() as u32 - 1
        })
    }
}

impl StateSet {
    /// `value(state, register)` describes `count` states, which differ. There is at least one, and at least one register.
    pub fn of(
        count: usize,
        registers: usize,
        value: impl Fn(usize, usize) -> bool,
        budget: &Budget,
    ) -> Attempt<StateSet> {
        // First a tree, in which node 0 of each level but the first is the empty set.
        let (mut levels, mut node_of, mut width) = (Vec::new(), vec![0; count], 1);
        for register in 0..registers {
            budget.check()?;
            let (mut nodes, mut next) = (vec![[0; 2]; width], 1);
            for (state, node) in node_of.iter_mut().enumerate() {
                let child = &mut nodes[*node as usize][usize::from(value(state, register))];
                if *child == 0 {
                    (*child, next) = (next, next + 1);
                }
                *node = *child;
            }
            levels.push(Level { register, nodes });
            width = next as usize;
        }
        let mut shared: Vec<u32> = (0..width).map(|leaf| u32::from(leaf > 0)).collect();
        for level in levels.iter_mut().rev() {
            budget.check()?;
            let mut distinct = Numbering::new();
            shared = level.nodes.iter().map(|node| distinct.of(node.map(|child| shared[child as usize]))).collect();
            level.nodes = distinct.items;
        }
        Ok(StateSet { levels })
    }

    pub fn size(&self) -> usize {
        self.levels.iter().map(|level| level.nodes.len()).sum()
    }

    /// Moves each register to where the diagram is smallest (Rudell), while that helps. The set stays the same, even if
    /// time runs out.
    pub fn sift(&mut self, budget: &Budget) -> Attempt<()> {
        let mut before = usize::MAX;
        while self.size() < before - before / GROWTH_ALLOWED {
            before = self.size();
            let mut widest_first: Vec<_> =
                self.levels.iter().map(|level| (level.nodes.len(), level.register)).collect();
            widest_first.sort_unstable();
            for (_, register) in widest_first.into_iter().rev() {
                self.place(register, budget)?;
            }
        }
        Ok(())
    }

    fn place(&mut self, register: usize, budget: &Budget) -> Attempt<()> {
        let start = self.levels.iter().position(|level| level.register == register).unwrap_or_default();
        let (mut at, mut size) = (start, self.size());
        let mut best = (size, at);
        for end in [0, self.levels.len() - 1] {
            while at != end
                && (size <= best.0 + best.0 / GROWTH_ALLOWED || at < start && end > 0)
                && !budget.is_exhausted()
            {
                at = self.step(at, end, &mut size);
                best = if size < best.0 { (size, at) } else { best };
            }
        }
        while at != best.1 {
            at = self.step(at, best.1, &mut size);
        }
        budget.check()
    }

    /// Swaps a level with its neighbour, and returns where it is then. Only the lower of the two changes its width.
    fn step(&mut self, from: usize, towards: usize, size: &mut usize) -> usize {
        let to = if towards < from { from - 1 } else { from + 1 };
        let [upper, lower, ..] = &mut self.levels[from.min(to)..] else { return to };
        let mut distinct = Numbering::new();
        for node in &mut upper.nodes {
            let [low, high] = node.map(|child| lower.nodes[child as usize]);
            *node = [distinct.of([low[0], high[0]]), distinct.of([low[1], high[1]])];
        }
        *size = *size + distinct.items.len() - lower.nodes.len();
        lower.nodes = distinct.items;
        std::mem::swap(&mut upper.register, &mut lower.register);
        to
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn sifting_keeps_the_set_and_interleaves_two_equal_words() {
        let mut set =
            StateSet::of(64, 12, |state, register| state >> (register % 6) & 1 == 1, &Budget::unlimited()).unwrap();
        assert!(set.size() > 180);
        set.sift(&Budget::unlimited()).unwrap();
        assert!(set.size() < 40, "{}", set.size());
        for state in 0..1usize << 12 {
            let leaf = set.levels.iter().fold(0, |node, level| level.nodes[node as usize][state >> level.register & 1]);
            assert_eq!(leaf == 1, state >> 6 == state & 63);
        }
    }
}
