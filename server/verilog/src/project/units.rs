//! Decides which modules are units, and whether each can be handed to Yosys.

use std::hash::{DefaultHasher, Hash, Hasher};
use std::sync::Arc;

use causeway_source::{Code, Diagnostic, FileId, Severity, Span, holds_word, quoted};
use causeway_workspace::{File, Plan, Planner, Snapshot, Unit, ValidUnit, Verdict};
use rustc_hash::FxHashSet;

use super::elaborate::Elaboration;
use super::headers::{definers, namesakes};
use super::lookup::{Lookup, Part, ambiguity};
use super::parsed::{FILE_TYPES, Parsed};
use super::setup::{Project, project_of};
use crate::settings::PARAMETERS;
use crate::{ModuleKind, Obstacle, Override};

const MOST_PATHS_LISTED: usize = 4;

pub(crate) struct Modules;

/// A module that may be a unit.
struct Candidate {
    file: Arc<File>,
    part: Part,
}

impl Planner for Modules {
    fn plan_files(&self, snapshot: &Snapshot, files: &[Arc<File>]) -> Plan {
        let mut candidates = candidates(snapshot, files);
        candidates.retain(|candidate| !candidate.part.module.is_testbench);
        let mut plan = plan_roots(snapshot, &candidates);
        files.iter().for_each(|file| add_file_errors(snapshot, file, &mut plan));
        plan
    }

    fn plan_main(&self, snapshot: &Snapshot, files: &[Arc<File>], main: &str) -> Plan {
        let mut candidates = candidates(snapshot, files);
        candidates.retain(|candidate| candidate.part.module.name == main);
        if candidates.iter().any(|candidate| project_of(snapshot, &candidate.file).is_ordered(&candidate.file)) {
            candidates.retain(|candidate| project_of(snapshot, &candidate.file).is_ordered(&candidate.file));
        }
        let mut plan = Plan::default();
        match &candidates[..] {
            [] => files
                .iter()
                .filter(|file| defined_in(file).contains(&main))
                .for_each(|file| add_file_errors(snapshot, file, &mut plan)),
            [_] => return plan_roots(snapshot, &candidates),
            [first, others @ ..] => {
                let message = format!("`--main {main}` could mean any of {} modules", candidates.len());
                let others: Vec<_> = others.iter().map(|other| other.part.module.clone()).collect();
                plan.fail(main.into(), ambiguity(first.part.module.name_span, message, &others).with_label("this one"));
            }
        }
        plan
    }

    fn plan_users(&self, snapshot: &Snapshot, file: &Arc<File>) -> Plan {
        let project = project_of(snapshot, file);
        let visible: Vec<Arc<File>> = match project.has_lists() {
            true => project.ordered.iter().map(|(file, _)| file.clone()).collect(),
            false => snapshot
                .levels_around(file)
                .flat_map(|level| level.to_vec())
                .filter(|other| other.is_among(&FILE_TYPES))
                .collect(),
        };
        // A header is used by its name, and a source by those of its modules.
        let mut names: Vec<String> = defined_in(file).into_iter().map(str::to_owned).chain([file.name()]).collect();
        let (mut users, mut seen, mut done) = (Vec::new(), FxHashSet::default(), 0);
        while let Some(name) = names.get(done).cloned() {
            let mentioning: Vec<_> =
                visible.iter().filter(|other| holds_word(other.document.as_str(), &name)).cloned().collect();
            for candidate in candidates(snapshot, &mentioning).into_iter().filter(|found| found.file.id != file.id) {
                let Part { module, expansion } = &candidate.part;
                let is_user =
                    module.uses.iter().any(|(used, _)| *used == name) || expansion.outline.files.contains(&file.id);
                if is_user && !module.is_testbench && seen.insert(candidate.part.key()) {
                    names.push(module.name.to_string());
                    users.push(candidate);
                }
            }
            done += 1;
        }
        let mut plan = plan_roots(snapshot, &users);
        let reaches_file =
            |unit: &ValidUnit| unit.root().is_some_and(|root: &Elaboration| root.files.contains(&file.id));
        plan.units.retain(|unit| unit.valid.as_ref().is_some_and(reaches_file));
        plan
    }

    fn use_leading_to(&self, snapshot: &Snapshot, file: &File, span: Span) -> Option<Span> {
        let file = snapshot.file(file.id).filter(|file| file.is_among(&FILE_TYPES))?;
        let project = project_of(snapshot, &file);
        candidates(snapshot, std::slice::from_ref(&file)).iter().find_map(|candidate| {
            let parts = Lookup::of(snapshot, &project, &file, &candidate.part).parts;
            let mut module = &parts.iter().find(|part| part.module.span.contains(span))?.module;
            // Each part comes before the one that it was found for.
            for user in parts.iter().map(|part| &part.module) {
                match user.uses.iter().find(|(name, _)| *name == module.name) {
                    Some((_, place)) if place.file == file.id => return Some(*place),
                    Some(_) => module = user,
                    None => {}
                }
            }
            None
        })
    }
}

