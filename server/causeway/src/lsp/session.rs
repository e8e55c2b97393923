//! What the client has told us. Each change cancels the analysis in progress and starts another.

use std::path::PathBuf;

use causeway_analysis::Analysis;
use causeway_languages::LANGUAGES;
use causeway_prove::Budget;
use causeway_source::Diagnostic;
use causeway_workspace::{Location, Settings, Workspace};
use tokio::sync::mpsc::UnboundedSender;
use tower_lsp_server::ls_types::{DidChangeTextDocumentParams, TextDocumentItem, Uri};

use super::client::ClientFeatures;
use super::convert;
use super::publisher::Update;
use super::view::{OpenDocument, View};
use super::worker::{Job, Workers};
use crate::disk::RealDisk;

pub struct Session {
    pub features: ClientFeatures,
    workspace: Workspace,
    /// The one edited last comes first.
    documents: Vec<OpenDocument>,
    running: Budget,
    workers: Workers,
    updates: UnboundedSender<Update>,
}

impl Session {
    pub fn new(workers: Workers, updates: UnboundedSender<Update>) -> Session {
        Session {
            features: ClientFeatures::default(),
            workspace: Workspace::new(RealDisk),
            documents: Vec::new(),
            running: Budget::unlimited(),
            workers,
            updates,
        }
    }

    pub fn set_features(&mut self, features: ClientFeatures) {
        self.features = features;
        let _ = self.updates.send(Update::Initialized(features));
    }

    pub fn open(&mut self, item: TextDocumentItem) {
        let name = PathBuf::from(&*item.uri.path().decode().to_string_lossy());
        let file_types = LANGUAGES.file_types();
        let Some(file_type) = file_types.of_source_or_header(&name).or(file_types.with_id(&item.language_id)) else {
            return;
        };
        let path = convert::path(&item.uri);
        if let Some(path) = &path {
            self.workspace.changed_on_disk(path);
        }
        let location = path.map_or_else(|| Location::Untitled(item.uri.as_str().into()), Location::Path);
        let id = self.workspace.open(location, file_type, item.text);
        if let Some(other) = self.take(|document| document.id == id) {
            self.clear(other);
        }
        self.documents.insert(0, OpenDocument { uri: item.uri, id, version: item.version, fault: None });
        self.analyse();
    }

    pub fn change(&mut self, change: DidChangeTextDocumentParams) {
        let Some(document) = self.take(|document| document.is_at(&change.text_document.uri)) else { return };
        for edit in change.content_changes {
            self.workspace.edit(document.id, edit.range.map(convert::range), self.features.unit, edit.text);
        }
        self.documents.insert(0, OpenDocument { version: change.text_document.version, fault: None, ..document });
        self.analyse();
    }

    pub fn close(&mut self, uri: &Uri) {
        let Some(document) = self.take(|document| document.is_at(uri)) else { return };
        self.workspace.close(document.id);
        self.clear(document);
        self.changed_on_disk([uri]);
    }

    pub fn changed_on_disk<'a>(&mut self, uris: impl IntoIterator<Item = &'a Uri>) {
        for path in uris.into_iter().filter_map(convert::path) {
            self.workspace.changed_on_disk(&path);
        }
        self.analyse();
    }

    /// The proofs in progress are left to run unless one of the files has changed since it was read.
    pub fn recheck_if_changed(&mut self, paths: &[PathBuf]) {
        if paths.iter().any(|path| self.workspace.has_changed_on_disk(path)) {
            self.analyse();
        }
    }

    pub fn change_folders(&mut self, added: &[Uri], removed: &[Uri]) {
        for path in removed.iter().filter_map(convert::path) {
            self.workspace.folders.retain(|folder| *folder != path);
        }
        self.workspace.folders.extend(added.iter().filter_map(convert::path));
        self.changed_on_disk(added.iter().chain(removed));
    }

    pub fn configure(&mut self, settings: Settings) {
        if self.workspace.settings != settings {
            self.workspace.settings = settings;
            self.analyse();
        }
    }

    /// Shows the fault in its document until the next edit, unless that has come already or one is shown.
    pub fn report(&mut self, asked: &OpenDocument, fault: Diagnostic) {
        let is_meant = |document: &&mut OpenDocument| (document.id, document.version) == (asked.id, asked.version);
        if let Some(document) = self.documents.iter_mut().find(is_meant).filter(|document| document.fault.is_none()) {
            document.fault = Some(fault);
            self.analyse();
        }
    }

    pub fn workspace(&self) -> &Workspace {
        &self.workspace
    }

    pub fn view(&self) -> View {
        View {
            analysis: Analysis::new(&self.workspace, &LANGUAGES).lasting(self.running.clone()),
            documents: self.documents.clone(),
            unit: self.features.unit,
        }
    }

    /// Cancelled by the next change.
    pub fn budget_for_request(&self) -> Budget {
        self.running.part()
    }

    pub fn cancel(&self) {
        self.running.cancel();
    }

    fn take(&mut self, is_wanted: impl Fn(&OpenDocument) -> bool) -> Option<OpenDocument> {
        let index = self.documents.iter().position(is_wanted)?;
        Some(self.documents.remove(index))
    }

    // Sending fails only while the process is ending.
    fn clear(&self, document: OpenDocument) {
        let _ = self.updates.send(Update::Closed(document.uri));
    }

    fn analyse(&mut self) {
        self.cancel();
        self.running = Budget::unlimited();
        self.workers.assign(Job { view: self.view(), budget: self.running.clone() });
    }
}
