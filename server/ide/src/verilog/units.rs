//! Decides which modules are units, and which files each needs.

use std::sync::Arc;

use causeway_source::{Code, Diagnostic};
use causeway_verilog::Module;

use super::{Parsed, Unit};
use crate::hierarchy::Hierarchy;
use crate::plan::{Plan, Planner, Recipe, Root, Subject};
use crate::{File, Verdict};

pub(crate) struct Modules;

impl Planner for Modules {
    type Definition = Module;

    fn plan(hierarchy: &Hierarchy<Module>, given: &[Arc<Module>], files: &[Arc<File>]) -> Plan {
        let mut plan = Plan::default();
        for (file, parsed) in files.iter().filter_map(|file| Some((file, Parsed::of(file)?))) {
            if let Some(span) = parsed.outline.stray_end {
                let message = "what ends here is not analysed: its `module` line cannot be read";
                plan.fail(file.stem(), Diagnostic::new(Code::SyntaxError, span, message));
            }
        }
        // Yosys can seldom read a testbench, which must not keep the design under test from being checked.
        let designs: Vec<_> = given.iter().filter(|module| !module.is_testbench).cloned().collect();
        let mut roots = hierarchy.roots(&designs);
        roots.extend(hierarchy.roots(given).into_iter().filter(|root| root.is_testbench));
        for module in roots.into_iter().filter(|module| module.keyword == "module") {
            let parts = hierarchy.reachable(std::slice::from_ref(&module));
            let unit = Arc::new(Unit::new(hierarchy.snapshot, module.clone(), &parts));
            let mut errors: Vec<Diagnostic> = parts.iter().flat_map(|part| ambiguities(hierarchy, part)).collect();
            errors.extend(
                unit.files().filter_map(|file| Parsed::of(file)).flat_map(|parsed| parsed.outline.diagnostics.clone()),
            );
            let recipe = errors.is_empty().then(|| {
                let mut recipe = Recipe::new(hierarchy, &module, Root::Verilog(unit.clone()));
                recipe.ingredients.extend(unit.files().map(|file| (file.revision, 0)));
                recipe
            });
            let verdict = recipe.is_none().then_some(Verdict::Invalid);
            plan.subjects.push(Subject {
                name: module.name.to_string(),
                span: module.name_span,
                is_unit: true,
                verdict,
                recipe,
            });
            plan.diagnostics.extend(errors);
        }
        plan
    }
}

fn ambiguities(hierarchy: &Hierarchy<Module>, module: &Module) -> Vec<Diagnostic> {
    let mut errors = Vec::new();
    for (name, span) in &module.uses {
        let candidates = hierarchy.candidates(span.file, name);
        if candidates.len() > 1 {
            let message = format!("`{name}` could mean any of {} modules", candidates.len());
            let error = Diagnostic::new(Code::AmbiguousModule, *span, message);
            errors.push(candidates.iter().fold(error, |error, one| error.with_related(one.name_span, "this is one")));
        }
    }
    errors
}
