//! Which definition a name means, and so which definitions use which. The same for modules and for models.

use std::cell::RefCell;
use std::sync::Arc;

use causeway_source::{Code, Diagnostic, FileId, Span};
use compact_str::CompactString;
use rustc_hash::{FxHashMap, FxHashSet};

use super::search::Files;
use crate::cache::Dependencies;
use crate::file::{File, FileType};
use crate::snapshot::Snapshot;
use crate::unit::{Lower, ValidUnit};

/// A module or a model. They are told apart by the span of their name.
pub trait Definition: Sized {
    const PLURAL: &str;
    /// Those that can hold such definitions.
    const FILE_TYPES: &[FileType];

    fn name(&self) -> (&str, Span);
    fn span(&self) -> Span;
    /// The names of the definitions that it runs or instantiates.
    fn uses(&self) -> Vec<(&str, Span)>;
    fn index(file: &File) -> Option<&Index<Self>>;

    /// What a name in a file means, given the definitions that have it at each level, nearest first.
    fn choose(_: &File, mut levels: impl Iterator<Item = Vec<Arc<Self>>>) -> Vec<Arc<Self>> {
        levels.find(|found| !found.is_empty()).unwrap_or_default()
    }

    /// The files that this one brings in by name.
    fn included_by(_: &Snapshot, _: &Arc<File>) -> Vec<Arc<File>> {
        Vec::new()
    }
}

type ByName<D> = FxHashMap<CompactString, Vec<Arc<D>>>;

/// The definitions of one file.
pub struct Index<D> {
    all: Vec<Arc<D>>,
    named: ByName<D>,
    using: ByName<D>,
}

impl<D: Definition> Index<D> {
    pub fn new(all: Vec<Arc<D>>) -> Index<D> {
        let (mut named, mut using) = (ByName::default(), ByName::default());
        for definition in &all {
            named.entry(definition.name().0.into()).or_default().push(definition.clone());
            let used: FxHashSet<&str> = definition.uses().into_iter().map(|(name, _)| name).collect();
            used.into_iter().for_each(|name| using.entry(name.into()).or_default().push(definition.clone()));
        }
        Index { all, named, using }
    }

    pub fn names(&self) -> Vec<&str> {
        self.all.iter().map(|definition| definition.name().0).collect()
    }
}

pub fn definitions<D: Definition>(file: &File) -> &[Arc<D>] {
    file.is_among(D::FILE_TYPES).then(|| D::index(file)).flatten().map_or(&[], |index| &index.all)
}

fn look_up<'a, D: Definition>(file: &'a File, name: &str, table: fn(&Index<D>) -> &ByName<D>) -> &'a [Arc<D>] {
    let is_candidate = file.is_among(D::FILE_TYPES) && file.may_mention(name);
    is_candidate.then(|| table(D::index(file)?).get(name)).flatten().map_or(&[], Vec::as_slice)
}

/// What `--main` chooses, if anything.
pub(crate) fn main_definition<D: Definition>(
    files: &[Arc<File>],
    main: &str,
) -> Result<Option<Arc<D>>, Box<Diagnostic>> {
    let candidates: Vec<&Arc<D>> =
        files.iter().flat_map(|file| definitions::<D>(file)).filter(|found| found.name().0 == main).collect();
    let [first, others @ ..] = &candidates[..] else { return Ok(None) };
    if others.is_empty() {
        return Ok(Some(Arc::clone(first)));
    }
    let message = format!("`--main {main}` could mean any of {} {}", candidates.len(), D::PLURAL);
    let ambiguity = Diagnostic::new(Code::AmbiguousModule, first.name().1, message).with_label("this one");
    Err(Box::new(others.iter().fold(ambiguity, |so_far, other| so_far.with_related(other.name().1, "or this one"))))
}

pub struct Hierarchy<'a, D> {
    pub snapshot: &'a Snapshot,
    found: RefCell<FxHashMap<FileId, ByName<D>>>,
}

