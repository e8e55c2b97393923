//! Links the models, and decides which are units.

use std::sync::Arc;

use causeway_netlist::Linker;
use causeway_netlist::model::Model;
use causeway_source::{Code, Diagnostic, Span};
use rustc_hash::FxHashSet;

use super::parsed::searched;
use crate::hierarchy::Hierarchy;
use crate::plan::{Plan, Planner, Recipe, Root, Subject};
use crate::{File, Verdict};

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
        let reachable = hierarchy.reachable(given);
        plan.diagnostics.extend(reachable.iter().flat_map(|model| linker.link(model).diagnostics.clone()));

        let units: Vec<_> = hierarchy.roots(given).into_iter().filter(|model| !model.is_black_box).collect();
        let unit_names: FxHashSet<Span> = units.iter().map(|unit| unit.name.span).collect();
        let valid: Vec<_> =
            reachable.into_iter().filter(|model| !model.is_black_box && linker.link(model).is_valid).collect();
        let orphans = hierarchy.roots(&valid).into_iter().filter(|model| !unit_names.contains(&model.name.span));
        for model in units.into_iter().chain(orphans) {
            let (linked, span) = (linker.link(&model), model.name.span);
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
