//! What a report says of one unit.

use causeway_source::Span;
use causeway_workspace::{Unit, Verdict};

use crate::outcome::UnitOutcome;

pub struct UnitReport {
    pub name: String,
    pub span: Span,
    pub verdict: Verdict,
    pub witness: Option<Vec<Vec<String>>>,
    pub witness_may_not_be_shortest: bool,
    pub unsettled: Vec<String>,
    /// What the verdict takes for granted.
    pub premises: Vec<String>,
}

impl UnitReport {
    pub(crate) fn of(unit: &Unit, examined: Option<&UnitOutcome>) -> Option<UnitReport> {
        let settled = unit.verdict.map(|verdict| UnitOutcome::unexamined(verdict, Vec::new()));
        let outcome = settled.as_ref().or(examined).filter(|_| unit.is_reported)?;
        Some(UnitReport {
            name: unit.name.clone(),
            span: unit.span,
            verdict: outcome.verdict,
            witness: outcome.witness.clone(),
            witness_may_not_be_shortest: outcome.witness_may_not_be_shortest,
            unsettled: outcome.unsettled.clone(),
            premises: outcome.premises.clone(),
        })
    }
}
