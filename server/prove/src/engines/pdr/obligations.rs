//! Removes failing states from the last frame, by first removing from the frames before whatever leads to them.

use super::frames::Level;
use super::queries::Entry;
use super::{Cube, Pdr};
use crate::budget::Attempt;

impl Pdr<'_> {
    /// Returns false if a state of `failing` is reached.
    pub(super) fn block(&mut self, failing: Cube) -> Attempt<bool> {
        // Every state of an obligation steps into the one before it, so each belongs to the frame below.
        let mut obligations = vec![failing];
        while let Some(cube) = obligations.last() {
            let steps = self.frames.last() + 1 - obligations.len();
            match self.entry(cube, Level::Steps(steps - 1))? {
                Entry::From(_) if steps == 1 => return Ok(false),
                Entry::From(run) => obligations.push(self.lifter.entering_cube(&run, cube)),
                Entry::None(core) => {
                    let wider = self.generalise(core, Level::Steps(steps - 1))?;
                    self.exclude_as_late_as_possible(wider, steps)?;
                    obligations.pop();
                }
            }
        }
        Ok(true)
    }

    fn exclude_as_late_as_possible(&mut self, mut cube: Cube, mut steps: usize) -> Attempt<()> {
        while steps < self.frames.last()
            && let Entry::None(core) = self.entry(&cube, Level::Steps(steps))?
        {
            (cube, steps) = (core, steps + 1);
        }
        self.exclude(cube, Level::Steps(steps));
        Ok(())
    }
}
