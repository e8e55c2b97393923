//! One version of one file, and what is computed from it. A new version starts afresh, which bounds the caches.

use std::path::{Path, PathBuf};
use std::sync::atomic::{AtomicU64, Ordering};
use std::sync::{Arc, OnceLock};

use causeway_source::{Code, Diagnostic, Document, Encoding, FileId, Refusal, Span, Text};

use crate::guard::guarded;
use crate::heritage::Heritage;
use crate::ledger::Ledger;
use crate::navigate::NamesCache;
use crate::{Language, esterel, netlist, verilog};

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

    pub(crate) fn folder(&self) -> Option<&Path> {
        self.path()?.parent()
    }
}

pub(crate) enum Syntax {
    Esterel(esterel::Parsed),
    Netlist(netlist::Parsed),
    Verilog(verilog::Parsed),
}

pub struct File {
    pub id: FileId,
    pub location: Location,
    /// `None` for a buffer, and for a file that could not be read.
    pub encoding: Option<Encoding>,
    /// `None` for settings.
    pub(crate) language: Option<Language>,
    /// No other version of any file has the same.
    pub(crate) revision: u64,
    pub(crate) document: Document,
    /// For a buffer. Each version hands it on to the next.
    pub(crate) heritage: Option<Arc<Heritage>>,
    pub(crate) ledger: Ledger,
    pub(crate) names: NamesCache,
    read_failure: Option<String>,
    syntax: OnceLock<Result<Syntax, Box<Diagnostic>>>,
}

impl File {
    pub(crate) fn new(id: FileId, location: Location, language: Option<Language>, document: Document) -> File {
        static REVISIONS: AtomicU64 = AtomicU64::new(0);
        File {
            id,
            location,
            encoding: None,
            language,
            revision: REVISIONS.fetch_add(1, Ordering::Relaxed),
            document,
            heritage: None,
            ledger: Ledger::default(),
            names: NamesCache::default(),
            read_failure: None,
            syntax: OnceLock::new(),
        }
    }

    /// The first version of a buffer.
    pub(crate) fn opened(id: FileId, location: Location, language: Language, text: String) -> File {
        File { heritage: Some(Arc::default()), ..File::new(id, location, Some(language), Document::new(text)) }
    }

    pub(crate) fn next_version(&self, document: Document) -> File {
        File { heritage: self.heritage.clone(), ..File::new(self.id, self.location.clone(), self.language, document) }
    }

    pub(crate) fn from_disk(
        id: FileId,
        path: &Path,
        language: Option<Language>,
        content: Result<(String, Encoding), String>,
    ) -> File {
        let holding = |text| File::new(id, Location::Path(path.into()), language, Document::new(text));
        match content {
            Ok((text, encoding)) => File { encoding: Some(encoding), ..holding(text) },
            Err(reason) => File { read_failure: Some(reason), ..holding(String::new()) },
        }
    }

    pub fn text(&self) -> &Text {
        self.document.text()
    }

    /// Where to say something about the file as a whole.
    pub(crate) fn start(&self) -> Span {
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
    pub(crate) fn stem(&self) -> String {
        match &self.location {
            Location::Path(path) => path.file_stem().unwrap_or_default().to_string_lossy().into_owned(),
            Location::Untitled(name) => name.clone(),
        }
    }

    pub(crate) fn source(&self) -> Result<&str, Box<Diagnostic>> {
        let text = self.document.as_str();
        match self.read_failure.clone().or_else(|| Refusal::of(text).map(|refusal| refusal.to_string())) {
            Some(reason) => Err(self.unreadable(&reason)),
            None => Ok(text),
        }
    }

    pub(crate) fn syntax(&self) -> Result<&Syntax, &Diagnostic> {
        let parse = || {
            self.source()?;
            let syntax = guarded(self.start(), || match self.language? {
                Language::Esterel | Language::Scest | Language::Scl => esterel::Parsed::new(self).map(Syntax::Esterel),
                Language::Netlist(format) => netlist::Parsed::new(self, format).map(Syntax::Netlist),
                Language::Verilog => Some(Syntax::Verilog(verilog::Parsed::new(self))),
            })?;
            syntax.ok_or_else(|| self.unreadable("there is no parser for its language"))
        };
        self.syntax.get_or_init(parse).as_ref().map_err(Box::as_ref)
    }

    pub(crate) fn syntax_errors(&self) -> &[Diagnostic] {
        match self.syntax() {
            Ok(Syntax::Esterel(parsed)) => &parsed.syntax.diagnostics,
            _ => &[],
        }
    }

    /// Whether it is worth asking the syntax about a name. This spares most files of a folder from being parsed.
    pub(crate) fn may_mention(&self, name: &str) -> bool {
        self.is_parsed() || holds_word(self.document.as_str(), name)
    }

    pub(crate) fn is_readable(&self) -> bool {
        self.read_failure.is_none() && (self.is_parsed() && self.syntax().is_ok() || self.source().is_ok())
    }

    pub(crate) fn is_parsed(&self) -> bool {
        self.syntax.get().is_some()
    }

    fn unreadable(&self, reason: &str) -> Box<Diagnostic> {
        Box::new(Diagnostic::new(Code::UnreadableFile, self.start(), format!("cannot read this file: {reason}")))
    }
}

/// Whether `name` is in the text other than as a part of a longer name.
pub(crate) fn holds_word(text: &str, name: &str) -> bool {
    let continues_name = |character: char| character.is_ascii_alphanumeric() || character == '_';
    let stands_alone = |start: usize| {
        !text.get(..start).is_some_and(|before| before.ends_with(continues_name))
            && !text.get(start + name.len()..).is_some_and(|after| after.starts_with(continues_name))
    };
    memchr::memmem::find_iter(text.as_bytes(), name).any(stands_alone)
}
