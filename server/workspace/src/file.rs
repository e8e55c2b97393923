//! One version of one file, and what is computed from it. A new version starts afresh, which bounds the caches.

use std::any::Any;
use std::ffi::OsStr;
use std::path::{Path, PathBuf};
use std::sync::atomic::{AtomicU64, Ordering};
use std::sync::{Arc, OnceLock};

use causeway_source::{Code, Diagnostic, Document, Encoding, FileId, Refusal, Span, Text, guarded, holds_word};

use crate::cache::FileCache;

#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub enum Location {
    Path(PathBuf),
    /// A buffer that is no file, by the editor's name for it.
    Untitled(String),
}

impl Location {
    pub fn path(&self) -> Option<&Path> {
        match self {
            Location::Path(path) => Some(path),
            Location::Untitled(_) => None,
        }
    }

    pub fn folder(&self) -> Option<&Path> {
        self.path()?.parent()
    }
}

/// How the files of one language or format are known and parsed. Each is a `static`, and equals only itself.
pub struct FileType {
    /// What editors call it.
    pub ids: &'static [&'static str],
    pub extensions: &'static [&'static str],
    /// Of the files that are only included, and so are not searched for modules.
    pub header_extensions: &'static [&'static str],
    /// What starts a comment that runs to the end of its line.
    pub comment_mark: &'static str,
    pub parse: fn(&File) -> Option<Box<dyn Syntax>>,
}

impl PartialEq for FileType {
    fn eq(&self, other: &FileType) -> bool {
        std::ptr::eq(self, other)
    }
}

/// Those of all languages.
pub struct FileTypes(pub Vec<&'static FileType>);

impl FileTypes {
    pub fn of_path(&self, path: &Path) -> Option<&'static FileType> {
        self.find(path.extension()?, |own| own.extensions)
    }

    pub fn of_source_or_header(&self, path: &Path) -> Option<&'static FileType> {
        self.of_path(path).or_else(|| self.find(path.extension()?, |own| own.header_extensions))
    }

    pub fn with_id(&self, id: &str) -> Option<&'static FileType> {
        self.find(id.as_ref(), |own| own.ids)
    }

    fn find(&self, name: &OsStr, names: fn(&FileType) -> &[&str]) -> Option<&'static FileType> {
        self.0.iter().copied().find(|own| names(own).iter().any(|own| name.eq_ignore_ascii_case(own)))
    }
}

/// What a parser makes of a file.
pub trait Syntax: Any + Send + Sync {
    /// The names of its modules or models.
    fn definitions(&self) -> Vec<&str>;

    /// Those that may hide a definition.
    fn errors(&self) -> &[Diagnostic] {
        &[]
    }

    /// Over all versions of the buffer, if the parser counts them. Tests guard the speed by it.
    fn bytes_parsed(&self) -> usize {
        0
    }
}

pub struct File {
    pub id: FileId,
    pub location: Location,
    /// `None` for a buffer, and for a file that could not be read.
    pub encoding: Option<Encoding>,
    /// `None` for settings.
    pub file_type: Option<&'static FileType>,
    /// No other version of any file has the same.
    pub revision: u64,
    pub document: Document,
    pub cache: FileCache,
    read_failure: Option<String>,
    syntax: OnceLock<Result<Box<dyn Syntax>, Box<Diagnostic>>>,
}

impl File {
    pub(crate) fn new(
        id: FileId,
        location: Location,
        file_type: Option<&'static FileType>,
        document: Document,
    ) -> File {
        static REVISIONS: AtomicU64 = AtomicU64::new(0);
        File {
            id,
            location,
            encoding: None,
            file_type,
            revision: REVISIONS.fetch_add(1, Ordering::Relaxed),
            document,
            cache: FileCache::default(),
            read_failure: None,
            syntax: OnceLock::new(),
        }
    }

