//! What the editor features ask of a language.

use std::sync::Arc;

use causeway_source::Span;
use causeway_workspace::cache::{Dependencies, Memo};
use causeway_workspace::{File, Snapshot};
use compact_str::CompactString;

use super::symbol::{Symbol, SymbolKind};
use super::table::{Entity, Names};

#[derive(Clone, Copy)]
pub enum Naming {
    Table(&'static dyn Navigation),
    /// All else is left to another language server.
    HoversOnly(&'static dyn HoverNames),
}

pub trait Navigation: Sync {
    fn dependencies(&self, snapshot: &Snapshot, file: &Arc<File>) -> Dependencies;
    fn names(&self, snapshot: &Snapshot, file: &Arc<File>) -> Names;
    /// A table of the first so many names that are not read, if that is much cheaper than the whole.
    fn unread_names(&self, _: &Snapshot, _: &Arc<File>, _most: usize) -> Option<Names> {
        None
    }
    /// The files that may use the definitions of this one, itself included.
    fn neighbours(&self, snapshot: &Snapshot, file: &Arc<File>) -> Vec<Arc<File>>;
    /// The keywords, comments and literals.
    fn lexemes(&self, file: &File) -> Vec<(Span, Colour)>;
    /// Given the text before the cursor: the part of a word that ends it, and what may stand there.
    fn complete<'a>(&self, snapshot: &Snapshot, file: &Arc<File>, before: &'a str) -> (&'a str, Vec<Candidate>);
    /// Why an entity of `file` cannot take that name, whatever other names there are.
    fn check_name(&self, snapshot: &Snapshot, file: &File, entity: &Entity, name: &str) -> Result<(), String>;
}

pub trait HoverNames: Sync {
    fn symbol_at(&self, snapshot: &Snapshot, file: &Arc<File>, offset: usize) -> Option<Symbol>;
    fn symbols_named(&self, snapshot: &Snapshot, file: &Arc<File>, name: &str) -> Vec<Symbol>;
}

/// The table is kept until the file changes, or a definition that it uses.
pub fn names_of(navigation: &dyn Navigation, snapshot: &Snapshot, file: &Arc<File>) -> Arc<Names> {
    let kept = file.cache.version.get::<Memo<(), Dependencies, Arc<Names>>>();
    kept.get_or_compute((), navigation.dependencies(snapshot, file), || {
        Arc::new(navigation.names(snapshot, file).finished())
    })
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Colour {
    Keyword,
    Comment,
    Number,
    String,
    Name { kind: SymbolKind, is_in_interface: bool, is_declaration: bool, is_written: bool, is_predefined: bool },
}

pub struct Candidate {
    pub text: CompactString,
    /// `None` for a keyword.
    pub kind: Option<SymbolKind>,
    pub description: CompactString,
}

impl Candidate {
    pub fn new(text: &str, kind: Option<SymbolKind>, description: &str) -> Candidate {
        Candidate { text: text.into(), kind, description: description.into() }
    }

    pub fn keyword(text: &str) -> Candidate {
        Candidate::new(text, None, "keyword")
    }

    pub fn of(entity: &Entity) -> Candidate {
        Candidate::new(&entity.name, Some(entity.kind), &entity.description)
    }
}
