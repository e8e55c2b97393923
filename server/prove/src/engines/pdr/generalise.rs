//! Widens a cube that cannot be entered, by dropping literals.
//!
//! If no state of a frame outside a cube steps into it, and the cube has no initial state, it is absent from the next
//! frame. Every cube that comes out of this module has passed that test.

use causeway_circuit::Lit;

use super::frames::Level;
use super::queries::Entry;
use super::{Cube, Pdr};
use crate::budget::Attempt;

/// After this many literals in a row have proved necessary, the rest are taken to be so too.
const MOST_FAILURES: usize = 16;
const SHORTCUT_CREDIT_PER_CUBE: usize = 2;

impl Pdr<'_> {
    /// Like [`super::queries::Queries::entry`], but the part that is returned has no initial state if `cube` has none.
    pub(super) fn entry(&mut self, cube: &[Lit], level: Level) -> Attempt<Entry> {
        let mut entry = self.queries.entry(cube, level)?;
        if let Entry::None(core) = &mut entry
            && self.has_initial_state(core)
        {
            core.extend(cube.iter().find(|&&lit| self.is_initially_false(lit)));
            core.sort_unstable();
        }
        Ok(entry)
    }

    /// `cube` cannot be entered from `level`.
    pub(super) fn generalise(&mut self, mut cube: Cube, level: Level) -> Attempt<Cube> {
        // What held a frame earlier mostly holds again (Xia et al.).
        let earlier =
            self.frames.covering(&cube, level).map(|(earlier, _)| earlier).min_by_key(|earlier| earlier.len());
        if let Some(earlier) = earlier.filter(|earlier| earlier.len() < cube.len()).cloned()
            && let Entry::None(core) = self.entry(&earlier, level)?
        {
            return Ok(core);
        }
        let (mut order, mut needed, mut failures) = (cube.clone(), Vec::new(), 0);
        order.sort_by_key(|lit| self.activity.get(lit));
        for dropped in order {
            let wider: Cube = cube.iter().copied().filter(|&lit| lit != dropped).collect();
            if wider.len() == cube.len() || self.has_initial_state(&wider) {
                continue;
            }
            match self.widen_until_closed(wider, &needed, level)? {
                Some(core) => (cube, failures) = (core, 0),
                None if failures == MOST_FAILURES => break,
                None => {
                    needed.push(dropped);
                    failures += 1;
                }
            }
        }
        Ok(cube)
    }

    /// Takes in each state that enters the cube (Bradley's `down`), unless that costs a literal that is `needed`.
    fn widen_until_closed(&mut self, mut cube: Cube, needed: &[Lit], level: Level) -> Attempt<Option<Cube>> {
        while !self.has_initial_state(&cube) {
            let state = match self.entry(&cube, level)? {
                Entry::None(core) => return Ok(Some(core)),
                Entry::From(run) => run.initial_state,
            };
            if needed.iter().any(|&lit| cube.contains(&lit) && !self.holds_in(&state, lit)) {
                break;
            }
            cube.retain(|&lit| self.holds_in(&state, lit));
        }
        Ok(None)
    }

    /// Looks for a cube around `cube` that is never entered at all: first the cube as it is, and then with each state
    /// that enters it taken in. Frames would discover a wide clause, such as "someone has the token", one literal and
    /// one frame at a time.
    pub(super) fn inductive_part(&mut self, cube: &[Lit]) -> Attempt<Option<Cube>> {
        let mut cube = cube.to_vec();
        self.shortcut_credit += SHORTCUT_CREDIT_PER_CUBE;
        while self.shortcut_credit > 0 && !self.has_initial_state(&cube) {
            let entry = self.entry(&cube, Level::Forever)?;
            self.shortcut_credit -= 1;
            match entry {
                Entry::None(core) => return Ok(Some(core)),
                Entry::From(run) => cube.retain(|&lit| self.holds_in(&run.initial_state, lit)),
            }
        }
        Ok(None)
    }
}
