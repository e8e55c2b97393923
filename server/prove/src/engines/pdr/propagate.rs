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
        let mut entered_from = std::mem::take(&mut self.entered_from);
        for steps in 1..self.frames.last() {
            for cube in self.frames.at(steps).to_vec() {
                if !self.frames.at(steps).contains(&cube) {
                    continue;
                }
                let state = match entered_from.remove(&cube).filter(|state| self.is_in_frame(state, steps)) {
                    Some(state) => state,
                    None => match self.entry(&cube, Level::Steps(steps))? {
                        Entry::From(run) => run.initial_state,
                        Entry::None(core) => {
                            self.exclude(core, Level::Steps(steps + 1));
                            continue;
                        }
                    },
                };
                self.entered_from.insert(cube, state);
            }
            if self.frames.at(steps).is_empty() {
                return Ok(Some(Level::Steps(steps)));
            }
        }
        Ok(None)
    }

    fn is_in_frame(&self, state: &[bool], steps: usize) -> bool {
        !self.frames.excluded_from(Level::Steps(steps)).any(|cube| cube.iter().all(|&lit| self.holds_in(state, lit)))
    }
}
