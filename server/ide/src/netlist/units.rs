//! Links the models, and decides which are units.

use std::sync::Arc;

use causeway_netlist::model::Model;
use causeway_netlist::{LinkedModel, Linker};
use causeway_source::{Code, Diagnostic, Span};
use rustc_hash::FxHashSet;

use super::parsed::searched;
use crate::hierarchy::Hierarchy;
use crate::plan::{Plan, Planner, Recipe, Root, Subject};
use crate::{File, Snapshot, Verdict};

pub(crate) struct Netlists;

impl Planner for Netlists {
    type Definition = Model;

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
        let mut link = |model: &Arc<Model>| hierarchy.snapshot.linked(&mut linker, model);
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
            let recipe = linked.is_valid.then(|| Recipe::new(hierarchy, &model, Root::Netlist(linked)));
            let (name, is_unit) = (model.name.text.to_string(), unit_names.contains(&span));
            plan.subjects.push(Subject {
                name,
                span,
                is_unit,
                verdict: is_stopped.then_some(Verdict::Invalid),
                recipe,
            });
        }
        plan
    }
}

impl Snapshot {
    pub(crate) fn linked(&self, linker: &mut Linker, model: &Arc<Model>) -> Arc<LinkedModel> {
        self.valid_models.recall_or(model.name.span, || linker.link(model), |linked| linked.is_valid)
    }
}
