//! The syntax of one file, indexed for the lookup of modules.

use std::sync::Arc;

use causeway_esterel::ast::{Module, SourceFile};
use causeway_source::{Diagnostic, Document, FileId};
use compact_str::CompactString;
use rustc_hash::FxHashMap;

use crate::File;
use crate::file::Syntax;

type ModulesByName = FxHashMap<CompactString, Vec<Arc<Module>>>;

pub(crate) struct Parsed {
    pub syntax: SourceFile,
    definitions: ModulesByName,
    runners: ModulesByName,
}

impl Parsed {
    pub fn new(id: FileId, document: &Document) -> Option<Parsed> {
        let syntax = causeway_esterel::parse(id, document.as_str(), document.tree(&causeway_esterel::language())?);
        let (mut definitions, mut runners) = (ModulesByName::default(), ModulesByName::default());
        for module in &syntax.modules {
            definitions.entry(module.name.text.clone()).or_default().push(module.clone());
            for name in causeway_esterel::modules_run_by(module) {
                runners.entry(name.text.clone()).or_default().push(module.clone());
            }
        }
        Some(Parsed { syntax, definitions, runners })
    }

    pub fn of(file: &File) -> Option<&Parsed> {
        match file.syntax().ok()? {
            Syntax::Esterel(parsed) => Some(parsed),
        }
    }

    /// The module that a syntax error belongs to. One such as a missing `end` may lie just outside it.
    pub fn owner(&self, error: &Diagnostic) -> Option<&Arc<Module>> {
        let modules = &self.syntax.modules;
        let next = modules.partition_point(|module| module.span.start <= error.span.start);
        let neighbours = next.checked_sub(1).into_iter().chain([next]).filter_map(|index| modules.get(index));
        neighbours.into_iter().find(|module| module.has_syntax_error)
    }
}

pub(super) fn modules(file: &File) -> &[Arc<Module>] {
    Parsed::of(file).map_or(&[], |parsed| &parsed.syntax.modules)
}

pub(super) fn modules_named<'a>(file: &'a File, name: &str) -> &'a [Arc<Module>] {
    look_up(file, name, |parsed| &parsed.definitions)
}

pub(super) fn modules_running<'a>(file: &'a File, name: &str) -> &'a [Arc<Module>] {
    look_up(file, name, |parsed| &parsed.runners)
}

fn look_up<'a>(file: &'a File, name: &str, index: fn(&Parsed) -> &ModulesByName) -> &'a [Arc<Module>] {
    let is_candidate = file.language == Some(crate::Language::Esterel) && file.may_mention(name);
    let found = is_candidate.then(|| index(Parsed::of(file)?).get(name)).flatten();
    found.map_or(&[], Vec::as_slice)
}
