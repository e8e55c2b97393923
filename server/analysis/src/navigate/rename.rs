//! Renames without changing the meaning.
//!
//! Names that a `run` connects only because they are equal change together. The edits are then tried on a copy of the
//! workspace, and refused unless every name there means what it meant before.

use std::collections::BTreeSet;
use std::sync::Arc;

use causeway_source::{ColumnUnit, Edit, Edits, FileId, Span, holds_word};
use causeway_workspace::File;

use super::references::{Direction, Search};
use crate::analysis::Analysis;
use crate::names::{Entity, EntityId, Names, Symbol, SymbolKind};

impl Analysis {
    /// The name at `offset`, or why it cannot be renamed.
    pub fn renamable(&self, file: &Arc<File>, offset: usize) -> Option<Result<Symbol, String>> {
        let symbol = self.symbol_at(file, offset)?;
        let name = &symbol.name;
        let is_written = |span: Span| self.file(span.file).and_then(|home| home.spelling(name, span)).is_some();
        Some(match symbol.declaration {
            None => Err(format!("`{name}` is predefined, so it cannot be renamed")),
            Some(span) if !is_written(span) => Err(format!("`{name}` takes its name from its file")),
            Some(_) => Ok(symbol),
        })
    }

    /// The places at which to write `new_name`, or why that would change the meaning.
    pub fn rename(&self, file: &Arc<File>, offset: usize, new_name: &str) -> Option<Result<Vec<Span>, String>> {
        Some(self.renamable(file, offset)?.and_then(|symbol| match symbol.declaration {
            Some(declaration) if symbol.name != new_name => {
                let renaming = Renaming { analysis: self, search: Search::new(self, file), new_name };
                let places = renaming.places(&symbol, declaration);
                places.map_err(|reason| format!("cannot rename `{}` to `{new_name}`: {reason}", symbol.name))
            }
            _ => Ok(Vec::new()),
        }))
    }
}

struct Renaming<'a> {
    analysis: &'a Analysis,
    search: Search<'a>,
    new_name: &'a str,
}

impl Renaming<'_> {
    fn places(mut self, symbol: &Symbol, declaration: Span) -> Result<Vec<Span>, String> {
        let entities = self.search.connected(declaration, Direction::ByName);
        let places: Vec<Span> = self.search.references(&entities).iter().map(|reference| reference.span).collect();
        let mut affected = BTreeSet::new();
        for entity in entities.into_iter().collect::<BTreeSet<_>>() {
            self.check_entity(entity)?;
            affected.extend(self.search.files_knowing(entity).iter());
        }
        if symbol.kind.is_definition() {
            affected.extend(self.search.files_mentioning(declaration.file, self.new_name).iter());
        }
        let trial = self.edited(&places);
        for file in affected {
            let before = self.search.names(file);
            let after = trial.file(file).or_else(|| Some(trial.load(self.analysis.file(file)?.location.path()?)));
            let after = after.map(|file| trial.names(&file)).unwrap_or_default();
            if after.errors > before.errors || meaning(&after) != meaning(&before) {
                return Err(self.confusion(&before, symbol.kind, file, &places));
            }
        }
        Ok(places)
    }

    fn check_entity(&mut self, declaration: Span) -> Result<(), String> {
        let (Some((names, id)), Some(file)) = (self.search.entity(declaration), self.analysis.file(declaration.file))
        else {
            return Err("its declaration cannot be found".into());
        };
        let entity = &names[id];
        self.analysis
            .navigation(&file)
            .map_or(Ok(()), |language| language.check_name(self.analysis, &file, entity, self.new_name))?;
        let shares_scope = |other: &Entity| entity.kind.is_definition() || other.scope == entity.scope;
        if let Some((span, _)) =
            names.declared_in(&file).find(|(_, other)| self.is_rival(other, entity.kind) && shares_scope(other))
        {
            return Err(format!("that name is already declared {}", self.whereabouts(span)));
        }
        let definition = &names[entity.owner.unwrap_or(id)];
        for &user in self.search.files_knowing(declaration).iter() {
            let Some(text) = self.analysis.file(user) else { continue };
            let used = self.search.names(user);
            let is_namesake = |other: &Entity| other.kind == definition.kind && other.name == definition.name;
            if user != file.id && used.declared_in(&text).any(|(_, other)| is_namesake(other)) {
                continue;
            }
            let may_hide_use = |part: &&Span| {
                part.contains(declaration) || holds_word(&text.text().slice(part.range()), &definition.name)
            };
            if let Some(part) = used.damaged.iter().find(may_hide_use) {
                let place = self.whereabouts(*part);
                return Err(format!(
                    "errors in the definition that starts {place} may hide uses of it; mend them first"
                ));
            }
        }
        Ok(())
    }

    fn is_rival(&self, other: &Entity, kind: SymbolKind) -> bool {
        other.name == self.new_name && other.kind.namespace() == kind.namespace()
    }

    fn confusion(&self, names: &Names, kind: SymbolKind, file: FileId, places: &[Span]) -> String {
        let data = [SymbolKind::Variable, SymbolKind::Constant];
        let competes = |other: &&Entity| {
            self.is_rival(other, kind)
                || other.name == self.new_name && data.contains(&kind) && data.contains(&other.kind)
        };
        let is_near = |other: &&Entity| places.iter().any(|place| other.scope.contains(*place));
        let rivals = || names.entities().filter(competes);
        match rivals().find(is_near).or(rivals().next()) {
            Some(Entity { description, declaration: Some(span), .. }) => {
                format!("it would be confused with `{description}`, declared {}", self.whereabouts(*span))
            }
            Some(_) => "that name is predefined".into(),
            None => format!("that would change the meaning of {}", self.file_name(file)),
        }
    }

    fn edited(&self, places: &[Span]) -> Analysis {
        let edits = places.iter().map(|&span| Edit { span, text: self.new_name.to_owned() });
        self.analysis.after(&Edits::new(edits.collect()).unwrap_or_default())
    }

    fn whereabouts(&self, span: Span) -> String {
        let position =
            self.analysis.file(span.file).map(|file| file.text().position(span.start as usize, ColumnUnit::Utf8));
        format!("on line {} of {}", position.unwrap_or_default().line + 1, self.file_name(span.file))
    }

    fn file_name(&self, id: FileId) -> String {
        let name = |file: Arc<File>| Some(file.location.path()?.file_name()?.to_string_lossy().into_owned());
        self.analysis.file(id).and_then(name).unwrap_or_else(|| "the unsaved file".into())
    }
}

/// All of a table but its spellings and offsets. Entities are numbered in an order that depends on neither.
fn meaning(names: &Names) -> impl PartialEq + use<> {
    let resolved = |id: EntityId| (id, names[id].kind, names[id].declaration.map(|span| span.file));
    let uses: Vec<_> = names.occurrences.iter().map(|found| (resolved(found.entity), found.role)).collect();
    let links = names.formals.iter().flat_map(|(actual, links)| links.iter().map(|link| (*actual, link.other)));
    (uses, links.collect::<BTreeSet<_>>(), names.damaged.len())
}
