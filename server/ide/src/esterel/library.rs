//! Which module a `run` means, and so which modules run which.

use std::cell::RefCell;
use std::sync::Arc;

use causeway_esterel::ast::Module;
use causeway_esterel::{Library, modules_run_by};
use causeway_source::{FileId, Span};
use compact_str::CompactString;
use rustc_hash::{FxHashMap, FxHashSet};

use super::parsed::{modules, modules_named, modules_running};
use crate::{File, Snapshot};

type Found = FxHashMap<(FileId, CompactString), Vec<Arc<Module>>>;

/// Modules are told apart by the span of their name.
pub(super) struct Modules<'a> {
    snapshot: &'a Snapshot,
    found: RefCell<Found>,
}

impl Library for Modules<'_> {
    fn find(&self, from: FileId, name: &str) -> Vec<Arc<Module>> {
        let search = || {
            let from = self.snapshot.file(from)?;
            let candidates = |level: &[Arc<File>]| -> Vec<_> {
                level.iter().flat_map(|file| modules_named(file, name)).cloned().collect()
            };
            self.snapshot.levels(&from).map(|level| candidates(&level)).find(|found| !found.is_empty())
        };
        self.found.borrow_mut().entry((from, name.into())).or_insert_with(|| search().unwrap_or_default()).clone()
    }

    fn module_names(&self, from: FileId) -> Vec<CompactString> {
        let mut names = Vec::new();
        for level in self.snapshot.file(from).iter().flat_map(|from| self.snapshot.levels(from)) {
            let files = level.iter().filter(|file| file.language == Some(crate::Language::Esterel));
            names.extend(files.flat_map(|file| modules(file)).map(|module| module.name.text.clone()));
        }
        names.sort();
        names.dedup();
        names
    }
}

impl<'a> Modules<'a> {
    pub fn new(snapshot: &'a Snapshot) -> Modules<'a> {
        Modules { snapshot, found: RefCell::default() }
    }

    /// What each `run` of a module means, where that is clear.
    pub fn run_by(&self, module: &Module) -> Vec<Arc<Module>> {
        modules_run_by(module).into_iter().filter_map(|name| self.only(module.span.file, &name.text)).collect()
    }

    /// The modules themselves, and all that they run at any depth.
    pub fn reachable(&self, starts: &[Arc<Module>]) -> Vec<Arc<Module>> {
        let mut seen = FxHashSet::default();
        starts.iter().flat_map(|start| explore(start, &mut seen, |module| self.run_by(module))).collect()
    }

    /// Those that none of the others runs, at any depth. Of modules that only run each other, that is the first.
    pub fn roots(&self, modules: &[Arc<Module>]) -> Vec<Arc<Module>> {
        // After one pass a module can only be reached from later ones, so a second pass, backwards, leaves the roots.
        let unreached = |modules: &[Arc<Module>]| -> Vec<Arc<Module>> {
            let mut seen = FxHashSet::default();
            let is_new = |start: &&Arc<Module>| !explore(start, &mut seen, |module| self.run_by(module)).is_empty();
            let mut kept: Vec<_> = modules.iter().filter(is_new).cloned().collect();
            kept.reverse();
            kept
        };
        unreached(&unreached(modules))
    }

    /// The modules of other files that run one of this file, at any depth.
    pub fn users(&self, file: &Arc<File>) -> Vec<Arc<Module>> {
        let mut listed = FxHashSet::default();
        let mut visible = Vec::new();
        for level in self.snapshot.levels(file) {
            visible.extend(level.iter().filter(|other| listed.insert(other.id)).cloned());
        }
        let runners = |target: &Module| {
            let means_target = |runner: &&Arc<Module>| {
                self.only(runner.span.file, &target.name.text).is_some_and(|meant| meant.name.span == target.name.span)
            };
            let candidates = visible.iter().flat_map(|other| modules_running(other, &target.name.text));
            candidates.filter(means_target).cloned().collect()
        };
        let mut seen = FxHashSet::default();
        let users = modules(file).iter().flat_map(|module| explore(module, &mut seen, runners));
        users.filter(|user| user.span.file != file.id).collect()
    }

    fn only(&self, from: FileId, name: &str) -> Option<Arc<Module>> {
        <[_; 1]>::try_from(self.find(from, name)).ok().map(|[module]| module)
    }
}

/// The name, in a `run` of `file`, of a module of another file that holds `span` or leads to it.
pub(crate) fn run_leading_to(snapshot: &Snapshot, file: &File, span: Span) -> Option<Span> {
    let library = Modules::new(snapshot);
    let mut seen = FxHashSet::default();
    let mut names = modules(file).iter().flat_map(|module| modules_run_by(module));
    let name = names.find(|name| {
        let Some(target) = library.only(file.id, &name.text).filter(|target| target.span.file != file.id) else {
            return false;
        };
        explore(&target, &mut seen, |module| library.run_by(module)).iter().any(|module| module.span.contains(span))
    })?;
    Some(name.span)
}

/// The modules not yet seen that `next` leads to from `start`, itself included.
fn explore(
    start: &Arc<Module>,
    seen: &mut FxHashSet<Span>,
    next: impl Fn(&Module) -> Vec<Arc<Module>>,
) -> Vec<Arc<Module>> {
    let mut found = Vec::new();
    let mut pending = vec![start.clone()];
    while let Some(module) = pending.pop() {
        if seen.insert(module.name.span) {
            pending.extend(next(&module));
            found.push(module);
        }
    }
    found
}
