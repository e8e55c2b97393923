//! Opens a new frame and moves each cube forward if it still cannot be entered. A frame that keeps no cube of its own
//! equals the next, so no step leaves it.

use super::Pdr;
use super::frames::Level;
use super::queries::Entry;
use crate::budget::Attempt;

impl Pdr<'_> {
    /// The last frame has no failing state. Returns the level of an inductive frame, if there is one now.
    pub(super) fn propagate(&mut self) -> Attempt<Option<Level>> {
        self.frames.push();
        for steps in 1..self.frames.last() {
            for cube in self.frames.at(steps).to_vec() {
                if self.frames.at(steps).contains(&cube)
                    && let Entry::None(core) = self.entry(&cube, Level::Steps(steps))?
                {
                    self.exclude(core, Level::Steps(steps + 1));
                }
            }
            if self.frames.at(steps).is_empty() {
                return Ok(Some(Level::Steps(steps)));
            }
        }
        Ok(None)
    }
}
