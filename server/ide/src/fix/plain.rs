//! The fix that turns a SCEst module into plain Esterel: first `unemit` goes, and then versions stand in for the order.

use std::sync::Arc;

use causeway_circuit::CheckKind;
use causeway_esterel::rewrite::remove_unemit;
use causeway_prove::Budget;
use causeway_source::{Edits, Span};

use super::patient::{Patient, Trial};
use super::{Action, Declined, Fix, FixKind, Purpose, Rewrite};
use crate::file::holds_word;
use crate::{File, Language, Snapshot, Verdict};

impl Snapshot {
    /// The result is both: as SCEst and as Esterel it does what the file did.
    pub(super) fn plain_esterel(&self, file: &Arc<File>, budget: &Budget) -> Result<Rewrite, Declined> {
        let (sequential, fixes) = self.cure_each_unit(file, budget, |patient| patient.without_unemit())?;
        let sequential = sequential.as_ref().unwrap_or(self);
        let plain = sequential.read_as(file.id, Language::Esterel);
        let reread = plain.file(file.id).ok_or("the file would be lost")?;
        if let Some(error) = plain.plan(std::slice::from_ref(&reread)).diagnostics.iter().find(|found| found.is_error())
        {
            return Err(format!("it uses more of SCEst than `unemit` and the order of signals ({})", error.message));
        }
        let versions = plain.fix_file(&reread, FixKind::Versions, budget)?;
        let result = plain.with_edits(&versions.edits);
        let [before, after] = [sequential, &result]
            .map(|snapshot| snapshot.patients(&snapshot.file(file.id).unwrap_or(file.clone()), budget));
        let (before, after) = (before?, after?);
        for old in &before {
            let new =
                after.iter().find(|new| new.name == old.name).ok_or_else(|| format!("`{}` would be lost", old.name))?;
            old.prove_same_as_esterel(new, &versions.edits).map_err(|reason| format!("in `{}`, {reason}", old.name))?;
        }
        if fixes.iter().map(|fix| &fix.edits).chain([&versions.edits]).flat_map(Edits::files).any(|id| id != file.id) {
            return Err("a module of another file would have to change; turn that one into Esterel first".into());
        }
        let titles: Vec<String> = fixes.into_iter().map(|fix| fix.title).chain(versions.titles).collect();
        let edits = self.changes_towards(&result, [file.id]).ok_or("its edits could not be joined")?;
        Ok(Rewrite { edits, titles })
    }

    /// It is offered on the lines that name a module or hold an `unemit`, if there is something to change.
    pub(super) fn plain_esterel_action(&self, file: &Arc<File>, lines: Span, budget: &Budget) -> Option<Action> {
        let text = file.document.as_str().get(lines.range()).filter(|_| file.language == Some(Language::Scest))?;
        let rewrite =
            ["module", "unemit"].iter().any(|word| holds_word(text, word)).then(|| self.plain_esterel(file, budget));
        let edits = rewrite?.ok().map(|rewrite| rewrite.edits).filter(|edits| !edits.all().is_empty())?;
        let fix =
            Fix { kind: FixKind::Versions, title: "Turn into plain Esterel with signal versions".to_owned(), edits };
        Some(Action { purpose: Purpose::RemoveSafeLoops, fix, diagnostic: None, is_preferred: false })
    }
}

impl Patient<'_> {
    fn without_unemit(&self) -> Result<Option<Fix>, Declined> {
        match self.verdict {
            Verdict::Acyclic | Verdict::Constructive => {}
            Verdict::NonConstructive => {
                return Err("its threads wait for each other or conflict, which versions cannot cure".into());
            }
            _ => return Err("it was not decided; the `timeout` setting allows more time".into()),
        }
        let edits = remove_unemit(&self.program()?)?;
        if edits.all().is_empty() {
            return Ok(None);
        }
        for trial in self.try_edits(&edits)? {
            self.prove_equivalent(&trial, &trial.before.design.circuit, &edits)?;
        }
        Ok(Some(Fix { kind: FixKind::Versions, title: "Replace `unemit` by signal versions".to_owned(), edits }))
    }

    fn prove_same_as_esterel(&self, plain: &Patient, edits: &Edits) -> Result<(), Declined> {
        let analysis = &plain.analysis;
        let checks = analysis.design.checks.iter().zip(&analysis.rulings[analysis.cycles.len()..]);
        let mut single_writers = checks.filter(|(check, _)| matches!(check.kind, CheckKind::SingleWriter(_)));
        if !single_writers.all(|(_, ruling)| ruling.holds()) {
            return Err("a signal may get two values in an instant, which Esterel does not allow".into());
        }
        if !matches!(plain.verdict, Verdict::Acyclic | Verdict::Constructive) {
            return Err("the Esterel would not be proved constructive".into());
        }
        let trial = Trial { before: self.analysis.clone(), after: analysis.clone(), verdict: plain.verdict };
        self.prove_equivalent(&trial, &self.analysis.design.circuit, edits)
    }
}
