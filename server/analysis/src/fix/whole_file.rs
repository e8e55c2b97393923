//! One kind of fix for all the units of a file.

use std::collections::BTreeSet;
use std::sync::Arc;

use causeway_prove::Budget;
use causeway_source::{Edit, Edits, FileId, Span};
use causeway_workspace::{File, Snapshot};
use similar::{DiffTag, TextDiff};

use super::proposal::{Declined, Fix};
use super::target::FixTarget;

#[derive(Default)]
pub struct Rewrite {
    pub edits: Edits,
    /// One for each unit that is changed.
    pub titles: Vec<String>,
}

pub fn fix_whole_file(
    snapshot: &Snapshot,
    file: &Arc<File>,
    budget: &Budget,
    cure: impl Fn(&FixTarget) -> Result<Option<Fix>, Declined>,
) -> Result<Rewrite, Declined> {
    let (latest, fixes) = fix_each_unit(snapshot, file, budget, cure)?;
    let changed: BTreeSet<FileId> = fixes.iter().flat_map(|fix| fix.edits.files()).collect();
    let edits = match (&fixes[..], &latest) {
        ([only], _) => only.edits.clone(),
        (_, Some(latest)) => changes_towards(snapshot, latest, changed).ok_or("its edits could not be joined")?,
        (_, None) => Edits::default(),
    };
    Ok(Rewrite { edits, titles: fixes.into_iter().map(|fix| fix.title).collect() })
}

/// Returns the fixes, and the workspace after them if there are any.
pub fn fix_each_unit(
    snapshot: &Snapshot,
    file: &Arc<File>,
    budget: &Budget,
    cure: impl Fn(&FixTarget) -> Result<Option<Fix>, Declined>,
) -> Result<(Option<Snapshot>, Vec<Fix>), Declined> {
    let (mut latest, mut fixes): (Option<Snapshot>, Vec<Fix>) = (None, Vec::new());
    for original in FixTarget::all_in(snapshot, file, budget)? {
        let (name, current) = (original.name.clone(), latest.as_ref().unwrap_or(snapshot));
        let target = if fixes.is_empty() {
            original
        } else {
            let plan = current.file(file.id).map(|file| current.plan_file(&file)).unwrap_or_default();
            let unit = plan.units.into_iter().find(|unit| unit.name == name);
            FixTarget::new(current, unit.ok_or_else(|| format!("`{name}` would be lost"))?, budget)?
        };
        let fix = cure(&target).map_err(|reason| format!("in `{name}`, {reason}"))?;
        if let Some(fix) = fix {
            latest = Some(current.with_edits(&fix.edits));
            fixes.push(fix);
        }
    }
    Ok((latest, fixes))
}

/// Each fix edits the text that the one before has left, so their sum is found by comparing lines.
pub fn changes_towards(
    snapshot: &Snapshot,
    latest: &Snapshot,
    files: impl IntoIterator<Item = FileId>,
) -> Option<Edits> {
    let mut edits = Vec::new();
    for id in files {
        let new = latest.file(id)?;
        let old = snapshot.file(id).or_else(|| Some(snapshot.load(new.location.path()?)))?;
        let lines = TextDiff::from_lines(old.document.as_str(), new.document.as_str());
        let mut start = 0;
        for change in lines.ops() {
            let end = start + lines.old_slices().get(change.old_range())?.concat().len();
            if change.tag() != DiffTag::Equal {
                let text = lines.new_slices().get(change.new_range())?.concat();
                edits.push(Edit { span: Span::new(id, start..end), text });
            }
            start = end;
        }
    }
    Edits::new(edits)
}
