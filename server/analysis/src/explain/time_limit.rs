//! How long an answer waits for the proofs, and what is known by then.

use std::sync::Arc;
use std::time::Duration;

use causeway_prove::Budget;
use causeway_workspace::{File, ValidUnit};

use crate::analysis::Analysis;
use crate::outcome::{Examiner, UnitOutcome};

const MOMENT: Duration = Duration::from_millis(150);

/// While the proofs of a unit outlast a moment, its other hard questions would too, and would take their cores.
const WHILE_PROVING: Duration = Duration::from_millis(10);

/// How long an answer may take to prove what is not known yet.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum TimeLimit {
    /// Someone is waiting at the cursor.
    Interactive,
    /// As the settings allow.
    Full,
}

impl TimeLimit {
    /// For each of the few questions that one answer asks.
    pub(super) fn budget(self, limit: Duration, is_proving: bool) -> Budget {
        Budget::unlimited().limited_to(match self {
            TimeLimit::Interactive if is_proving => limit.min(WHILE_PROVING),
            TimeLimit::Interactive => limit.min(MOMENT),
            TimeLimit::Full => limit,
        })
    }
}

impl Analysis {
    /// Those of the units of a file, and of the units that use it.
    pub(super) fn outcomes_now(&self, file: &Arc<File>, time_limit: TimeLimit) -> Vec<Arc<UnitOutcome>> {
        self.units_around(file).filter_map(|unit| Some(self.outcome_now(&unit.valid?, time_limit))).collect()
    }

    pub(super) fn outcome_now(&self, unit: &ValidUnit, time_limit: TimeLimit) -> Arc<UnitOutcome> {
        match time_limit {
            TimeLimit::Full => Examiner::new(self, unit).outcome(&self.lifetime, &|_| {}),
            TimeLimit::Interactive => Examiner::new(self, unit).provisional(&self.lifetime, MOMENT),
        }
    }
}
