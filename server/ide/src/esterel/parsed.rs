//! The syntax of one file, indexed for the lookup of modules.

use std::sync::Arc;

use causeway_esterel::ast::{Flavour, Module, SourceFile};
use causeway_esterel::{Library, modules_run_by};
use causeway_source::{Diagnostic, FileId, Span};
use compact_str::CompactString;

use crate::file::Syntax;
use crate::hierarchy::{Definition, Hierarchy, Index};
use crate::{File, Language};

pub(crate) struct Parsed {
    pub syntax: SourceFile,
    index: Index<Module>,
}

impl Parsed {
    pub fn new(file: &File) -> Option<Parsed> {
        let (flavour, document) = (file.language?.flavour()?, &file.document);
        let tree = document.tree(&causeway_esterel::language(flavour))?;
        let syntax = causeway_esterel::parse(file.id, flavour, document.as_str(), tree);
        Some(Parsed { index: Index::new(syntax.modules.clone()), syntax })
    }

    pub fn of(file: &File) -> Option<&Parsed> {
        if let Syntax::Esterel(parsed) = file.syntax().ok()? { Some(parsed) } else { None }
    }

    /// The module that a syntax error belongs to. One such as a missing `end` may lie just outside it.
    pub fn owner(&self, error: &Diagnostic) -> Option<&Arc<Module>> {
        let modules = &self.syntax.modules;
        let next = modules.partition_point(|module| module.span.start <= error.span.start);
        let neighbours = next.checked_sub(1).into_iter().chain([next]).filter_map(|index| modules.get(index));
        neighbours.into_iter().find(|module| module.has_syntax_error)
    }
}

impl Definition for Module {
    const PLURAL: &str = "modules";

    fn name(&self) -> (&str, Span) {
        (&self.name.text, self.name.span)
    }

    fn span(&self) -> Span {
        self.span
    }

    fn uses(&self) -> Vec<(&str, Span)> {
        modules_run_by(self).into_iter().map(|name| (name.text.as_str(), name.span)).collect()
    }

    fn belongs_in(file: &File) -> bool {
        file.language.and_then(Language::flavour).is_some()
    }

    fn index(file: &File) -> Option<&Index<Module>> {
        Some(&Parsed::of(file)?.index)
    }

    /// Within a level, the caller's own language wins. An SCEst module never hides one that Esterel can run, and is
    /// found from Esterel only so that the error can name it.
    fn choose(from: &File, levels: impl Iterator<Item = Vec<Arc<Module>>>) -> Vec<Arc<Module>> {
        let Some(own) = from.language.and_then(Language::flavour) else { return Vec::new() };
        let mut out_of_reach = Vec::new();
        for mut level in levels {
            let has_own = level.iter().any(|module| module.flavour == own);
            level.retain(|module| module.flavour != Flavour::Scl && (module.flavour == own || !has_own));
            if level.iter().any(|module| own.can_run(module.flavour)) {
                return level;
            }
            if out_of_reach.is_empty() {
                out_of_reach = level;
            }
        }
        out_of_reach
    }
}

impl Library for Hierarchy<'_, Module> {
    fn find(&self, from: FileId, name: &str) -> Vec<Arc<Module>> {
        self.candidates(from, name)
    }

    fn module_names(&self, from: FileId) -> Vec<CompactString> {
        let Some(from) = self.snapshot.file(from) else { return Vec::new() };
        let own = from.language.and_then(Language::flavour);
        let runnable =
            self.visible(&from).into_iter().filter(|module| own.is_some_and(|own| own.can_run(module.flavour)));
        runnable.map(|module| module.name.text.clone()).collect()
    }
}
