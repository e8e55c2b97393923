//! From a checked module to its design.

use std::sync::Arc;

use causeway_circuit::Design;
use causeway_source::Diagnostic;

use crate::checked::CheckedModule;
use crate::expand::expand;
use crate::lower::lower;

/// How many more laps of an instantaneous `goto` loop are followed than a verdict needs.
const SPARE_ROUNDS: usize = 2;
/// A simulation goes through these as it needs them.
const SIMULATED_ROUNDS: [usize; 4] = [20, 100, 300, 1000];

/// Translates a valid module, with all that it runs. It can still be too large, or have a wrong directive.
pub fn compile(root: &Arc<CheckedModule>) -> Result<Design, Vec<Diagnostic>> {
    with_spare_rounds(root, SPARE_ROUNDS)
}

pub(crate) fn with_more_rounds(root: &Arc<CheckedModule>, than: usize) -> Option<Design> {
    with_spare_rounds(root, SIMULATED_ROUNDS.into_iter().find(|&rounds| rounds > than)?).ok()
}

fn with_spare_rounds(root: &Arc<CheckedModule>, rounds: usize) -> Result<Design, Vec<Diagnostic>> {
    lower(expand(root)?, root, rounds).map_err(|error| vec![*error])
}
