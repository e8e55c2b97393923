//! Asks the client to report changes on the disk: of the usual files in the workspace, and of any other that was read.

use std::collections::HashSet;
use std::path::{MAIN_SEPARATOR, Path, PathBuf};
use std::sync::Arc;

use causeway_languages::LANGUAGES;
use causeway_workspace::SETTINGS_FILE;
use parking_lot::Mutex;
use serde_json::{Value, json};
use tokio::sync::mpsc::{UnboundedReceiver, unbounded_channel};
use tower_lsp_server::Client;
use tower_lsp_server::ls_types::{Registration, Uri};

use super::session::Session;

const REGISTRATION_ID: &str = "causeway-files";
const FILE_LIST_EXTENSION: &str = "f";

pub fn start(client: Client, session: Arc<Mutex<Session>>) {
    let (sender, read_files) = unbounded_channel();
    // Sending fails only while the process is ending.
    session.lock().workspace().report_reads(move |path| drop(sender.send(path.to_owned())));
    let names = usual_extensions().map(any_name_with).chain([SETTINGS_FILE.into()]);
    let usual = registration(REGISTRATION_ID.into(), names.map(|name| json!(format!("**/{name}"))));
    let first_client = client.clone();
    tokio::spawn(async move { first_client.register_capability(vec![usual]).await });
    tokio::spawn(watch_read_files(client, session, read_files));
}

/// A watcher is never withdrawn, so that a file is noticed when it comes back after it was deleted.
async fn watch_read_files(client: Client, session: Arc<Mutex<Session>>, mut read_files: UnboundedReceiver<PathBuf>) {
    let (mut watched, mut paths) = (HashSet::new(), Vec::new());
    while read_files.recv_many(&mut paths, usize::MAX).await > 0 {
        let (folders, takes_relative_patterns) = {
            let session = session.lock();
            (session.workspace().folders.clone(), session.features.takes_relative_patterns)
        };
        let is_inside = |path: &Path| folders.iter().any(|folder| path.starts_with(folder));
        // An included file gets its own watcher even in the workspace, where clients leave out some folders.
        let is_covered = |path: &Path| {
            is_inside(path) && (LANGUAGES.file_types().of_path(path).is_some() || path.ends_with(SETTINGS_FILE))
        };
        let uncovered: Vec<_> = paths.drain(..).filter(|path| !is_covered(path)).collect();
        // Writing to the target of a link causes no event for the link.
        let targets = uncovered.iter().filter_map(|path| dunce::canonicalize(path).ok());
        let patterns: Vec<_> = (uncovered.iter().cloned().chain(targets))
            .filter_map(|path| pattern(&path, takes_relative_patterns, is_inside(&path)))
            .filter(|pattern| watched.insert(pattern.to_string()))
            .collect();
        if patterns.is_empty() {
            continue;
        }
        let further = registration(format!("{REGISTRATION_ID}-{}", watched.len()), patterns.into_iter());
        let (client, session) = (client.clone(), session.clone());
        tokio::spawn(async move {
            if client.register_capability(vec![further]).await.is_ok() {
                // Nobody reports what happened between the reading and now.
                session.lock().recheck_if_changed(&uncovered);
            }
        });
    }
}

fn registration(id: String, patterns: impl Iterator<Item = Value>) -> Registration {
    let watchers: Vec<_> = patterns.map(|pattern| json!({"globPattern": pattern})).collect();
    Registration {
        id,
        method: "workspace/didChangeWatchedFiles".into(),
        register_options: Some(json!({"watchers": watchers})),
    }
}

/// The files of a folder share one pattern for each usual extension, since a library may hold thousands.
fn pattern(path: &Path, is_relative: bool, is_in_workspace: bool) -> Option<Value> {
    let (folder, name) = (path.parent()?, path.file_name()?);
    let usual = usual_extensions().find(|usual| path.extension().is_some_and(|own| own.eq_ignore_ascii_case(usual)));
    let name = usual.map_or_else(|| literal(&name.to_string_lossy()), any_name_with);
    Some(if is_relative {
        json!({"baseUri": Uri::from_file_path(folder)?, "pattern": name})
    } else if is_in_workspace {
        json!(format!("**/{name}"))
    } else {
        let folder = folder.to_string_lossy().replace(MAIN_SEPARATOR, "/");
        json!(format!("{}/{name}", literal(folder.trim_end_matches('/'))))
    })
}

fn usual_extensions() -> impl Iterator<Item = &'static str> {
    let of_languages = LANGUAGES.file_types().0.iter().flat_map(|own| [own.extensions, own.header_extensions]);
    of_languages.flatten().copied().chain([FILE_LIST_EXTENSION])
}

/// In any letter case. Neovim takes only ranges in brackets, so each letter is written as one.
fn any_name_with(extension: &str) -> String {
    let any_case = |letter: char| format!("[{letter}-{letter}{0}-{0}]", letter.to_ascii_uppercase());
    format!("*.{}", extension.chars().map(any_case).collect::<String>())
}

/// The protocol's globs have no escapes, so `?` stands in for each special character.
fn literal(name: &str) -> String {
    name.replace(['*', '[', ']', '{', '}', ',', '\\'], "?")
}
