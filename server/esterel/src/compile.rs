//! From a checked module to its design.

use std::sync::Arc;

use causeway_circuit::Design;
use causeway_source::Diagnostic;

use crate::checked::CheckedModule;
use crate::expand::expand;
use crate::lower::lower;

/// How many more laps of an instantaneous `goto` loop are followed than a verdict needs.
const SPARE_ROUNDS: usize = 2;
/// A simulation takes the first of these that stays within the limits.
const SIMULATED_ROUNDS: [usize; 3] = [1000, 300, 30];

/// Translates a valid module, with all that it runs. It can still be too large, or have a wrong directive.
pub fn compile(root: &Arc<CheckedModule>) -> Result<Design, Vec<Diagnostic>> {
    with_spare_rounds(root, SPARE_ROUNDS)
}

pub(crate) fn for_simulation(root: &Arc<CheckedModule>) -> Option<Design> {
    SIMULATED_ROUNDS.into_iter().find_map(|rounds| with_spare_rounds(root, rounds).ok())
}

fn with_spare_rounds(root: &Arc<CheckedModule>, rounds: usize) -> Result<Design, Vec<Diagnostic>> {
    lower(expand(root)?, root, rounds).map_err(|error| vec![*error])
}
