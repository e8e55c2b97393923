//! Asks each language for the units of its files.

use std::marker::PhantomData;
use std::sync::Arc;

use causeway_source::{Span, guarded, nearest_name};
use rustc_hash::FxHashSet;

use crate::file::File;
use crate::lookup::{Definition, Hierarchy, definitions, main_definition};
use crate::snapshot::{Planner, Snapshot};
use crate::unit::{Plan, Unit};

/// Of a language whose definitions use each other by name.
pub trait StaticChecks: Definition {
    /// For the units among `given`. Errors that belong to no definition are taken from `files`.
    fn plan(hierarchy: &Hierarchy<Self>, given: &[Arc<Self>], files: &[Arc<File>]) -> Plan;
}

/// The planner of such a language.
pub struct HierarchyPlanner<D>(pub PhantomData<fn() -> D>);

impl<D: StaticChecks> Planner for HierarchyPlanner<D> {
    fn plan_files(&self, snapshot: &Snapshot, files: &[Arc<File>]) -> Plan {
        let given: Vec<_> = files.iter().flat_map(|file| definitions(file)).cloned().collect();
        D::plan(&Hierarchy::new(snapshot), &given, files)
    }

    fn plan_main(&self, snapshot: &Snapshot, files: &[Arc<File>], main: &str) -> Plan {
        let mut plan = Plan::default();
        match main_definition::<D>(files, main) {
            Ok(Some(found)) => {
                let file = Vec::from_iter(snapshot.file(found.span().file));
                plan = D::plan(&Hierarchy::new(snapshot), &[found], &file);
            }
            Ok(None) => {}
            Err(ambiguity) => plan.fail(main.into(), *ambiguity),
        }
        plan
    }

    fn plan_users(&self, snapshot: &Snapshot, file: &Arc<File>) -> Plan {
        let hierarchy = Hierarchy::new(snapshot);
        let users = hierarchy.users(file);
        let mut plan = D::plan(&hierarchy, &users, &[]);
        let users: FxHashSet<Span> = users.iter().map(|user| user.name().1).collect();
        plan.units.retain(|subject| users.contains(&subject.span));
        plan
    }

    fn use_leading_to(&self, snapshot: &Snapshot, file: &File, span: Span) -> Option<Span> {
        Hierarchy::<D>::new(snapshot).use_leading_to(file, span)
    }
}

/// The files hold no module with the name that `--main` gave.
#[derive(Debug)]
pub struct UnknownMain {
    pub main: String,
    pub nearest: Option<String>,
    pub names: Vec<String>,
}

impl Snapshot {
    /// For all the units of the files.
    fn plan(&self, files: &[Arc<File>]) -> Plan {
        let mut plan = self.plan_each_language(files, |planner, files| planner.plan_files(self, files));
        for file in files {
            if let Err(diagnostic) = file.syntax() {
                plan.fail(file.stem(), diagnostic.clone());
            }
        }
        plan
    }

    pub fn plan_file(&self, file: &Arc<File>) -> Plan {
        self.plan(std::slice::from_ref(file))
    }

    /// Those of a file, and then those that use it.
    pub fn units_around(&self, file: &Arc<File>) -> impl Iterator<Item = Unit> + use<> {
        self.plan_file(file).units.into_iter().chain(self.plan_users(file).units)
    }

    /// For the unit called `main` alone, if there is a `main`.
    pub fn plan_for(&self, files: &[Arc<File>], main: Option<&str>) -> Result<Plan, UnknownMain> {
        let Some(main) = main else { return Ok(self.plan(files)) };
        let mut plan = self.plan_each_language(files, |planner, files| planner.plan_main(self, files, main));
        let unreadable = files.iter().filter_map(|file| file.syntax().err().cloned());
        plan.diagnostics.extend(unreadable);
        if !plan.units.is_empty() {
            return Ok(plan);
        }
        let parsed = || files.iter().filter_map(|file| file.syntax().ok());
        // A syntax error may be hiding the module, and then it is the thing to report.
        plan.diagnostics.extend(parsed().flat_map(|syntax| syntax.errors()).cloned());
        if let Some(error) = plan.diagnostics.pop() {
            plan.fail(main.into(), error);
            return Ok(plan);
        }
        let names: Vec<String> = parsed().flat_map(|syntax| syntax.definitions()).map(str::to_owned).collect();
        let nearest = nearest_name(main, names.iter().map(String::as_str)).map(str::to_owned);
        Err(UnknownMain { main: main.into(), nearest, names })
    }

    /// For the units of other files that use this one.
    pub fn plan_users(&self, file: &Arc<File>) -> Plan {
        self.plan_each_language(std::slice::from_ref(file), |planner, _| planner.plan_users(self, file))
    }

    /// The place in `file` that brings the module around `span` into its designs.
    pub fn use_leading_to(&self, file: &Arc<File>, span: Span) -> Option<Span> {
        self.frontends.planners.iter().find_map(|(_, planner)| planner.use_leading_to(self, file, span))
    }

    fn plan_each_language(&self, files: &[Arc<File>], plan_one: impl Fn(&dyn Planner, &[Arc<File>]) -> Plan) -> Plan {
        let mut plan = Plan::default();
        for &(file_types, planner) in &self.frontends.planners {
            let files: Vec<_> = files.iter().filter(|file| file.is_among(file_types)).cloned().collect();
            let Some(first) = files.first() else { continue };
            match guarded(first.start(), || plan_one(planner, &files)) {
                Ok(part) => plan.append(part),
                Err(diagnostic) => plan.fail(first.stem(), *diagnostic),
            }
        }
        plan
    }
}