pub(crate) fn has_testbench(snapshot: &Snapshot, file: &Arc<File>) -> bool {
    candidates(snapshot, std::slice::from_ref(file)).iter().any(|candidate| candidate.part.module.is_testbench)
}

fn defined_in(file: &File) -> Vec<&str> {
    file.syntax().map(|syntax| syntax.definitions()).unwrap_or_default()
}

/// The modules whose names stand in these files.
fn candidates(snapshot: &Snapshot, files: &[Arc<File>]) -> Vec<Candidate> {
    let (given, mut seen): (FxHashSet<FileId>, _) = (files.iter().map(|file| file.id).collect(), FxHashSet::default());
    let mut found = Vec::new();
    for file in files {
        let Some(expansion) = project_of(snapshot, file).expand(snapshot, file, None, file) else { continue };
        let parts = Part::all(&expansion).filter(|part| part.module.kind == ModuleKind::Module);
        found.extend(
            parts
                .filter(|part| given.contains(&part.module.name_span.file))
                .map(|part| Candidate { file: file.clone(), part }),
        );
    }
    // A file's own reading of its module goes before that of a file that includes it.
    found.sort_by_key(|candidate| candidate.file.id != candidate.part.module.name_span.file);
    found.retain(|candidate| seen.insert(candidate.part.key()));
    found
}

/// For those that none of the others uses. Of modules that only use each other, that is the first.
fn plan_roots(snapshot: &Snapshot, candidates: &[Candidate]) -> Plan {
    let projects: Vec<Arc<Project>> =
        candidates.iter().map(|candidate| project_of(snapshot, &candidate.file)).collect();
    // One that no other names is likely to be a root, and so spares the search from those below it.
    let named: FxHashSet<&str> =
        candidates.iter().flat_map(|found| &found.part.module.uses).map(|(name, _)| name.as_str()).collect();
    let mut order: Vec<usize> = (0..candidates.len()).collect();
    order.sort_by_key(|&at| named.contains(candidates[at].part.module.name.as_str()));
    let (mut roots, mut used) = (Vec::new(), FxHashSet::default());
    for (Candidate { file, part }, project) in order.into_iter().map(|at| (&candidates[at], &projects[at])) {
        if !used.contains(&part.key()) {
            let lookup = Lookup::of(snapshot, project, file, part);
            let is_bound = |inner: &Part| {
                inner.module.only_listens
                    && !lookup.parts.iter().any(|user| user.module.instantiates(&inner.module.name))
            };
            let inner =
                lookup.parts.iter().filter(|inner| !Arc::ptr_eq(&inner.module, &part.module) && !is_bound(inner));
            used.extend(inner.map(Part::key));
            roots.push((file, part, project, lookup));
        }
    }
    let mut plan = Plan::default();
    for (file, part, project, lookup) in roots.into_iter().filter(|(_, part, ..)| !used.contains(&part.key())) {
        add_unit(snapshot, project, file, part, lookup, &mut plan);
    }
    let given = snapshot
        .workspace
        .settings
        .texts(&PARAMETERS)
        .filter_map(Override::parse)
        .filter(|_| !snapshot.workspace.keeps_designs);
    for parameter in given.filter(|given| {
        !candidates
            .iter()
            .any(|found| !used.contains(&found.part.key()) && found.part.module.has_parameter(&given.name))
    }) {
        let message = format!("no unit has a parameter `{}`, so its value is ignored", parameter.name);
        let warning = plan.units.first().map(|unit| Diagnostic::new(Code::InvalidSettings, unit.span, message));
        plan.diagnostics.extend(warning.map(|warning| Diagnostic { severity: Severity::Warning, ..warning }));
    }
    plan
}

