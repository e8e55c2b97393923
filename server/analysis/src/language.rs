//! All that a language must give. Its crate implements this, and nothing else knows it by name.

use std::path::{Path, PathBuf};
use std::sync::Arc;

use causeway_source::Diagnostic;
use causeway_workspace::{File, FileType, FileTypes, Frontends, Planner, Setting, Settings, Snapshot};

use crate::fix::Fixes;
use crate::names::Naming;

pub trait Language: Sync {
    /// Each with its parser and its comment mark.
    fn file_types(&self) -> &'static [FileType];

    /// Its static checks. Each unit that passes them can lower itself to a design, which has the words for its messages.
    fn planner(&self) -> &'static dyn Planner;

    fn naming(&self) -> Naming;

    fn fixes(&self) -> &'static dyn Fixes;

    fn settings(&self) -> &'static [Setting] {
        &[]
    }

    fn toolchain(&self) -> Option<&'static dyn Toolchain> {
        None
    }
}

/// The file lists that cannot be read, and the errors in the others.
pub type ListFaults = (Vec<PathBuf>, Vec<Diagnostic>);

/// What the command line asks of a language whose projects have file lists, testbenches and programs of their own.
pub trait Toolchain: Sync {
    /// These files are about to be checked.
    fn start(&self, settings: &Settings, paths: &[&Path]);

    /// Returns once nothing that it has started is left to outlive this process.
    fn stop(&self);

    /// The sources that the lists of the flags name.
    fn listed_files(&self, snapshot: &Snapshot) -> Result<Vec<Arc<File>>, ListFaults>;

    /// What is checked for a file that was found in a folder.
    fn files_for(&self, snapshot: &Snapshot, file: Arc<File>, folder: &Path) -> Vec<Arc<File>>;

    fn has_testbench(&self, snapshot: &Snapshot, file: &Arc<File>) -> bool;
}

pub struct Languages {
    all: &'static [&'static dyn Language],
    pub frontends: Frontends,
}

impl Languages {
    pub fn new(all: &'static [&'static dyn Language]) -> Languages {
        let own = all.iter().flat_map(|language| language.settings());
        let mut settings: Vec<&Setting> = own.chain([&Settings::TIMEOUT, &Settings::OBSERVE]).collect();
        settings.sort_by_key(|setting| setting.form);
        let file_types = FileTypes(all.iter().flat_map(|language| language.file_types()).collect());
        let planners = all.iter().map(|language| (language.file_types(), language.planner())).collect();
        Languages { all, frontends: Frontends { file_types, settings, planners } }
    }

    pub fn of(&self, file: &File) -> Option<&'static dyn Language> {
        self.all.iter().copied().find(|language| file.is_among(language.file_types()))
    }

    pub fn file_types(&self) -> &FileTypes {
        &self.frontends.file_types
    }

    pub fn toolchains(&self) -> impl Iterator<Item = &'static dyn Toolchain> {
        self.all.iter().filter_map(|language| language.toolchain())
    }
}
