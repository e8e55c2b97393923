//! Gathers all that one module needs: modules, packages, interfaces, `bind`s and declarations outside any module.

use std::sync::Arc;

use causeway_source::{Code, Diagnostic, FileId, Span};
use causeway_workspace::{File, Scope, Snapshot, without_dots};
use compact_str::CompactString;
use memchr::memmem::Finder;
use rustc_hash::{FxHashMap, FxHashSet};

use super::parsed::{Expansion, Parsed, VERILOG};
use super::setup::Project;
use crate::{Module, ModuleKind};

/// A module, with the outline that it is in.
#[derive(Clone)]
pub(super) struct Part {
    pub module: Arc<Module>,
    pub expansion: Arc<Expansion>,
}

pub(super) struct Lookup<'a> {
    snapshot: &'a Snapshot,
    project: &'a Project,
    /// That of the top.
    file: &'a File,
    /// Each file is read once for a unit, so that all of it sees the same macros.
    expansions: FxHashMap<FileId, Option<Arc<Expansion>>>,
    /// What each name has been found to mean. One design cannot have two modules of one name.
    meanings: FxHashMap<CompactString, Arc<Module>>,
    /// Each after those that it uses.
    pub parts: Vec<Part>,
    pub ambiguities: Vec<(CompactString, Diagnostic)>,
    /// One of those is of a package or an interface, without which nothing can be read.
    pub is_blocked: bool,
}

impl Part {
    pub fn all(expansion: &Arc<Expansion>) -> impl Iterator<Item = Part> {
        expansion.outline.modules.iter().map(|module| Part { module: module.clone(), expansion: expansion.clone() })
    }

    /// One macro can make several modules, which then have one place.
    pub fn key(&self) -> (Span, CompactString) {
        (self.module.name_span, self.module.name.clone())
    }
}

pub(super) fn ambiguity(span: Span, message: String, candidates: &[Arc<Module>]) -> Diagnostic {
    let error = Diagnostic::new(Code::AmbiguousModule, span, message).with_help(
        "choose one: name its file on the command line, or list only that one for `-f` or `files` in causeway.toml;\n\
         a file that `.ignore` lists is never looked at",
    );
    candidates.iter().fold(error, |error, one| error.with_related(one.name_span, "this is one"))
}

/// Whether it is worth lexing a file to see if it defines a name.
fn may_define(file: &File, name: &str, finder: &Finder) -> bool {
    let text = file.document.as_str();
    let follows_keyword = |start: usize| {
        let line = text[..start].trim_end().rsplit(['\n', '\r']).next().unwrap_or_default();
        ["module", "interface", "package", "primitive"].iter().any(|keyword| line.contains(keyword))
    };
    file.file_type == Some(VERILOG)
        && (file.is_parsed() || finder.find_iter(text.as_bytes()).any(follows_keyword))
        && file.parsed::<Parsed>().is_some_and(|parsed| parsed.source.may_define(name))
}

