//! What a language's static checks hand to the rest: their errors, and the designs to examine.

use std::sync::Arc;

use causeway_circuit::Design;
use causeway_esterel::checked::CheckedModule;
use causeway_netlist::LinkedModel;
use causeway_prove::Budget;
use causeway_source::{Code, Diagnostic, FileId, Span, nearest_name};
use rustc_hash::FxHashSet;

use crate::esterel::Programs;
use crate::guard::guarded;
use crate::hierarchy::{Definition, Hierarchy, definitions, main_definition};
use crate::netlist::Netlists;
use crate::verilog::{self, Modules};
use crate::{File, Settings, Snapshot, Verdict};

#[derive(Default)]
pub(crate) struct Plan {
    pub diagnostics: Vec<Diagnostic>,
    pub subjects: Vec<Subject>,
}

/// A module that gets a verdict, or is examined, or both.
pub(crate) struct Subject {
    pub name: String,
    pub span: Span,
    /// A module that only invalid ones run is examined, but it is not a unit.
    pub is_unit: bool,
    /// The verdict, if the static checks have settled it.
    pub verdict: Option<Verdict>,
    pub recipe: Option<Recipe>,
}

/// How to get a design, which is not done if the last result still holds.
#[derive(Clone)]
pub(crate) struct Recipe {
    /// The revision of the file, and the offset, of every part that goes into the design.
    pub ingredients: Vec<(u64, u32)>,
    /// The places of its modules or models.
    pub parts: Vec<Span>,
    pub root: Root,
}

#[derive(Clone)]
pub(crate) enum Root {
    Esterel(Arc<CheckedModule>),
    Netlist(Arc<LinkedModel>),
    Verilog(Arc<verilog::Unit>),
}

impl Recipe {
    pub fn new<D: Definition>(hierarchy: &Hierarchy<D>, definition: &Arc<D>, root: Root) -> Recipe {
        let parts = hierarchy.reachable(std::slice::from_ref(definition));
        let targets = parts.iter().flat_map(|part| hierarchy.used_by(part));
        let ingredients = targets.map(|target| (hierarchy.snapshot.revision(target.span().file), target.span().start));
        Recipe { ingredients: ingredients.collect(), parts: parts.iter().map(|part| part.span()).collect(), root }
    }

    pub fn design(&self, settings: &Settings, budget: &Budget) -> Result<Design, Vec<Diagnostic>> {
        self.design_after(None, settings, budget)
    }

    /// `earlier` is a design that is no longer needed, and that this one may be made from.
    pub fn design_after(
        &self,
        earlier: Option<Design>,
        settings: &Settings,
        budget: &Budget,
    ) -> Result<Design, Vec<Diagnostic>> {
        let design = match &self.root {
            Root::Esterel(module) => causeway_esterel::compile(module),
            Root::Netlist(model) => causeway_netlist::compile(model, settings.gates.unwrap_or_default(), earlier),
            Root::Verilog(unit) => unit.design(settings, budget),
        };
        Ok(Design { observe: settings.observe.unwrap_or_default(), ..design? })
    }
}

/// The static checks of a family of languages whose definitions can use each other.
pub(crate) trait Planner {
    type Definition: Definition;

    /// For the units among `given`. Errors that belong to no definition are taken from `files`.
    fn plan(hierarchy: &Hierarchy<Self::Definition>, given: &[Arc<Self::Definition>], files: &[Arc<File>]) -> Plan;
}

/// What is asked of every family of languages. A [`Planner`] gets it from the common lookup of definitions.
pub(crate) trait Family {
    fn holds(&self, file: &File) -> bool;
    fn names<'a>(&self, file: &'a File) -> Vec<&'a str>;
    fn plan_files(&self, snapshot: &Snapshot, files: &[Arc<File>]) -> Plan;
    /// Empty if nothing has that name.
    fn plan_main(&self, snapshot: &Snapshot, files: &[Arc<File>], main: &str) -> Plan;
    fn plan_users(&self, snapshot: &Snapshot, file: &Arc<File>) -> Plan;
    fn use_leading_to(&self, snapshot: &Snapshot, file: &File, span: Span) -> Option<Span>;
}

const FAMILIES: [&dyn Family; 3] = [&Programs, &Netlists, &Modules];

