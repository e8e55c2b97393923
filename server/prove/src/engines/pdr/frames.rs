//! The cubes that are known to be unreachable, each kept at the highest level at which that is known.

use causeway_circuit::Lit;

use super::Cube;

/// A frame: the states that may be reached within so many steps.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub enum Level {
    /// `Steps(0)` is exactly the initial states.
    Steps(usize),
    Forever,
}

#[derive(Default)]
pub struct Frames {
    /// Entry `k` is for `Steps(k + 1)`.
    bounded: Vec<Vec<Cube>>,
    forever: Vec<Cube>,
}

impl Frames {
    /// The number of steps of the last bounded frame.
    pub fn last(&self) -> usize {
        self.bounded.len()
    }

    pub fn push(&mut self) {
        self.bounded.push(Vec::new());
    }

    /// The cubes that are kept at exactly this many steps, which is at least 1.
    pub fn at(&self, steps: usize) -> &[Cube] {
        &self.bounded[steps - 1]
    }

    pub fn all(&self) -> impl Iterator<Item = (&Cube, Level)> {
        let bounded =
            (1..=self.last()).flat_map(|steps| self.at(steps).iter().map(move |cube| (cube, Level::Steps(steps))));
        bounded.chain(self.forever.iter().map(|cube| (cube, Level::Forever)))
    }

    pub fn excluded_from(&self, level: Level) -> impl Iterator<Item = &Cube> {
        self.all().filter(move |&(_, kept_at)| kept_at >= level).map(|(cube, _)| cube)
    }

    /// The cubes that exclude all of this one from `level`, each with its own.
    pub fn covering(&self, cube: &[Lit], level: Level) -> impl Iterator<Item = (&Cube, Level)> {
        self.all().filter(move |&(other, kept_at)| kept_at >= level && covers(other, cube))
    }

    /// Forgets the cubes that the new one covers.
    pub fn insert(&mut self, cube: Cube, level: Level) {
        let forget_covered = |cubes: &mut Vec<Cube>| cubes.retain(|other| !covers(&cube, other));
        match level {
            Level::Steps(steps) => {
                self.bounded[..steps].iter_mut().for_each(forget_covered);
                self.bounded[steps - 1].push(cube);
            }
            Level::Forever => {
                self.bounded.iter_mut().chain([&mut self.forever]).for_each(forget_covered);
                self.forever.push(cube);
            }
        }
    }
}

fn covers(cube: &[Lit], other: &[Lit]) -> bool {
    cube.len() <= other.len() && cube.iter().all(|lit| other.binary_search(lit).is_ok())
}
