//! What the command line asks: the verdicts of some files, or one design to run.

use std::sync::{Arc, OnceLock};

use causeway_circuit::Design;
use causeway_prove::Budget;
use causeway_source::{Diagnostic, guarded, on_all_cores};
use causeway_workspace::cache::LastDesign;
use causeway_workspace::{File, UnknownMain, ValidUnit};
use parking_lot::Mutex;

use super::order::{reading_order, tidy};
use super::stream::{OnEvent, OrderedResults};
use super::unit_report::UnitReport;
use crate::analysis::Analysis;
use crate::outcome::{Examiner, UnitOutcome, excuse_waivers};

/// Both lists follow the order of the files, and then of their text.
pub struct Report {
    pub units: Vec<UnitReport>,
    pub diagnostics: Vec<Diagnostic>,
}

pub enum NoDesign {
    UnknownMain(UnknownMain),
    /// There is not exactly one unit; these are their names.
    Choice(Vec<String>),
    Invalid(Vec<Diagnostic>),
}

impl Analysis {
    /// `on_event` hears of the progress, and of all that is in the report as soon as its turn has come.
    pub fn check(
        &self,
        files: &[Arc<File>],
        main: Option<&str>,
        budget: &Budget,
        on_event: OnEvent,
    ) -> Result<Report, UnknownMain> {
        on_all_cores(files, |file| file.syntax().is_ok());
        let mut plan = self.plan_for(files, main)?;
        plan.diagnostics.extend(files.iter().flat_map(|file| self.settings_for(file).1));
        let order = reading_order(files);
        let examined = vec![OnceLock::new(); plan.units.len()];
        // They are taken up in the order in which they are told, so that the first result comes early.
        let mut queue: Vec<_> = plan.units.iter().zip(&examined).collect();
        queue.sort_by_key(|(unit, _)| order(unit.span));
        let units = queue.iter().map(|&(unit, _)| unit).collect();
        let results = Mutex::new(OrderedResults::start(units, &plan.diagnostics, &order, on_event));
        on_all_cores(&Vec::from_iter(queue.iter().enumerate()), |&(position, &(unit, slot))| {
            let examine = |valid| slot.get_or_init(|| Examiner::new(self, valid).outcome(budget, &|_| {}));
            let outcome = unit.valid.as_ref().map(examine);
            results.lock().add(position, outcome.map(Arc::as_ref));
        });

        let units = queue.iter().filter_map(|(unit, slot)| UnitReport::of(unit, slot.get().map(Arc::as_ref))).collect();
        let outcomes: Vec<Arc<UnitOutcome>> = examined.iter().filter_map(OnceLock::get).cloned().collect();
        let found = outcomes.iter().flat_map(|outcome| &outcome.diagnostics);
        let mut diagnostics = plan.diagnostics.iter().chain(found).cloned().collect();
        excuse_waivers(&mut diagnostics, &outcomes);
        let diagnostics = tidy(diagnostics, files);
        results.into_inner().finish(&diagnostics);
        Ok(Report { units, diagnostics })
    }

    /// The one unit of the files, or the one called `main`. Nothing is proved about it.
    pub fn design(&self, files: &[Arc<File>], main: Option<&str>) -> Result<Design, NoDesign> {
        let unit = self.only_unit(files, main)?;
        let lower = || unit.design(&self.settings_at(unit.span), &Budget::unlimited(), &LastDesign::default());
        let design = guarded(unit.span, lower).unwrap_or_else(|fault| Err(vec![*fault]));
        design.map_err(|diagnostics| NoDesign::Invalid(tidy(diagnostics, files)))
    }

    pub(crate) fn only_unit(&self, files: &[Arc<File>], main: Option<&str>) -> Result<ValidUnit, NoDesign> {
        let mut plan = self.plan_for(files, main).map_err(NoDesign::UnknownMain)?;
        plan.diagnostics.extend(files.iter().flat_map(|file| self.settings_for(file).1));
        plan.units.retain(|unit| unit.is_reported);
        let is_valid = !plan.diagnostics.iter().any(Diagnostic::is_error);
        if is_valid && plan.units.len() != 1 {
            return Err(NoDesign::Choice(plan.units.into_iter().map(|unit| unit.name).collect()));
        }
        let unit = plan.units.pop().filter(|_| is_valid).and_then(|unit| unit.valid);
        unit.ok_or_else(|| NoDesign::Invalid(tidy(plan.diagnostics, files)))
    }
}
