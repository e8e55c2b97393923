//! The fix that turns a SCEst module into plain Esterel: first `unemit` goes, and then versions stand in for the order.

use std::sync::Arc;

use causeway_analysis::fix::{
    Declined, Fix, FixKind, FixTarget, Rewrite, Trial, changes_towards, fix_each_unit, fix_whole_file,
};
use causeway_circuit::CheckKind;
use causeway_prove::Budget;
use causeway_source::Edits;
use causeway_workspace::{File, Snapshot, Verdict};

use super::program::program;
use super::versions::versions;
use crate::ast::Flavour;
use crate::rewrite::remove_unemit;

/// The result is both: as SCEst and as Esterel it does what the file did.
pub(super) fn plain_esterel(snapshot: &Snapshot, file: &Arc<File>, budget: &Budget) -> Result<Rewrite, Declined> {
    let (sequential, fixes) = fix_each_unit(snapshot, file, budget, without_unemit)?;
    let sequential = sequential.as_ref().unwrap_or(snapshot);
    let plain = sequential.read_as(file.id, Flavour::Esterel.file_type());
    let reread = plain.file(file.id).ok_or("the file would be lost")?;
    if let Some(error) = plain.plan_file(&reread).diagnostics.iter().find(|found| found.is_error()) {
        return Err(format!("it uses more of SCEst than `unemit` and the order of signals ({})", error.message));
    }
    let versions = fix_whole_file(&plain, &reread, budget, |target| versions(target, None))?;
    let result = plain.with_edits(&versions.edits);
    let [before, after] = [sequential, &result]
        .map(|snapshot| FixTarget::all_in(snapshot, &snapshot.file(file.id).unwrap_or(file.clone()), budget));
    let (before, after) = (before?, after?);
    for old in &before {
        let new =
            after.iter().find(|new| new.name == old.name).ok_or_else(|| format!("`{}` would be lost", old.name))?;
        prove_same_as_esterel(old, new, &versions.edits).map_err(|reason| format!("in `{}`, {reason}", old.name))?;
    }
    if fixes.iter().map(|fix| &fix.edits).chain([&versions.edits]).flat_map(Edits::files).any(|id| id != file.id) {
        return Err("a module of another file would have to change; turn that one into Esterel first".into());
    }
    let titles: Vec<String> = fixes.into_iter().map(|fix| fix.title).chain(versions.titles).collect();
    let edits = changes_towards(snapshot, &result, [file.id]).ok_or("its edits could not be joined")?;
    Ok(Rewrite { edits, titles })
}

fn without_unemit(target: &FixTarget) -> Result<Option<Fix>, Declined> {
    match target.verdict {
        Verdict::Acyclic | Verdict::Constructive => {}
        Verdict::NonConstructive => {
            return Err("its threads wait for each other or conflict, which versions cannot cure".into());
        }
        _ => return Err("it was not decided; the `timeout` setting allows more time".into()),
    }
    let edits = remove_unemit(&program(target)?)?;
    if edits.all().is_empty() {
        return Ok(None);
    }
    for trial in target.try_edits(&edits)? {
        target.prove_equivalent(&trial, &trial.before.design.circuit, &edits)?;
    }
    Ok(Some(Fix { kind: FixKind::Versions, title: "Replace `unemit` by signal versions".to_owned(), edits }))
}

fn prove_same_as_esterel(target: &FixTarget, plain: &FixTarget, edits: &Edits) -> Result<(), Declined> {
    let examination = &plain.examination;
    let checks = examination.design.claims.checks.iter().zip(&examination.results[examination.cycles.len()..]);
    let mut single_writers = checks.filter(|(check, _)| matches!(check.kind, CheckKind::SingleWriter(_)));
    if !single_writers.all(|(_, result)| result.holds()) {
        return Err("a signal may get two values in an instant, which Esterel does not allow".into());
    }
    if !matches!(plain.verdict, Verdict::Acyclic | Verdict::Constructive) {
        return Err("the Esterel would not be proved constructive".into());
    }
    let trial = Trial { before: target.examination.clone(), after: examination.clone(), verdict: plain.verdict };
    target.prove_equivalent(&trial, &target.examination.design.circuit, edits)
}
