//! Removes failing states from the last frame, by first removing from the frames before whatever leads to them.
//!
//! States that are removed from one frame still lead to a failure, so they are tried in the next (Eén, Mishchenko and
//! Brayton). That finds runs that are longer than there are frames, which need not be shortest ones.

use std::collections::BTreeSet;

use super::frames::Level;
use super::queries::Entry;
use super::{Cube, Pdr};
use crate::Witness;
use crate::budget::Attempt;

/// With these inputs, every state of the cube steps into its successor's, or fails if it has none.
struct Obligation {
    cube: Cube,
    inputs: Vec<bool>,
    successor: Option<usize>,
}

#[derive(Default)]
pub struct Obligations {
    all: Vec<Obligation>,
    /// The frame from which to remove each, and its number. The lowest frame comes first, and there the newest.
    queue: BTreeSet<(usize, std::cmp::Reverse<usize>)>,
}

impl Obligations {
    pub fn is_empty(&self) -> bool {
        self.queue.is_empty()
    }

    /// `run` begins with the step from the cube.
    pub fn add(&mut self, steps: usize, cube: Cube, mut run: Witness, successor: Option<usize>) {
        if self.is_empty() {
            self.all.clear();
        }
        self.queue.insert((steps, std::cmp::Reverse(self.all.len())));
        self.all.push(Obligation { cube, inputs: run.inputs.swap_remove(0), successor });
    }
}

impl Pdr<'_> {
    /// Works on the first obligation. Returns a failing run, if that has led back to an initial state.
    pub(super) fn block_one(&mut self) -> Attempt<Option<Witness>> {
        let Some(&first @ (steps, std::cmp::Reverse(number))) = self.obligations.queue.first() else { return Ok(None) };
        let cube = self.obligations.all[number].cube.clone();
        if self.has_initial_state(&cube) {
            return Ok(Some(self.run_from(number)));
        }
        let excluded_up_to = match self.frames.covering(&cube, Level::Steps(steps)).map(|(_, level)| level).max() {
            Some(Level::Steps(steps)) => steps,
            Some(Level::Forever) => self.frames.last(),
            None => match self.entry(&cube, Level::Steps(steps - 1))? {
                Entry::From(run) => {
                    let before = self.lifter.entering_cube(&run, &cube);
                    self.obligations.add(steps - 1, before, run, Some(number));
                    return Ok(None);
                }
                Entry::None(core) => {
                    let wider = self.generalise(core, Level::Steps(steps - 1))?;
                    self.exclude_as_late_as_possible(wider, steps)?
                }
            },
        };
        self.obligations.queue.remove(&first);
        if self.looks_further && excluded_up_to < self.frames.last() {
            self.obligations.queue.insert((excluded_up_to + 1, first.1));
        }
        Ok(None)
    }

    fn run_from(&mut self, first: usize) -> Witness {
        let all = std::mem::take(&mut self.obligations).all;
        let registers = self.cone.circuit.registers().iter();
        let start =
            registers.map(|register| register.initial.unwrap_or(all[first].cube.contains(&register.wire.lit())));
        let numbers = std::iter::successors(Some(first), |&number| all[number].successor);
        Witness::new(start.collect(), numbers.map(|number| all[number].inputs.clone()).collect())
    }

    /// Returns the last frame that it is excluded from.
    fn exclude_as_late_as_possible(&mut self, mut cube: Cube, mut steps: usize) -> Attempt<usize> {
        while steps < self.frames.last()
            && let Entry::None(core) = self.entry(&cube, Level::Steps(steps))?
        {
            (cube, steps) = (core, steps + 1);
        }
        self.exclude(cube, Level::Steps(steps));
        Ok(steps)
    }
}
