//! `causeway fix`.

use std::fs;
use std::io::{self, Write};
use std::path::PathBuf;
use std::sync::Arc;

use causeway_analysis::fix::{FixKind, Rewrite};
use causeway_prove::Budget;
use causeway_source::{Code, Edits, Encoding, visible};
use causeway_workspace::File;
use similar::TextDiff;

use crate::arguments::{Fix, Kind};
use crate::disk::write_whole;
use crate::inputs::{Inputs, listed};
use crate::status::{Failure, Status};

/// The kinds that cure a failing loop, by their flags.
const CURES: [(FixKind, &str); 3] = [
    (FixKind::WeakAbort, "--kind weak-abort"),
    (FixKind::Versions, "--kind versions"),
    (FixKind::Delay, "--kind delay"),
];

/// A file before and after.
struct Change {
    name: String,
    path: PathBuf,
    encoding: Encoding,
    old: String,
    new: String,
}

pub fn run(arguments: Fix) -> Result<Status, Failure> {
    let inputs = Inputs::one_file(&arguments.file, arguments.flags.0.clone())?;
    let file = inputs.files.first().ok_or_else(|| Failure("there is no file".into()))?;
    let known = inputs.analysis.diagnose_without_proving(file).diagnostics;
    if let Some(unreadable) = known.iter().find(|diagnostic| diagnostic.code == Code::UnreadableFile) {
        return Err(Failure(format!("`{}`: {}", inputs.name(file), unreadable.message)));
    }
    let kind = match arguments.kind {
        Kind::Versions => FixKind::Versions,
        Kind::Delay => FixKind::Delay,
        Kind::WeakAbort => FixKind::WeakAbort,
        Kind::Acyclic => FixKind::Acyclic,
    };
    let Rewrite { edits, titles } = match inputs.analysis.fix_file(file, kind, &Budget::unlimited()) {
        Ok(rewrite) => rewrite,
        Err(reason) => {
            return decline(&format!("cannot fix `{}`: {reason}", inputs.name(file)), other_cures(&inputs, file, kind));
        }
    };
    let changed = edits.files().into_iter().filter_map(|id| inputs.analysis.file(id));
    if !arguments.write && !arguments.diff {
        let others: Vec<String> =
            changed.filter(|other| other.id != file.id).map(|other| inputs.name(&other)).collect();
        if !others.is_empty() {
            return decline(&format!("the fix changes {}", listed(&others)), Some("use `--diff` or `--write`".into()));
        }
        let change = Change::of(&inputs, file, &edits)?;
        return Status::Clean.after_writing(io::stdout().write_all(&change.encoded(&change.new)?));
    }
    let changes: Vec<Change> = changed.map(|file| Change::of(&inputs, &file, &edits)).collect::<Result<_, _>>()?;
    if arguments.diff {
        let patch: Vec<u8> = changes.iter().flat_map(Change::diff).collect();
        return Status::Clean.after_writing(io::stdout().write_all(&patch));
    }
    write_all(&changes)?;
    Status::Clean.after_writing(titles.iter().try_for_each(|title| writeln!(io::stderr(), "fixed: {}", visible(title))))
}

fn decline(reason: &str, help: Option<String>) -> Result<Status, Failure> {
    let help = help.map(|help| format!("help: {help}\n")).unwrap_or_default();
    Status::Errors.after_writing(write!(io::stderr(), "error: {}\n{help}", visible(reason)))
}

fn other_cures(inputs: &Inputs, file: &Arc<File>, tried: FixKind) -> Option<String> {
    let cures = |kind| {
        inputs.analysis.fix_file(file, kind, &Budget::unlimited()).is_ok_and(|rewrite| !rewrite.titles.is_empty())
    };
    let flags: Vec<String> =
        CURES.iter().filter(|(kind, _)| *kind != tried && cures(*kind)).map(|(_, flag)| format!("`{flag}`")).collect();
    (!flags.is_empty()).then(|| format!("{} cures every failing loop", flags.join(" or ")))
}

/// All the files or none.
fn write_all(changes: &[Change]) -> Result<(), Failure> {
    let mut contents = Vec::new();
    for change in changes {
        let old = change.encoded(&change.old)?;
        if !fs::read(&change.path).is_ok_and(|now| now == old) {
            return Err(Failure(format!("`{}` has changed since it was read; nothing was written", change.name)));
        }
        contents.push((&change.path, old, change.encoded(&change.new)?));
    }
    for (done, (path, _, new)) in contents.iter().enumerate() {
        if let Err(error) = write_whole(path, new) {
            let lost = contents.iter().take(done).filter_map(|(path, old, _)| write_whole(path, old).err());
            let lost: Vec<String> = lost.map(|error| format!("cannot restore {error}")).collect();
            let state = if lost.is_empty() { "no file was changed".to_owned() } else { lost.join("; ") };
            return Err(Failure(format!("cannot write {error}; {state}")));
        }
    }
    Ok(())
}

impl Change {
    fn of(inputs: &Inputs, file: &File, edits: &Edits) -> Result<Change, Failure> {
        let (name, old) = (inputs.name(file), file.text().contiguous());
        let (path, encoding) =
            file.location.path().zip(file.encoding).ok_or_else(|| Failure(format!("cannot read `{name}`")))?;
        Ok(Change { name, path: path.to_owned(), encoding, new: edits.apply(file.id, &old), old })
    }

    fn encoded(&self, text: &str) -> Result<Vec<u8>, Failure> {
        let lacks = || Failure(format!("the encoding of `{}` lacks a character of the fix", self.name));
        self.encoding.encode(text).ok_or_else(lacks)
    }

    /// Its lines have the file's own bytes, so that `patch` finds them, unless those are UTF-16.
    fn diff(&self) -> Vec<u8> {
        let Encoding { character_set, has_byte_order_mark } = self.encoding;
        let mark = if has_byte_order_mark && character_set.is_ascii_compatible() { "\u{feff}" } else { "" };
        let [old, new] = [&self.old, &self.new].map(|text| format!("{mark}{text}"));
        let hunks = TextDiff::from_lines(&old, &new).unified_diff().to_string();
        [format!("--- {0}\n+++ {0}\n", visible(&self.name)).as_bytes(), &character_set.encode(&hunks).0].concat()
    }
}
