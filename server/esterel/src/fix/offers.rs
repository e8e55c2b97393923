//! Which fixes a program is offered, and in which order.

use std::collections::BTreeSet;
use std::sync::Arc;

use causeway_analysis::fix::{Declined, Fix, FixKind, FixTarget, Fixes, Rewrite, TIME_FOR_A_KIND};
use causeway_circuit::Role;
use causeway_prove::Budget;
use causeway_source::{Edits, FileId, Span, holds_word};
use causeway_workspace::{File, Snapshot};

use super::acyclic::acyclic_program;
use super::plain::plain_esterel;
use super::remedies::remedies;
use super::versions::versions;
use crate::ast::Flavour;
use crate::rewrite::Remedy;

const MOST_DELAYS: usize = 4;

pub(crate) struct ProgramFixes;

impl Fixes for ProgramFixes {
    fn cures(&self, target: &FixTarget, places: &BTreeSet<Span>, file: FileId) -> Vec<Fix> {
        let slice = || target.budget.limited_to(TIME_FOR_A_KIND);
        let by = |remedy, most| remedies(&target.within(&slice()), remedy, Some(places), most).unwrap_or_default();
        let (weak, mut delays) = (by(Remedy::WeakAbort, 1), by(Remedy::Delay, MOST_DELAYS));
        delays.sort_by_key(|delay| delay.edits.files() != [file]);
        let versions = versions(&target.within(&slice()), Some(places)).ok().flatten();
        let versions = Vec::from_iter(versions.filter(|fix| !delays.iter().any(|delay| is_same(target, delay, fix))));
        let sites = &target.examination.design.sites;
        let is_through_values = sites.iter().any(|site| site.role == Role::Read && places.contains(&site.span));
        if is_through_values { [weak, delays, versions] } else { [weak, versions, delays] }.concat()
    }

    fn cure_all(&self, target: &FixTarget, kind: FixKind) -> Result<Option<Fix>, Declined> {
        match kind {
            FixKind::Delay => Ok(remedies(target, Remedy::Delay, None, 1)?.pop()),
            FixKind::WeakAbort => Ok(remedies(target, Remedy::WeakAbort, None, 1)?.pop()),
            _ => versions(target, None),
        }
    }

    fn without_loops(&self, target: &FixTarget) -> Result<Edits, Declined> {
        acyclic_program(target)
    }

    fn convert(
        &self,
        snapshot: &Snapshot,
        file: &Arc<File>,
        kind: FixKind,
        budget: &Budget,
    ) -> Option<Result<Rewrite, Declined>> {
        (Flavour::of(file) == Flavour::Scest && kind == FixKind::Versions)
            .then(|| plain_esterel(snapshot, file, budget))
    }

    /// It is offered on the lines that name a module or hold an `unemit`, if there is something to change.
    fn conversion_at(&self, snapshot: &Snapshot, file: &Arc<File>, lines: Span, budget: &Budget) -> Option<Fix> {
        let (kind, text) = (FixKind::Versions, file.document.as_str().get(lines.range())?);
        ["module", "unemit"].iter().find(|word| holds_word(text, word))?;
        let edits = self.convert(snapshot, file, kind, budget)?.ok()?.edits;
        (!edits.all().is_empty()).then(|| Fix {
            kind,
            title: "Turn into plain Esterel with signal versions".to_owned(),
            edits,
        })
    }
}

fn is_same(target: &FixTarget, one: &Fix, other: &Fix) -> bool {
    let result = |fix: &Fix, file: &File| fix.edits.apply(file.id, file.document.as_str());
    one.edits.files() == other.edits.files() && target.files.iter().all(|file| result(one, file) == result(other, file))
}
