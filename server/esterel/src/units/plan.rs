//! Runs the static checks, and decides which modules are units and which are examined.

use std::sync::Arc;

use causeway_circuit::Design;
use causeway_prove::Budget;
use causeway_source::{Diagnostic, Span, guarded};
use causeway_workspace::cache::{CheckedDefinitions, LastDesign};
use causeway_workspace::{File, Hierarchy, Lower, Plan, Settings, Snapshot, StaticChecks, Unit, Verdict};
use rustc_hash::{FxHashMap, FxHashSet};

use super::parsed::Parsed;
use crate::ast::Module;
use crate::check::Checker;
use crate::checked::CheckedModule;
use crate::compile::compile;

impl Lower for CheckedModule {
    fn lower(self: Arc<Self>, _: &Settings, _: &Budget, _: &LastDesign) -> Result<Design, Vec<Diagnostic>> {
        compile(&self)
    }
}

impl StaticChecks for Module {
    fn plan(hierarchy: &Hierarchy<Module>, given: &[Arc<Module>], files: &[Arc<File>]) -> Plan {
        let mut plan = plan_modules(hierarchy, given);
        files.iter().for_each(|file| add_stray_errors(&mut plan, file));
        plan
    }
}

fn plan_modules(library: &Hierarchy<Module>, given: &[Arc<Module>]) -> Plan {
    let mut plan = Plan::default();
    let reachable = library.reachable(given);
    plan.diagnostics.extend(syntax_errors(library.snapshot, &reachable));

    let mut checker = Checker::new(library);
    let mut results = FxHashMap::default();
    for module in &reachable {
        match guarded(module.name.span, || checked(library.snapshot, &mut checker, module)) {
            Ok(result) => {
                plan.diagnostics.extend(result.diagnostics.iter().cloned());
                results.insert(module.name.span, result);
            }
            Err(fault) => {
                plan.diagnostics.push(*fault);
                checker = Checker::new(library);
            }
        }
    }

    let is_valid = |module: &Arc<Module>| results.get(&module.name.span).is_some_and(|result| result.is_valid);
    let units = library.roots(given);
    let unit_names: FxHashSet<Span> = units.iter().map(|unit| unit.name.span).collect();
    let valid: Vec<_> = reachable.into_iter().filter(is_valid).collect();
    let orphans = library.roots(&valid).into_iter().filter(|module| !unit_names.contains(&module.name.span));
    for module in units.into_iter().chain(orphans) {
        let (verdict, valid) = match results.get(&module.name.span) {
            Some(result) if result.is_valid => (None, Some(library.valid_unit(&module, result.clone()))),
            Some(_) => (Some(Verdict::Invalid), None),
            None => (Some(Verdict::Unknown), None),
        };
        let span = module.name.span;
        let is_reported = unit_names.contains(&span);
        plan.units.push(Unit { name: module.name.text.to_string(), span, is_reported, verdict, valid });
    }
    plan
}

pub(crate) fn checked(snapshot: &Snapshot, checker: &mut Checker, module: &Arc<Module>) -> Arc<CheckedModule> {
    let known = snapshot.cache.get::<CheckedDefinitions<CheckedModule>>();
    known.recall_or(module.name.span, || checker.check(module), |checked| checked.is_valid)
}

fn syntax_errors(snapshot: &Snapshot, modules: &[Arc<Module>]) -> Vec<Diagnostic> {
    let broken: FxHashSet<Span> =
        modules.iter().filter(|module| module.has_syntax_error).map(|module| module.span).collect();
    let files: FxHashSet<_> = broken.iter().map(|span| span.file).collect();
    let mut errors = Vec::new();
    for file in files.into_iter().filter_map(|id| snapshot.file(id)) {
        let Some(parsed) = file.parsed::<Parsed>() else { continue };
        let is_wanted = |error: &&Diagnostic| parsed.owner(error).is_some_and(|owner| broken.contains(&owner.span));
        errors.extend(parsed.syntax.diagnostics.iter().filter(is_wanted).cloned());
    }
    errors
}

/// Text outside any module may be a lost part of one, so no unit of its file gets a verdict other than `invalid`.
fn add_stray_errors(plan: &mut Plan, file: &File) {
    let Some(parsed) = file.parsed::<Parsed>() else { return };
    let mut strays = parsed.syntax.diagnostics.iter().filter(|error| parsed.owner(error).is_none()).cloned();
    let Some(first) = strays.next() else { return };
    let mut has_unit = false;
    for unit in plan.units.iter_mut().filter(|unit| unit.is_reported && unit.span.file == file.id) {
        unit.verdict = Some(Verdict::Invalid);
        has_unit = true;
    }
    if has_unit {
        plan.diagnostics.push(first);
    } else {
        plan.fail(file.stem(), first);
    }
    plan.diagnostics.extend(strays);
}
