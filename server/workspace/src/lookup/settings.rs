//! The nearest `causeway.toml`, and the settings that follow from it.

use std::path::PathBuf;
use std::sync::Arc;

use causeway_source::{Diagnostic, Span};

use crate::cache::Memo;
use crate::file::File;
use crate::settings::{SETTINGS_FILE, Settings, read_file};
use crate::snapshot::Snapshot;

/// By the folder.
type SettingsFiles = Memo<PathBuf, (), Option<Arc<File>>>;

impl Snapshot {
    /// The settings that apply to a file, and what is wrong with them.
    pub fn settings_for(&self, file: &File) -> (Settings, Vec<Diagnostic>) {
        let read = |file: Arc<File>| match file.source() {
            Ok(text) => read_file(file.id, text, file.location.folder(), &self.frontends.settings),
            Err(unreadable) => (Settings::default(), vec![*unreadable]),
        };
        let (written, diagnostics) = self.settings_file(file).map(read).unwrap_or_default();
        (self.workspace.settings.or(written), diagnostics)
    }

    pub fn settings_at(&self, place: Span) -> Settings {
        self.file(place.file).map(|file| self.settings_for(&file).0).unwrap_or_default()
    }

    pub fn settings_file(&self, file: &File) -> Option<Arc<File>> {
        let folder = file.location.folder().or(self.workspace.folders.first().map(AsRef::as_ref))?;
        let find = || {
            let mut candidates = folder.ancestors().map(|ancestor| ancestor.join(SETTINGS_FILE));
            candidates.find(|path| self.workspace.disk().stamp(path).is_ok()).map(|path| self.load(&path))
        };
        self.cache.get::<SettingsFiles>().get_or_compute(folder.into(), (), find)
    }
}