impl<'a> Lookup<'a> {
    pub fn of(snapshot: &'a Snapshot, project: &'a Project, file: &'a File, top: &Part) -> Lookup<'a> {
        let expansions = FxHashMap::from_iter([(file.id, Some(top.expansion.clone()))]);
        let meanings = FxHashMap::from_iter([(top.module.name.clone(), top.module.clone())]);
        let (parts, ambiguities) = Default::default();
        let mut lookup =
            Lookup { snapshot, project, file, expansions, meanings, parts, ambiguities, is_blocked: false };
        lookup.add(top.clone());
        lookup.add_loose_items();
        lookup
    }

    fn add(&mut self, part: Part) {
        for (name, span) in &part.module.uses {
            let mut candidates = self.candidates(&part, name);
            let known = self.meanings.get(name).cloned();
            let is_known = |found: &Part| known.as_ref().is_some_and(|known| known.name_span == found.module.name_span);
            if candidates.is_empty() || candidates.iter().any(is_known) {
                continue;
            }
            let rivals: Vec<Arc<Module>> =
                known.iter().cloned().chain(candidates.iter().map(|found| found.module.clone())).collect();
            match candidates.pop().filter(|_| rivals.len() == 1) {
                Some(found) => {
                    self.meanings.insert(name.clone(), found.module.clone());
                    self.add(found);
                }
                None => {
                    self.is_blocked |= known.is_some() || rivals.iter().any(|rival| rival.kind != ModuleKind::Module);
                    let message = format!("`{name}` could mean any of {} modules", rivals.len());
                    self.ambiguities.push((name.clone(), ambiguity(*span, message, &rivals)));
                }
            }
        }
        self.parts.push(part);
    }

    /// The definitions of that name at the nearest level that has one.
    fn candidates(&mut self, user: &Part, name: &str) -> Vec<Part> {
        let (snapshot, project) = (self.snapshot, self.project);
        let among = |expansions: &mut dyn Iterator<Item = &Arc<Expansion>>| {
            let mut seen = FxHashSet::default();
            let named = expansions.flat_map(|expansion| {
                let modules = expansion.outline.modules.iter().filter(|module| module.name == name);
                modules.map(|module| Part { module: module.clone(), expansion: expansion.clone() })
            });
            Some(Vec::from_iter(named.filter(|found| seen.insert(found.key())))).filter(|found| !found.is_empty())
        };
        let near = among(&mut [&user.expansion].into_iter())
            .or_else(|| among(&mut project.ordered.iter().map(|(_, own)| own)));
        if let Some(found) = near {
            return found;
        }
        let extensions = || project.list.library_extensions.iter().map(String::as_str).chain([".v", ".sv"]);
        let in_folders = project
            .list
            .library_folders
            .iter()
            .flat_map(|folder| extensions().map(move |end| folder.join(format!("{name}{end}"))));
        let libraries =
            project.list.library_files.iter().cloned().chain(in_folders.filter(|_| !name.contains(['/', '\\'])));
        let libraries = libraries.map(|path| [snapshot.load_as(&without_dots(&path), Some(VERILOG))].into());
        let Some(from) = snapshot.file(user.module.name_span.file) else { return Vec::new() };
        for level in libraries.chain(snapshot.levels_around(&from)) {
            let finder = Finder::new(name);
            let files = level.iter().filter(|file| may_define(file, name, &finder));
            let expansions: Vec<_> = files.filter_map(|file| self.expansion(file, &user.expansion)).collect();
            if let Some(mut found) = among(&mut expansions.iter()) {
                // A folder that the user has named goes before the one around it.
                let folders_around = |part: &Part| {
                    let file = snapshot.file(part.module.name_span.file);
                    let path = file.as_ref().and_then(|file| file.location.path());
                    snapshot
                        .workspace
                        .folders
                        .iter()
                        .filter(|folder| path.is_some_and(|path| path.starts_with(folder)))
                        .count()
                };
                let most = found.iter().map(folders_around).max();
                found.retain(|part| Some(folders_around(part)) == most);
                // What the lists leave out is missing, rather than to be chosen.
                return if found.len() > 1 && project.has_lists() { Vec::new() } else { found };
            }
        }
        // A guard may have kept its file from being read again.
        among(&mut self.expansions.values().flatten()).unwrap_or_default()
    }

    fn expansion(&mut self, file: &Arc<File>, user: &Expansion) -> Option<Arc<Expansion>> {
        let expand = || self.project.expand(self.snapshot, file, Some(&user.outline.macros), self.file);
        self.expansions.entry(file.id).or_insert_with(expand).clone()
    }

    /// A declaration is taken only if it is used, since many are meant for testbenches.
    fn add_loose_items(&mut self) {
        let (snapshot, project) = (self.snapshot, self.project);
        let mut others: Vec<Arc<Expansion>> = project.ordered.iter().map(|(_, expansion)| expansion.clone()).collect();
        if let Some(folder) = self.file.location.folder().filter(|_| !project.has_lists()) {
            // As for a simulator, a file that is not named with the design adds no instance to it.
            let is_named = project.is_ordered(self.file);
            let binds = |file: &&Arc<File>| !is_named && file.file_type == Some(VERILOG) && may_bind(file);
            let (headers, siblings) =
                (project.headers_beside(snapshot, self.file), snapshot.files_of(Scope::Folder(folder.into())));
            others.extend(
                headers
                    .iter()
                    .chain(siblings.iter().filter(binds))
                    .filter_map(|file| project.expand(snapshot, file, None, file)),
            );
        }
        let mut taken = FxHashSet::default();
        loop {
            let mut serials = FxHashSet::default();
            let own: Vec<Arc<Expansion>> =
                self.parts.iter().map(|part| part.expansion.clone()).filter(|own| serials.insert(own.serial)).collect();
            let count = self.parts.len();
            let others = others.iter().filter(|other| !serials.contains(&other.serial));
            for (expansion, is_own) in own.iter().map(|own| (own, true)).chain(others.map(|other| (other, false))) {
                for item in &expansion.outline.loose {
                    let part = Part { module: item.clone(), expansion: expansion.clone() };
                    let key = (item.span, item.provides.clone());
                    if !taken.contains(&key) && self.is_needed(&part, is_own) {
                        taken.insert(key);
                        self.add(part);
                    }
                }
            }
            if self.parts.len() == count {
                break;
            }
        }
        // They must be read in the order of their texts.
        let rank =
            |part: &Part| others.iter().position(|other| other.serial == part.expansion.serial).unwrap_or(usize::MAX);
        let position =
            |part: &Part| part.expansion.outline.loose.iter().position(|item| Arc::ptr_eq(item, &part.module));
        self.parts
            .sort_by_cached_key(|part| position(part).map(|position| (rank(part), part.expansion.serial, position)));
    }

    fn is_needed(&mut self, item: &Part, is_own: bool) -> bool {
        let modules = || self.parts.iter().map(|part| &part.module);
        let is_used = |name: &CompactString| modules().any(|module| module.declaration(name).is_some());
        let is_provided = |name: &CompactString| !is_own && modules().any(|module| module.provides.contains(name));
        match &item.module.provides[..] {
            _ if item.module.kind == ModuleKind::Bind => {
                let target = self.meanings.get(&item.module.name).map(|target| target.name_span);
                target.is_some()
                    && self
                        .candidates(item, &item.module.name)
                        .iter()
                        .any(|found| Some(found.module.name_span) == target)
            }
            [] => {
                let is_earlier = self.project.ordered.iter().any(|(_, own)| own.serial == item.expansion.serial);
                (is_own || is_earlier)
                    && item.module.uses.iter().all(|(name, _)| !self.candidates(item, name).is_empty())
            }
            names => names.iter().any(|name| is_used(name) && !is_provided(name)),
        }
    }
}

fn may_bind(file: &File) -> bool {
    let text = file.document.as_str();
    memchr::memmem::find_iter(text.as_bytes(), "bind").any(|at| text[at + 4..].starts_with(char::is_whitespace))
}