    /// The first version of a buffer.
    pub(crate) fn opened(id: FileId, location: Location, file_type: &'static FileType, text: String) -> File {
        let cache = FileCache { buffer: Some(Arc::default()), ..FileCache::default() };
        File { cache, ..File::new(id, location, Some(file_type), Document::new(text)) }
    }

    pub(crate) fn next_version(&self, document: Document) -> File {
        let cache = FileCache { buffer: self.cache.buffer.clone(), ..FileCache::default() };
        File { cache, ..File::new(self.id, self.location.clone(), self.file_type, document) }
    }

    pub(crate) fn from_disk(
        id: FileId,
        path: &Path,
        file_type: Option<&'static FileType>,
        content: Result<(String, Encoding), String>,
    ) -> File {
        let holding = |text| File::new(id, Location::Path(path.into()), file_type, Document::new(text));
        match content {
            Ok((text, encoding)) => File { encoding: Some(encoding), ..holding(text) },
            Err(reason) => File { read_failure: Some(reason), ..holding(String::new()) },
        }
    }

    pub fn text(&self) -> &Text {
        self.document.text()
    }

    /// Where to say something about the file as a whole.
    pub fn start(&self) -> Span {
        Span::new(self.id, 0..0)
    }

    /// Without its folder.
    pub fn name(&self) -> String {
        self.location
            .path()
            .and_then(Path::file_name)
            .map_or_else(|| self.stem(), |name| name.to_string_lossy().into_owned())
    }

    /// What to call the file where a unit is expected and it has none.
    pub fn stem(&self) -> String {
        match &self.location {
            Location::Path(path) => path.file_stem().unwrap_or_default().to_string_lossy().into_owned(),
            Location::Untitled(name) => name.clone(),
        }
    }

    pub fn source(&self) -> Result<&str, Box<Diagnostic>> {
        let text = self.document.as_str();
        match self.read_failure.clone().or_else(|| Refusal::of(text).map(|refusal| refusal.to_string())) {
            Some(reason) => Err(self.unreadable(&reason)),
            None => Ok(text),
        }
    }

    pub fn syntax(&self) -> Result<&dyn Syntax, &Diagnostic> {
        let parse = || {
            self.source()?;
            let syntax = guarded(self.start(), || (self.file_type?.parse)(self))?;
            syntax.ok_or_else(|| self.unreadable("there is no parser for its language"))
        };
        self.syntax.get_or_init(parse).as_ref().map(Box::as_ref).map_err(Box::as_ref)
    }

    /// `None` if it is in another file_type, or cannot be read.
    pub fn parsed<S: Syntax>(&self) -> Option<&S> {
        (self.syntax().ok()? as &dyn Any).downcast_ref()
    }

    pub fn is_among(&self, file_types: &[FileType]) -> bool {
        self.file_type.is_some_and(|own| file_types.contains(own))
    }

    /// The part of `span` that spells `name`, without quotes. `None` for a name that a reader made up.
    pub fn spelling(&self, name: &str, span: Span) -> Option<Span> {
        let written = self.document.as_str().get(span.range())?;
        if written == name {
            return Some(span);
        }
        let is_quoted = written.strip_prefix('"')?.strip_suffix('"')? == name;
        is_quoted.then(|| Span { start: span.start + 1, end: span.end - 1, ..span })
    }

    /// Whether it is worth asking the syntax about a name. This spares most files of a folder from being parsed.
    pub(crate) fn may_mention(&self, name: &str) -> bool {
        self.is_parsed() || holds_word(self.document.as_str(), name)
    }

    pub fn is_readable(&self) -> bool {
        self.read_failure.is_none() && (self.is_parsed() && self.syntax().is_ok() || self.source().is_ok())
    }

    pub fn is_parsed(&self) -> bool {
        self.syntax.get().is_some()
    }

    fn unreadable(&self, reason: &str) -> Box<Diagnostic> {
        Box::new(Diagnostic::new(Code::UnreadableFile, self.start(), format!("cannot read this file: {reason}")))
    }
}
