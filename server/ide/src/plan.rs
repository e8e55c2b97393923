//! What a language's static checks hand to the rest: their errors, and the designs to examine.

use std::sync::Arc;

use causeway_circuit::Design;
use causeway_source::{Code, Diagnostic, FileId, Span, nearest_name};

use crate::guard::guarded;
use crate::{File, Language, Snapshot, Verdict, esterel};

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
pub(crate) struct Recipe {
    /// The revision of the file, and the offset, of every part that goes into the design.
    pub ingredients: Vec<(u64, u32)>,
    pub build: Box<dyn Fn() -> Result<Design, Vec<Diagnostic>>>,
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
        let verdict = if diagnostic.code == Code::InternalError { Verdict::Unknown } else { Verdict::Invalid };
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
        let mut plan = self.plan_each_language(files, |language, files| match language {
            Language::Esterel => esterel::plan_files(self, files),
        });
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
        let mut plan = self.plan_each_language(files, |language, files| match language {
            Language::Esterel => esterel::plan_main(self, files, main),
        });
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
        let names: Vec<String> = files.iter().flat_map(|file| file.unit_names()).map(str::to_owned).collect();
        let nearest = nearest_name(main, names.iter().map(String::as_str)).map(str::to_owned);
        Err(UnknownMain { main: main.into(), nearest, names })
    }

    /// For the units of other files that use this one.
    pub(crate) fn plan_users(&self, file: &Arc<File>) -> Plan {
        self.plan_each_language(std::slice::from_ref(file), |language, _| match language {
            Language::Esterel => esterel::plan_users(self, file),
        })
    }

    /// The place in `file` that brings the module around `span` into its designs.
    pub(crate) fn use_leading_to(&self, file: &Arc<File>, span: Span) -> Option<Span> {
        match file.language? {
            Language::Esterel => esterel::run_leading_to(self, file, span),
        }
    }

    pub(crate) fn revision(&self, id: FileId) -> u64 {
        self.file(id).map_or(u64::MAX, |file| file.revision)
    }

    fn plan_each_language(&self, files: &[Arc<File>], plan_one: impl Fn(Language, &[Arc<File>]) -> Plan) -> Plan {
        let mut plan = Plan::default();
        for &language in Language::ALL {
            let files: Vec<_> = files.iter().filter(|file| file.language == Some(language)).cloned().collect();
            let Some(first) = files.first() else { continue };
            match guarded(first.start(), || plan_one(language, &files)) {
                Ok(part) => plan.append(part),
                Err(diagnostic) => plan.fail(first.stem(), *diagnostic),
            }
        }
        plan
    }
}
