//! The outcome of each unit, which is computed once and shared by all that ask.

mod examiner;
mod unit_outcome;

pub(crate) use examiner::Examiner;
pub(crate) use unit_outcome::{OnEarly, UnitOutcome, excuse_waivers};
