//! One kind of fix for all the units of a file.

use std::collections::BTreeSet;
use std::sync::Arc;

use causeway_esterel::rewrite::Remedy;
use causeway_prove::Budget;
use causeway_source::{Edit, Edits, FileId, Span};
use similar::{DiffTag, TextDiff};

use super::patient::Patient;
use super::{Declined, Fix, FixKind};
use crate::{File, Language, Snapshot};

#[derive(Default)]
pub struct Rewrite {
    pub edits: Edits,
    /// One for each unit that is changed.
    pub titles: Vec<String>,
}

impl Snapshot {
    /// Cures every failing loop of the file's units, or removes every cycle.
    pub fn fix_file(&self, file: &Arc<File>, kind: FixKind, budget: &Budget) -> Result<Rewrite, Declined> {
        match (file.language, kind) {
            (Some(Language::Scest), FixKind::Versions) => self.plain_esterel(file, budget),
            _ => self.fix_file_within(file, kind, budget, budget),
        }
    }

    /// `trials` is the time for finding and proving the fixes.
    pub(super) fn fix_file_within(
        &self,
        file: &Arc<File>,
        kind: FixKind,
        budget: &Budget,
        trials: &Budget,
    ) -> Result<Rewrite, Declined> {
        let (latest, fixes) = self.cure_each_unit(file, budget, |patient| patient.within(trials).fix_all(kind))?;
        let changed: BTreeSet<FileId> = fixes.iter().flat_map(|fix| fix.edits.files()).collect();
        let edits = match (&fixes[..], &latest) {
            ([only], _) => only.edits.clone(),
            (_, Some(latest)) => self.changes_towards(latest, changed).ok_or("its edits could not be joined")?,
            (_, None) => Edits::default(),
        };
        Ok(Rewrite { edits, titles: fixes.into_iter().map(|fix| fix.title).collect() })
    }

    /// Returns the fixes, and the workspace after them if there are any.
    pub(super) fn cure_each_unit(
        &self,
        file: &Arc<File>,
        budget: &Budget,
        cure: impl Fn(&Patient) -> Result<Option<Fix>, Declined>,
    ) -> Result<(Option<Snapshot>, Vec<Fix>), Declined> {
        let (mut latest, mut fixes): (Option<Snapshot>, Vec<Fix>) = (None, Vec::new());
        for original in self.patients(file, budget)? {
            let (name, snapshot) = (original.name.clone(), latest.as_ref().unwrap_or(self));
            let patient = if fixes.is_empty() {
                original
            } else {
                let plan = snapshot.plan(snapshot.file(file.id).as_slice());
                let subject = plan.subjects.into_iter().find(|subject| subject.name == name);
                snapshot.patient(subject.ok_or_else(|| format!("`{name}` would be lost"))?, budget)?
            };
            let fix = cure(&patient).map_err(|reason| format!("in `{name}`, {reason}"))?;
            if let Some(fix) = fix {
                latest = Some(snapshot.with_edits(&fix.edits));
                fixes.push(fix);
            }
        }
        Ok((latest, fixes))
    }

    /// Each fix edits the text that the one before has left, so their sum is found by comparing lines.
    pub(super) fn changes_towards(&self, latest: &Snapshot, files: impl IntoIterator<Item = FileId>) -> Option<Edits> {
        let mut edits = Vec::new();
        for id in files {
            let new = latest.file(id)?;
            let old = self.file(id).or_else(|| Some(self.load(new.location.path()?)))?;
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
}

impl Patient<'_> {
    fn fix_all(&self, kind: FixKind) -> Result<Option<Fix>, Declined> {
        match kind {
            FixKind::Versions => self.versions(None),
            FixKind::Delay => Ok(self.remedies(Remedy::Delay, None, 1)?.pop()),
            FixKind::WeakAbort => Ok(self.remedies(Remedy::WeakAbort, None, 1)?.pop()),
            FixKind::Acyclic => self.acyclic(),
            FixKind::Waiver => Err("loops are waived one at a time".to_owned()),
        }
    }
}
