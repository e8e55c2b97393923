//! A unit's text, syntax and design together, and the edits that are being made to it.

use std::collections::BTreeMap;

use causeway_circuit::{Design, InstanceId};
use causeway_source::{Edits, FileId, Span};
use rustc_hash::{FxHashMap, FxHashSet};

use super::Declined;
use super::layout::Layout;
use crate::ast::{Statement, StatementKind};
use crate::checked::CheckedModule;

pub struct Program<'a> {
    pub design: &'a Design,
    /// For each instance, its module and the `run` that makes it.
    instances: Vec<(&'a CheckedModule, Option<&'a Statement>)>,
    texts: FxHashMap<FileId, &'a str>,
}

impl<'a> Program<'a> {
    /// `None` if the design is not that of `root`, or a text is missing.
    pub fn new(
        root: &'a CheckedModule,
        design: &'a Design,
        text_of: impl Fn(FileId) -> Option<&'a str>,
    ) -> Option<Program<'a>> {
        let mut instances = vec![(root, None)];
        for instance in &design.instances[1..] {
            let (caller, _): (&CheckedModule, _) = *instances.get(instance.parent?.0 as usize)?;
            let run = *path_to(caller, instance.span).last()?;
            let StatementKind::Run { module, .. } = &run.kind else { return None };
            instances.push((&*caller.runs.get(&module.span.start)?.module, Some(run)));
        }
        let files = instances.iter().map(|(module, _)| module.syntax.span.file);
        let texts = files.map(|file| Some((file, text_of(file)?))).collect::<Option<_>>()?;
        Some(Program { design, instances, texts })
    }

    pub fn module(&self, instance: InstanceId) -> &'a CheckedModule {
        self.instances[instance.0 as usize].0
    }

    /// Each instance's module, with the `run` that makes it.
    pub(super) fn instances(&self) -> &[(&'a CheckedModule, Option<&'a Statement>)] {
        &self.instances
    }

    /// From the unit down to the instance.
    pub(super) fn lineage(&self, instance: InstanceId) -> Vec<InstanceId> {
        let mut lineage: Vec<_> =
            std::iter::successors(Some(instance), |&inner| self.design.instance(inner).parent).collect();
        lineage.reverse();
        lineage
    }

    pub(super) fn run_of(&self, instance: InstanceId) -> Option<&'a Statement> {
        self.instances[instance.0 as usize].1
    }

    pub fn text(&self, span: Span) -> &'a str {
        self.file_text(span.file).get(span.range()).unwrap_or_default()
    }

    pub fn file_text(&self, file: FileId) -> &'a str {
        self.texts.get(&file).copied().unwrap_or_default()
    }

    pub fn module_around(&self, span: Span) -> Option<&'a CheckedModule> {
        self.instances.iter().map(|(module, _)| *module).find(|module| module.syntax.span.contains(span))
    }

    /// The statements around a place, outermost first.
    pub fn statements_around(&self, span: Span) -> Vec<&'a Statement> {
        self.module_around(span).map(|module| path_to(module, span)).unwrap_or_default()
    }
}

fn path_to(module: &CheckedModule, span: Span) -> Vec<&Statement> {
    std::iter::successors(Some(&module.syntax.body).filter(|body| body.span.contains(span)), |outer| {
        inner_around(outer, span)
    })
    .collect()
}

fn inner_around(outer: &Statement, span: Span) -> Option<&Statement> {
    match &outer.kind {
        StatementKind::Sequence(parts) | StatementKind::Parallel(parts) => {
            parts.get(parts.partition_point(|part| part.span.end < span.end)).filter(|part| part.span.contains(span))
        }
        _ => outer.parts().into_iter().find(|part| part.span.contains(span)),
    }
}

/// The edits of one rewrite.
pub(super) struct Draft<'a> {
    pub program: &'a Program<'a>,
    layouts: BTreeMap<FileId, Layout<'a>>,
    taken: FxHashSet<String>,
}

impl<'a> Draft<'a> {
    pub fn new(program: &'a Program<'a>) -> Draft<'a> {
        let words = program
            .texts
            .values()
            .flat_map(|text| text.split(|letter: char| !letter.is_alphanumeric() && letter != '_'));
        Draft {
            program,
            layouts: BTreeMap::new(),
            taken: words.filter(|word| word.contains('_')).map(str::to_owned).collect(),
        }
    }

    /// A name that no word of the unit's files has.
    pub fn fresh(&mut self, stem: &str) -> String {
        (1..).map(|number| format!("{stem}_{number}")).find(|name| self.taken.insert(name.clone())).unwrap_or_default()
    }

    pub fn at(&mut self, span: Span) -> &mut Layout<'a> {
        self.layouts.entry(span.file).or_insert_with(|| {
            let mut modules: Vec<_> = self.program.instances.iter().map(|(module, _)| &module.syntax).collect();
            modules.retain(|module| module.span.file == span.file);
            modules.sort_by_key(|module| module.span);
            modules.dedup_by_key(|module| module.span);
            let comments = modules.iter().flat_map(|module| &module.comments).map(|comment| comment.span);
            Layout::new(span.file, self.program.file_text(span.file), comments.collect())
        })
    }

    pub fn finish(self) -> Result<Edits, Declined> {
        Edits::new(self.layouts.into_values().flat_map(Layout::into_edits).collect())
            .ok_or_else(|| "two of its edits would overlap".to_owned())
    }
}
