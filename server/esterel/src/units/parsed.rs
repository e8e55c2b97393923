//! The syntax of one file, indexed for the lookup of modules.

use std::sync::Arc;

use causeway_source::{Diagnostic, FileId, Span};
use causeway_workspace::{Definition, File, FileType, Hierarchy, Index, Syntax};
use compact_str::CompactString;

use crate::ast::{Flavour, Module, SourceFile};
use crate::check::{Library, modules_run_by};

/// In the order of [`Flavour`].
pub(crate) static FILE_TYPES: [FileType; 3] = [
    FileType {
        ids: &["esterel"],
        extensions: &["strl"],
        header_extensions: &[],
        comment_mark: "%",
        parse: Parsed::boxed,
    },
    FileType {
        ids: &["scest"],
        extensions: &["scest"],
        header_extensions: &[],
        comment_mark: "%",
        parse: Parsed::boxed,
    },
    FileType { ids: &["scl"], extensions: &["scl"], header_extensions: &[], comment_mark: "//", parse: Parsed::boxed },
];

impl Flavour {
    /// For a file of one of these languages.
    pub(crate) fn of(file: &File) -> Flavour {
        [Flavour::Scest, Flavour::Scl]
            .into_iter()
            .find(|own| file.file_type == Some(own.file_type()))
            .unwrap_or(Flavour::Esterel)
    }

    pub(crate) fn file_type(self) -> &'static FileType {
        &FILE_TYPES[self as usize]
    }
}

pub(crate) struct Parsed {
    pub syntax: SourceFile,
    index: Index<Module>,
}

impl Parsed {
    fn boxed(file: &File) -> Option<Box<dyn Syntax>> {
        let (flavour, document) = (Flavour::of(file), &file.document);
        let tree = document.tree(&crate::syntax::language(flavour))?;
        let syntax = crate::syntax::parse(file.id, flavour, document.as_str(), tree);
        Some(Box::new(Parsed { index: Index::new(syntax.modules.clone()), syntax }))
    }

    /// The module that a syntax error belongs to. One such as a missing `end` may lie just outside it.
    pub fn owner(&self, error: &Diagnostic) -> Option<&Arc<Module>> {
        let modules = &self.syntax.modules;
        let next = modules.partition_point(|module| module.span.start <= error.span.start);
        let neighbours = next.checked_sub(1).into_iter().chain([next]).filter_map(|index| modules.get(index));
        neighbours.into_iter().find(|module| module.has_syntax_error)
    }
}

impl Syntax for Parsed {
    fn definitions(&self) -> Vec<&str> {
        self.index.names()
    }

    fn errors(&self) -> &[Diagnostic] {
        &self.syntax.diagnostics
    }
}

impl Definition for Module {
    const PLURAL: &str = "modules";
    const FILE_TYPES: &[FileType] = &FILE_TYPES;

    fn name(&self) -> (&str, Span) {
        (&self.name.text, self.name.span)
    }

    fn span(&self) -> Span {
        self.span
    }

    fn uses(&self) -> Vec<(&str, Span)> {
        modules_run_by(self).into_iter().map(|name| (name.text.as_str(), name.span)).collect()
    }

    fn index(file: &File) -> Option<&Index<Module>> {
        Some(&file.parsed::<Parsed>()?.index)
    }

    /// Within a level, the caller's own language wins. An SCEst module never hides one that Esterel can run, and is
    /// found from Esterel only so that the error can name it.
    fn choose(from: &File, levels: impl Iterator<Item = Vec<Arc<Module>>>) -> Vec<Arc<Module>> {
        let (own, mut out_of_reach) = (Flavour::of(from), Vec::new());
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
        let runnable = self.visible(&from).into_iter().filter(|module| Flavour::of(&from).can_run(module.flavour));
        runnable.map(|module| module.name.text.clone()).collect()
    }
}
