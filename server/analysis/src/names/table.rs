//! The names of one file and what they mean, in the same form for every language.

use std::borrow::Cow;
use std::ops::{Index, IndexMut};

use causeway_source::Span;
use causeway_workspace::File;
use compact_str::CompactString;
use rustc_hash::FxHashMap;
use smallvec::SmallVec;

use super::symbol::{Symbol, SymbolKind};

/// Valid only in the table that gave it. Across tables, an entity is known by its declaration.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash, PartialOrd, Ord)]
pub struct EntityId(u32);

/// How far a name is known.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Exposure {
    Local,
    Input,
    Output,
    /// In the interface, with no one direction.
    Shared,
}

/// Something that has a name. It may be declared in another file.
pub struct Entity {
    pub name: CompactString,
    pub kind: SymbolKind,
    pub exposure: Exposure,
    pub declaration: Option<Span>,
    /// Where it can be named. For a module or a model, its whole text.
    pub scope: Span,
    /// The module or model that declares it.
    pub owner: Option<EntityId>,
    pub description: Cow<'static, str>,
    pub is_read: bool,
    pub is_written: bool,
}

impl Entity {
    pub fn new(name: &str, kind: SymbolKind, declaration: Option<Span>, scope: Span) -> Entity {
        Entity {
            name: name.into(),
            kind,
            exposure: Exposure::Local,
            declaration,
            scope,
            owner: None,
            description: Cow::Borrowed(""),
            is_read: false,
            is_written: false,
        }
    }

    pub fn symbol(&self, span: Span) -> Symbol {
        let (name, description) = (self.name.to_string(), self.description.to_string());
        Symbol { name, kind: self.kind, span, declaration: self.declaration, description }
    }
}

/// Where one place has two roles, the earlier one here counts.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub enum Role {
    /// An emission, an assignment, an exit or a driver.
    Write,
    Read,
    /// A declaration, or a connection to another module.
    Mention,
}

#[derive(Clone, Copy)]
pub struct Occurrence {
    pub span: Span,
    pub entity: EntityId,
    pub role: Role,
}

/// One end of a connection that a `run` or a `.subckt` makes.
#[derive(Clone, Copy)]
pub struct Link {
    pub other: EntityId,
    /// Nothing but their equal names connects the two.
    pub is_by_name: bool,
}

#[derive(Default)]
pub struct Names {
    entities: Vec<Entity>,
    declared: FxHashMap<Span, EntityId>,
    /// In the order of the text, once the table is finished.
    pub occurrences: Vec<Occurrence>,
    /// For each actual, the formals that it stands for.
    pub formals: FxHashMap<EntityId, SmallVec<[Link; 2]>>,
    /// For each formal, the actuals that stand for it.
    pub actuals: FxHashMap<EntityId, SmallVec<[Link; 2]>>,
    /// The definitions in which an error may hide uses of a name.
    pub damaged: Vec<Span>,
    /// How many errors the static checks find.
    pub errors: usize,
    /// Its variables do the work of signals, so the unused ones get hints too.
    pub has_shared_variables: bool,
    /// A signal can be written other than by an emission.
    pub has_other_writes: bool,
    /// The constructs that an editor may fold.
    pub blocks: Vec<Span>,
}

impl Names {
    /// An entity that is already known keeps its number.
    pub fn declare(&mut self, entity: Entity) -> EntityId {
        let next = EntityId(self.entities.len() as u32);
        let id = entity.declaration.map_or(next, |span| *self.declared.entry(span).or_insert(next));
        if id == next {
            self.entities.push(entity);
        }
        id
    }

    pub fn mention(&mut self, span: Span, entity: EntityId, role: Role) {
        self.note_use(entity, role);
        self.occurrences.push(Occurrence { span, entity, role });
    }

    pub fn note_use(&mut self, entity: EntityId, role: Role) {
        self[entity].is_read |= role == Role::Read;
        self[entity].is_written |= role == Role::Write;
    }

    pub fn connect(&mut self, actual: EntityId, formal: EntityId, is_by_name: bool) {
        self.formals.entry(actual).or_default().push(Link { other: formal, is_by_name });
        self.actuals.entry(formal).or_default().push(Link { other: actual, is_by_name });
    }

    pub fn finished(mut self) -> Names {
        self.occurrences.retain(|occurrence| occurrence.span.start < occurrence.span.end);
        self.occurrences.sort_by_key(|occurrence| (occurrence.span.start, occurrence.role));
        self.occurrences.dedup_by_key(|occurrence| occurrence.span.start);
        self
    }

    pub fn declared_at(&self, declaration: Span) -> Option<EntityId> {
        self.declared.get(&declaration).copied()
    }

    /// The entities of the file itself, each with its declaration.
    pub fn declared_in(&self, file: &File) -> impl Iterator<Item = (Span, &Entity)> {
        let id = file.id;
        self.entities.iter().filter_map(move |entity| Some((entity.declaration.filter(|at| at.file == id)?, entity)))
    }

    pub fn entities(&self) -> impl Iterator<Item = &Entity> {
        self.entities.iter()
    }

    pub fn is_intact(&self, span: Span) -> bool {
        !self.damaged.iter().any(|part| part.contains(span))
    }

    pub fn at(&self, offset: usize) -> Option<Occurrence> {
        let after = self.occurrences.partition_point(|occurrence| occurrence.span.start as usize <= offset);
        self.occurrences.get(after.checked_sub(1)?).copied().filter(|found| offset <= found.span.end as usize)
    }
}

impl Index<EntityId> for Names {
    type Output = Entity;

    fn index(&self, id: EntityId) -> &Entity {
        &self.entities[id.0 as usize]
    }
}

impl IndexMut<EntityId> for Names {
    fn index_mut(&mut self, id: EntityId) -> &mut Entity {
        &mut self.entities[id.0 as usize]
    }
}
