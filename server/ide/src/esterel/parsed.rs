//! The syntax of one file, indexed for the lookup of modules.

use std::sync::Arc;

use causeway_esterel::ast::{Module, SourceFile};
use causeway_esterel::{Library, modules_run_by};
use causeway_source::{Diagnostic, Document, FileId, Span};
use compact_str::CompactString;

use crate::file::Syntax;
use crate::hierarchy::{Definition, Hierarchy, Index};
use crate::{File, Language};

pub(crate) struct Parsed {
    pub syntax: SourceFile,
    index: Index<Module>,
}

impl Parsed {
    pub fn new(id: FileId, document: &Document) -> Option<Parsed> {
        let syntax = causeway_esterel::parse(id, document.as_str(), document.tree(&causeway_esterel::language())?);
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
        file.language == Some(Language::Esterel)
    }

    fn index(file: &File) -> Option<&Index<Module>> {
        Some(&Parsed::of(file)?.index)
    }
}

impl Library for Hierarchy<'_, Module> {
    fn find(&self, from: FileId, name: &str) -> Vec<Arc<Module>> {
        self.candidates(from, name)
    }

    fn module_names(&self, from: FileId) -> Vec<CompactString> {
        let modules = self.snapshot.file(from).map(|from| self.visible(&from)).unwrap_or_default();
        modules.iter().map(|module| module.name.text.clone()).collect()
    }
}