impl<P: Planner<Definition: 'static>> Family for P {
    fn holds(&self, file: &File) -> bool {
        P::Definition::belongs_in(file)
    }

    fn names<'a>(&self, file: &'a File) -> Vec<&'a str> {
        definitions::<P::Definition>(file).iter().map(|definition| definition.name().0).collect()
    }

    fn plan_files(&self, snapshot: &Snapshot, files: &[Arc<File>]) -> Plan {
        let given: Vec<_> = files.iter().flat_map(|file| definitions(file)).cloned().collect();
        P::plan(&Hierarchy::new(snapshot), &given, files)
    }

    fn plan_main(&self, snapshot: &Snapshot, files: &[Arc<File>], main: &str) -> Plan {
        let mut plan = Plan::default();
        match main_definition::<P::Definition>(files, main) {
            Ok(Some(found)) => {
                let file = Vec::from_iter(snapshot.file(found.span().file));
                plan = P::plan(&Hierarchy::new(snapshot), &[found], &file);
            }
            Ok(None) => {}
            Err(ambiguity) => plan.fail(main.into(), *ambiguity),
        }
        plan
    }

    fn plan_users(&self, snapshot: &Snapshot, file: &Arc<File>) -> Plan {
        let hierarchy = Hierarchy::new(snapshot);
        let users = hierarchy.users(file);
        let mut plan = P::plan(&hierarchy, &users, &[]);
        let users: FxHashSet<Span> = users.iter().map(|user| user.name().1).collect();
        plan.subjects.retain(|subject| users.contains(&subject.span));
        plan
    }

    fn use_leading_to(&self, snapshot: &Snapshot, file: &File, span: Span) -> Option<Span> {
        Hierarchy::<P::Definition>::new(snapshot).use_leading_to(file, span)
    }
}

/// The files hold no module with the name that `--main` gave.
#[derive(Debug)]
pub struct UnknownMain {
    pub main: String,
    pub nearest: Option<String>,
    pub names: Vec<String>,
}

impl Plan {
    /// Adds a unit that is stopped by one error.
    pub fn fail(&mut self, name: String, diagnostic: Diagnostic) {
        let is_unknown = matches!(diagnostic.code, Code::InternalError | Code::Undecided);
        let verdict = if is_unknown { Verdict::Unknown } else { Verdict::Invalid };
        self.subjects.push(Subject {
            name,
            span: diagnostic.span,
            is_unit: true,
            verdict: Some(verdict),
            recipe: None,
        });
        self.diagnostics.push(diagnostic);
    }

    fn append(&mut self, other: Plan) {
        self.diagnostics.extend(other.diagnostics);
        self.subjects.extend(other.subjects);
    }
}

impl Snapshot {
    /// For all the units of the files.
    pub(crate) fn plan(&self, files: &[Arc<File>]) -> Plan {
        let mut plan = plan_each_family(files, |family, files| family.plan_files(self, files));
        for file in files {
            if let Err(diagnostic) = file.syntax() {
                plan.fail(file.stem(), diagnostic.clone());
            }
        }
        plan
    }

    /// For the unit called `main` alone, if there is a `main`.
    pub(crate) fn plan_for(&self, files: &[Arc<File>], main: Option<&str>) -> Result<Plan, UnknownMain> {
        let Some(main) = main else { return Ok(self.plan(files)) };
        let mut plan = plan_each_family(files, |family, files| family.plan_main(self, files, main));
        let unreadable = files.iter().filter_map(|file| file.syntax().err().cloned());
        plan.diagnostics.extend(unreadable);
        if !plan.subjects.is_empty() {
            return Ok(plan);
        }
        // A syntax error may be hiding the module, and then it is the thing to report.
        plan.diagnostics.extend(files.iter().flat_map(|file| file.syntax_errors()).cloned());
        if let Some(error) = plan.diagnostics.pop() {
            plan.fail(main.into(), error);
            return Ok(plan);
        }
        let names: Vec<String> = files
            .iter()
            .flat_map(|file| FAMILIES.iter().flat_map(|family| family.names(file)))
            .map(str::to_owned)
            .collect();
        let nearest = nearest_name(main, names.iter().map(String::as_str)).map(str::to_owned);
        Err(UnknownMain { main: main.into(), nearest, names })
    }

    /// For the units of other files that use this one.
    pub(crate) fn plan_users(&self, file: &Arc<File>) -> Plan {
        plan_each_family(std::slice::from_ref(file), |family, _| family.plan_users(self, file))
    }

    /// The place in `file` that brings the module around `span` into its designs.
    pub(crate) fn use_leading_to(&self, file: &Arc<File>, span: Span) -> Option<Span> {
        FAMILIES.iter().find_map(|family| family.use_leading_to(self, file, span))
    }

    pub(crate) fn revision(&self, id: FileId) -> u64 {
        self.file(id).map_or(u64::MAX, |file| file.revision)
    }
}

fn plan_each_family(files: &[Arc<File>], plan_one: impl Fn(&dyn Family, &[Arc<File>]) -> Plan) -> Plan {
    let mut plan = Plan::default();
    for family in FAMILIES {
        let files: Vec<_> = files.iter().filter(|file| family.holds(file)).cloned().collect();
        let Some(first) = files.first() else { continue };
        match guarded(first.start(), || plan_one(family, &files)) {
            Ok(part) => plan.append(part),
            Err(diagnostic) => plan.fail(first.stem(), *diagnostic),
        }
    }
    plan
}
