//! A cone with all that a solver needs to be asked about it.

use crate::Cache;
use crate::budget::Budget;
use crate::cone::{Cone, Region};

pub struct Problem<'a> {
    pub cone: &'a Cone,
    pub step: &'a Region,
    pub failure: Region,
    pub budget: &'a Budget,
    pub cache: &'a Cache,
}

impl<'a> Problem<'a> {
    pub fn new(cone: &'a Cone, budget: &'a Budget, cache: &'a Cache) -> Problem<'a> {
        Problem { cone, step: cone.step_region(), failure: cone.failure_region(), budget, cache }
    }
}