fn add_unit(snapshot: &Snapshot, project: &Project, file: &File, top: &Part, lookup: Lookup, plan: &mut Plan) {
    let Lookup { parts, ambiguities, is_blocked, .. } = lookup;
    let name = top.module.name.to_string();
    let mut errors: Vec<Diagnostic> = parts.iter().flat_map(|part| part.module.directive_errors.clone()).collect();
    errors.extend(ambiguities.iter().filter(|_| is_blocked).map(|(_, error)| error.clone()));
    let headers = project
        .ordered
        .iter()
        .map(|(_, own)| &own.outline)
        .filter(|outline| project.has_lists() && outline.modules.is_empty());
    errors.extend(
        headers.flat_map(|outline| &outline.obstacles).take(1).map(|obstacle| explain(snapshot, &name, obstacle)),
    );
    let faulty = parts.iter().rev().filter_map(|Part { module, expansion }| {
        let at_the_end = expansion.outline.obstacles.iter().filter(|found| matches!(found, Obstacle::Other(_)));
        Some((module.clone(), explain(snapshot, &name, module.obstacles.iter().chain(at_the_end).next()?)))
    });
    let modules = parts.iter().map(|part| part.module.clone()).collect();
    let mut text = crate::Unit::new(top.module.clone(), modules, project.parameters.clone());
    text.faults = ambiguities;
    let text = text.without(faulty.collect()).map_err(|reason| errors.push(*reason)).ok();
    let is_invalid = errors.iter().any(Diagnostic::is_error);
    errors.extend(project.list.errors.iter().cloned());
    let verdict = (!errors.is_empty()).then_some(if is_invalid { Verdict::Invalid } else { Verdict::Unknown });
    let valid = text.filter(|_| verdict.is_none()).map(|text| {
        let unit = Elaboration::new(snapshot, project, file, text, &parts);
        let mut hasher = DefaultHasher::new();
        for (_, reason) in &unit.text.faults {
            (&reason.message, Vec::from_iter(reason.related.iter().map(|one| one.span))).hash(&mut hasher);
        }
        (&name, &unit.text.images, &project.parameters).hash(&mut hasher);
        let dependencies =
            parts.iter().map(|part| (part.expansion.serial, part.module.span.start)).chain([(hasher.finish(), 0)]);
        ValidUnit {
            span: top.module.name_span,
            dependencies: dependencies.collect(),
            parts: parts.iter().map(|part| part.module.span).collect(),
            root: Arc::new(unit),
        }
    });
    plan.units.push(Unit { name, span: top.module.name_span, is_reported: true, verdict, valid });
    plan.diagnostics.extend(errors);
}

/// What may be hiding a module of the file.
fn add_file_errors(snapshot: &Snapshot, file: &Arc<File>, plan: &mut Plan) {
    let Some(expansion) = project_of(snapshot, file).expand(snapshot, file, None, file) else { return };
    let (outline, is_source) =
        (&expansion.outline, file.parsed::<Parsed>().is_some_and(|parsed| !parsed.source.is_header()));
    let is_grave = |obstacle: &&Obstacle| matches!(obstacle, Obstacle::Other(error) if error.is_error());
    let hides_all = outline.obstacles.iter().find(is_grave).filter(|_| is_source && outline.modules.is_empty());
    let reason = match (outline.stray_end, outline.obstacles.last()) {
        (Some(_), Some(obstacle)) => Some(explain(snapshot, &file.stem(), obstacle)),
        (Some(span), None) => Some(Diagnostic::new(
            Code::SyntaxError,
            span,
            "what ends here is not analysed: its `module` line cannot be read",
        )),
        (None, _) => hides_all.map(|obstacle| explain(snapshot, &file.stem(), obstacle)),
    };
    reason.into_iter().for_each(|reason| plan.fail(file.stem(), reason));
}

fn explain(snapshot: &Snapshot, unit: &str, obstacle: &Obstacle) -> Diagnostic {
    let not_analysed = |span: Span, reason: String| {
        Diagnostic::new(Code::Undecided, span, format!("`{unit}` is not analysed: {reason}"))
    };
    let listed = |files: Vec<Arc<File>>| {
        let paths = files.iter().take(MOST_PATHS_LISTED).filter_map(|file| snapshot.path_in_project(file.start()));
        Some(paths.map(|path| quoted(&path)).collect::<Vec<_>>().join(", ")).filter(|_| files.len() > 1)
    };
    match obstacle {
        Obstacle::MissingInclude(span, name) => {
            let rivals = snapshot.file(span.file).and_then(|file| listed(namesakes(snapshot, &file, name)));
            let reason = rivals.map_or("is not found".into(), |rivals| format!("could be any of {rivals}"));
            not_analysed(*span, format!("the include file {} {reason}", quoted(name)))
                .with_help("give its folder with `-I`, or under `include` in causeway.toml")
        }
        Obstacle::UndefinedMacro(span, name) => {
            let rivals = snapshot.file(span.file).and_then(|file| listed(definers(snapshot, &file, name)));
            let reason = rivals.map_or("is not defined".into(), |rivals| format!("could come from any of {rivals}"));
            not_analysed(*span, format!("the macro `{name}` {reason}")).with_help(
                "define it with `-D`, or name the file that does before this one, as in a file list for `-f`",
            )
        }
        Obstacle::Other(error) if error.code == Code::Undecided => not_analysed(error.span, error.message.clone()),
        Obstacle::Other(error) => (**error).clone(),
    }
}
