//! Follows a name through the connections that `run` and `.subckt` make, from file to file.

use std::sync::Arc;

use causeway_source::{FileId, Span, holds_word};
use causeway_workspace::File;
use compact_str::CompactString;
use rustc_hash::{FxHashMap, FxHashSet};

use crate::analysis::Analysis;
use crate::names::{Entity, EntityId, Exposure, Link, Names, Role};

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Reference {
    pub span: Span,
    pub role: Role,
    pub is_declaration: bool,
}

#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Direction {
    /// From an actual to the formals that it stands for.
    Inwards,
    Outwards,
    /// Both ways, but only where equal names make the connection.
    ByName,
}

/// Entities go by their declarations here.
pub(super) struct Search<'a> {
    analysis: &'a Analysis,
    origin: &'a Arc<File>,
    tables: FxHashMap<FileId, Arc<Names>>,
    mentioning: FxHashMap<(FileId, CompactString), Arc<[FileId]>>,
}

impl<'a> Search<'a> {
    pub fn new(analysis: &'a Analysis, origin: &'a Arc<File>) -> Search<'a> {
        Search { analysis, origin, tables: FxHashMap::default(), mentioning: FxHashMap::default() }
    }

    pub fn names(&mut self, file: FileId) -> Arc<Names> {
        let build = || self.analysis.file(file).map(|file| self.analysis.names(&file)).unwrap_or_default();
        self.tables.entry(file).or_insert_with(build).clone()
    }

    pub fn entity(&mut self, declaration: Span) -> Option<(Arc<Names>, EntityId)> {
        let names = self.names(declaration.file);
        names.declared_at(declaration).map(|id| (names, id))
    }

    /// `home`, and the files around it whose text holds `name`.
    pub fn files_mentioning(&mut self, home: FileId, name: &str) -> Arc<[FileId]> {
        let search = || {
            let centres = self.analysis.file(home).into_iter().chain([self.origin.clone()]);
            let around = centres
                .filter_map(|file| Some(self.analysis.navigation(&file)?.neighbours(self.analysis, &file)))
                .flatten();
            let mut seen = FxHashSet::default();
            let holds_name = |file: &Arc<File>| file.id == home || holds_word(file.document.as_str(), name);
            around.filter(|file| seen.insert(file.id)).filter(holds_name).map(|file| file.id).collect()
        };
        self.mentioning.entry((home, name.into())).or_insert_with(search).clone()
    }

    /// The files that may name an entity or connect to it.
    pub fn files_knowing(&mut self, declaration: Span) -> Arc<[FileId]> {
        let public = self.entity(declaration).and_then(|(names, id)| match &names[id] {
            Entity { owner: None, name, .. } => Some(name.clone()),
            Entity { exposure: Exposure::Local, .. } => None,
            Entity { owner: Some(owner), .. } => Some(names[*owner].name.clone()),
        });
        public.map_or_else(|| [declaration.file].into(), |name| self.files_mentioning(declaration.file, &name))
    }

    /// `start`, and all that is connected to it at any distance.
    pub fn connected(&mut self, start: Span, direction: Direction) -> FxHashSet<Span> {
        let (mut found, mut pending) = (FxHashSet::from_iter([start]), vec![start]);
        while let Some(declaration) = pending.pop() {
            let files = if direction == Direction::Inwards {
                [declaration.file].into()
            } else {
                self.files_knowing(declaration)
            };
            for &file in files.iter() {
                let names = self.names(file);
                let Some(id) = names.declared_at(declaration) else { continue };
                let formals = names.formals.get(&id).filter(|_| direction != Direction::Outwards);
                let actuals = names.actuals.get(&id).filter(|_| direction != Direction::Inwards);
                let is_followed = |link: &&Link| link.is_by_name || direction != Direction::ByName;
                let links = formals.into_iter().chain(actuals).flatten().filter(is_followed);
                pending.extend(links.filter_map(|link| names[link.other].declaration).filter(|new| found.insert(*new)));
            }
        }
        found
    }

    /// In the order of the text, the origin's first.
    pub fn references(&mut self, entities: &FxHashSet<Span>) -> Vec<Reference> {
        let files: FxHashSet<FileId> =
            entities.iter().flat_map(|entity| self.files_knowing(*entity).to_vec()).collect();
        let mut found: Vec<_> = files.into_iter().flat_map(|file| references_in(&self.names(file), entities)).collect();
        found.sort_by_key(|reference| (reference.span.file != self.origin.id, reference.span));
        found
    }
}

fn references_in(names: &Names, entities: &FxHashSet<Span>) -> Vec<Reference> {
    let wanted: FxHashSet<EntityId> = entities.iter().filter_map(|entity| names.declared_at(*entity)).collect();
    references_to(names, |id| wanted.contains(&id))
}

fn references_to(names: &Names, is_wanted: impl Fn(EntityId) -> bool) -> Vec<Reference> {
    let found = names.occurrences.iter().filter(|occurrence| is_wanted(occurrence.entity));
    found
        .map(|found| {
            let is_declaration = names[found.entity].declaration == Some(found.span);
            Reference { span: found.span, role: found.role, is_declaration }
        })
        .collect()
}

impl Analysis {
    /// The uses of the name at `offset`, of the formals that it stands for, and of the actuals that stand for it.
    /// Inwards and outwards are never mixed, which would confuse the signals of two instances.
    pub fn references(&self, file: &Arc<File>, offset: usize) -> Option<Vec<Reference>> {
        let Some(declaration) = self.symbol_at(file, offset)?.declaration else { return self.highlights(file, offset) };
        let mut search = Search::new(self, file);
        let mut entities = search.connected(declaration, Direction::Inwards);
        entities.extend(search.connected(declaration, Direction::Outwards));
        Some(search.references(&entities))
    }

    /// The references that lie in `file`.
    pub fn highlights(&self, file: &Arc<File>, offset: usize) -> Option<Vec<Reference>> {
        let names = self.names(file);
        let start = names.at(offset)?.entity;
        let mut wanted = FxHashSet::from_iter([start]);
        for links in [&names.formals, &names.actuals] {
            let mut pending = vec![start];
            while let Some(id) = pending.pop() {
                let others = links.get(&id).into_iter().flatten().map(|link| link.other);
                pending.extend(others.filter(|other| wanted.insert(*other)));
            }
        }
        Some(references_to(&names, |id| wanted.contains(&id)))
    }
}
