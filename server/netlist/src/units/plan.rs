//! Links the models, and decides which are units.

use std::sync::Arc;

use causeway_circuit::Design;
use causeway_prove::Budget;
use causeway_source::{Code, Diagnostic, Span};
use causeway_workspace::cache::{CheckedDefinitions, LastDesign};
use causeway_workspace::{
    File, Form, Hierarchy, Lower, Plan, Setting, Settings, Snapshot, StaticChecks, Unit, Verdict,
};
use rustc_hash::FxHashSet;

use super::parsed::searched;
use crate::model::Model;
use crate::{Gates, LinkedModel, Linker, compile};

pub(crate) const GATES: Setting = Setting {
    name: "gates",
    letter: None,
    placeholder: "as-written|atomic",
    help: "Whether a netlist's gate acts as written, or settles once all completions of its inputs agree",
    form: Form::Word,
    accepts: |text| matches!(text, "as-written" | "atomic"),
    requirement: "`gates` must be \"as-written\" or \"atomic\"",
    flag_requirement: None,
};

impl Lower for LinkedModel {
    fn lower(self: Arc<Self>, settings: &Settings, _: &Budget, last: &LastDesign) -> Result<Design, Vec<Diagnostic>> {
        let gates = if settings.texts(&GATES).eq(["atomic"]) { Gates::Atomic } else { Gates::AsWritten };
        compile(&self, gates, last.take(&self.model.name.text))
    }
}

impl StaticChecks for Model {
    fn plan(hierarchy: &Hierarchy<Model>, given: &[Arc<Model>], files: &[Arc<File>]) -> Plan {
        let mut plan = Plan::default();
        for file in files {
            for (span, error) in
                searched(hierarchy.snapshot, file).iter().filter_map(|(span, file)| Some((*span, file.source().err()?)))
            {
                plan.diagnostics.push(Diagnostic::new(Code::UnknownModule, span, error.message));
            }
        }
        let lacks_file = !plan.diagnostics.is_empty();
        let mut linker = Linker::new(hierarchy);
        let mut link = |model: &Arc<Model>| linked(hierarchy.snapshot, &mut linker, model);
        let reachable = hierarchy.reachable(given);
        plan.diagnostics.extend(reachable.iter().flat_map(|model| link(model).diagnostics.clone()));

        let units: Vec<_> = hierarchy.roots(given).into_iter().filter(|model| !model.is_black_box).collect();
        let unit_names: FxHashSet<Span> = units.iter().map(|unit| unit.name.span).collect();
        let valid: Vec<_> = reachable.into_iter().filter(|model| !model.is_black_box && link(model).is_valid).collect();
        let orphans = hierarchy.roots(&valid).into_iter().filter(|model| !unit_names.contains(&model.name.span));
        for model in units.into_iter().chain(orphans) {
            let (linked, span) = (link(&model), model.name.span);
            let is_stopped = !linked.is_valid
                || lacks_file && plan.diagnostics.iter().any(|error| error.is_error() && error.span.file == span.file);
            let valid = linked.is_valid.then(|| hierarchy.valid_unit(&model, linked));
            let (name, is_reported) = (model.name.text.to_string(), unit_names.contains(&span));
            plan.units.push(Unit { name, span, is_reported, verdict: is_stopped.then_some(Verdict::Invalid), valid });
        }
        plan
    }
}

pub(crate) fn linked(snapshot: &Snapshot, linker: &mut Linker, model: &Arc<Model>) -> Arc<LinkedModel> {
    let known = snapshot.cache.get::<CheckedDefinitions<LinkedModel>>();
    known.recall_or(model.name.span, || linker.link(model), |linked| linked.is_valid)
}