impl<'a, D: Definition> Hierarchy<'a, D> {
    pub fn new(snapshot: &'a Snapshot) -> Hierarchy<'a, D> {
        Hierarchy { snapshot, found: RefCell::default() }
    }

    /// The definitions of that name at the nearest level that has one.
    pub fn candidates(&self, from: FileId, name: &str) -> Vec<Arc<D>> {
        let search = || {
            let named = |level: Files| -> Vec<_> {
                level.iter().flat_map(|file| look_up(file, name, |index| &index.named)).cloned().collect()
            };
            let from = self.snapshot.file(from)?;
            Some(D::choose(&from, self.levels(&from).map(named)))
        };
        let mut found = self.found.borrow_mut();
        found.entry(from).or_default().entry(name.into()).or_insert_with(|| search().unwrap_or_default()).clone()
    }

    pub fn only(&self, from: FileId, name: &str) -> Option<Arc<D>> {
        <[_; 1]>::try_from(self.candidates(from, name)).ok().map(|[definition]| definition)
    }

    /// Every definition that a file can see, nearest first.
    pub fn visible(&self, from: &Arc<File>) -> Vec<Arc<D>> {
        self.visible_files(from).iter().flat_map(|file| definitions(file)).cloned().collect()
    }

    /// What each use in a definition means, where that is clear.
    pub fn used_by(&self, definition: &D) -> Vec<Arc<D>> {
        let mut seen = FxHashSet::default();
        let names = definition.uses().into_iter().filter(|(name, _)| seen.insert(*name));
        names.filter_map(|(name, span)| self.only(span.file, name)).collect()
    }

    /// The definitions themselves, and all that they use at any depth.
    pub fn reachable(&self, starts: &[Arc<D>]) -> Vec<Arc<D>> {
        let mut seen = FxHashSet::default();
        starts.iter().flat_map(|start| explore(start, &mut seen, |found| self.used_by(found))).collect()
    }

    /// Those that none of the others uses, at any depth. Of definitions that only use each other, that is the first.
    pub fn roots(&self, definitions: &[Arc<D>]) -> Vec<Arc<D>> {
        // After one pass each can only be reached from later ones, so a second pass, backwards, leaves the roots.
        let unreached = |definitions: &[Arc<D>]| -> Vec<Arc<D>> {
            let mut seen = FxHashSet::default();
            let is_new = |start: &&Arc<D>| !explore(start, &mut seen, |found| self.used_by(found)).is_empty();
            let mut kept: Vec<_> = definitions.iter().filter(is_new).cloned().collect();
            kept.reverse();
            kept
        };
        unreached(&unreached(definitions))
    }

    /// The definitions that use `target` directly, among the files that its own can see.
    pub fn direct_users(&self, target: &D, visible: &[Arc<File>]) -> Vec<Arc<D>> {
        let (name, span) = target.name();
        let means_target =
            |user: &&Arc<D>| self.only(user.span().file, name).is_some_and(|meant| meant.name().1 == span);
        visible
            .iter()
            .flat_map(|file| look_up(file, name, |index| &index.using))
            .filter(means_target)
            .cloned()
            .collect()
    }

    /// The definitions of other files that use one of this file, at any depth.
    pub fn users(&self, file: &Arc<File>) -> Vec<Arc<D>> {
        let (visible, mut seen) = (self.visible_files(file), FxHashSet::default());
        let users = definitions(file)
            .iter()
            .flat_map(|own| explore(own, &mut seen, |found| self.direct_users(found, &visible)));
        users.filter(|user| user.span().file != file.id).collect()
    }

    /// The name, at a use in `file`, of a definition of another file that holds `span` or leads to it.
    pub fn use_leading_to(&self, file: &File, span: Span) -> Option<Span> {
        let mut seen = FxHashSet::default();
        let mut uses = definitions::<D>(file).iter().flat_map(|definition| definition.uses());
        let (_, place) = uses.find(|(name, _)| {
            let target = self.only(file.id, name).filter(|target| target.span().file != file.id);
            let mut reached = target.iter().flat_map(|target| explore(target, &mut seen, |found| self.used_by(found)));
            reached.any(|found| found.span().contains(span))
        })?;
        Some(place)
    }

    /// Of the definitions of a file, and of all that they use.
    pub fn dependencies(&self, file: &File) -> Dependencies {
        self.reachable(definitions(file)).iter().map(|found| self.snapshot.dependency(found.span())).collect()
    }

    /// `root` is what the static checks have made of the definition.
    pub fn valid_unit(&self, definition: &Arc<D>, root: Arc<dyn Lower>) -> ValidUnit {
        let parts = self.reachable(std::slice::from_ref(definition));
        let targets = parts.iter().flat_map(|part| self.used_by(part));
        let dependencies = targets.map(|target| self.snapshot.dependency(target.span())).collect();
        ValidUnit {
            span: definition.name().1,
            dependencies,
            parts: parts.iter().map(|part| part.span()).collect(),
            root,
        }
    }

    /// The modules or models that `file` can use, but for the one that `offset` is in.
    pub fn usable(&self, file: &Arc<File>, offset: usize) -> Vec<Arc<D>> {
        let mut visible = self.visible(file);
        let own =
            visible.iter().rposition(|found| found.span().file == file.id && found.span().start as usize <= offset);
        own.map(|index| visible.remove(index));
        visible
    }

    pub fn visible_files(&self, from: &Arc<File>) -> Vec<Arc<File>> {
        let mut listed = FxHashSet::default();
        self.levels(from).flat_map(|level| level.to_vec()).filter(|file| listed.insert(file.id)).collect()
    }

    fn levels<'b>(&'b self, from: &'b Arc<File>) -> impl Iterator<Item = Files> + 'b {
        let own = std::iter::once(Files::from([from.clone()]));
        own.chain(std::iter::once_with(|| D::included_by(self.snapshot, from).into()))
            .chain(self.snapshot.levels_around(from))
    }
}

/// The definitions not yet seen that `next` leads to from `start`, itself included.
fn explore<D: Definition>(start: &Arc<D>, seen: &mut FxHashSet<Span>, next: impl Fn(&D) -> Vec<Arc<D>>) -> Vec<Arc<D>> {
    let mut found = Vec::new();
    let mut pending = vec![start.clone()];
    while let Some(definition) = pending.pop() {
        if seen.insert(definition.name().1) {
            pending.extend(next(&definition));
            found.push(definition);
        }
    }
    found
}
