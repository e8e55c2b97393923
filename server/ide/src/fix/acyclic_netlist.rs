//! The refactoring that removes the safe loops of a netlist, in rounds from its innermost models outwards.

use causeway_circuit::{Circuit, Design, Wire, cycles};
use causeway_netlist::LinkedModel;
use causeway_netlist::rewrite::Unrolling;
use causeway_prove::{Budget, Goal, Outcome, Prover};
use causeway_source::{Edit, Edits, Span};
use rustc_hash::FxHashMap;

use super::Declined;
use super::patient::{Patient, Trial};
use crate::findings::{Analysis, Ruling};
use crate::plan::Root;
use crate::{File, Language, Snapshot, Verdict};

impl Patient<'_> {
    pub(super) fn acyclic_netlist(&self) -> Result<Edits, Declined> {
        let left = || "a cycle would be left".to_owned();
        let first = self.innermost_unrolled()?.ok_or_else(left)?;
        let (mut edited, mut has_more_rounds) = (self.snapshot.with_edits(&first), false);
        loop {
            let patient = self.twin_in(&edited)?;
            let Some(edits) = patient.innermost_unrolled()? else {
                (patient.verdict == Verdict::Acyclic).then_some(()).ok_or_else(left)?;
                break;
            };
            drop(patient);
            (edited, has_more_rounds) = (edited.with_edits(&edits), true);
        }
        if !has_more_rounds {
            return Ok(first);
        }
        let changes = self.files.iter().filter_map(|old| Some(difference(old, &*edited.file(old.id)?)));
        Edits::new(changes.collect()).ok_or_else(left)
    }

    fn netlist(&self) -> Result<&LinkedModel, Declined> {
        let Root::Netlist(root) = &self.recipe.root else { return Err("this fix is for netlists".to_owned()) };
        Ok(root)
    }

    fn twin_in<'a>(&'a self, edited: &'a Snapshot) -> Result<Patient<'a>, Declined> {
        let file = edited.file(self.span.file).ok_or("the file is gone")?;
        let mut units = edited.plan(std::slice::from_ref(&file)).subjects.into_iter();
        let twin = units.find(|unit| unit.name == self.name && unit.span.file == file.id);
        edited.patient(twin.ok_or("the rewritten netlist would not be valid")?, self.budget)
    }

    /// `None` if there is no loop.
    fn innermost_unrolled(&self) -> Result<Option<Edits>, Declined> {
        let Some(mut short) = Unrolling::new(self.netlist()?) else { return Ok(None) };
        ensure_safe(&self.analysis)?;
        // The prover's word on a loop counts only if all that feeds it settles, and only for this unit.
        if !self.analysis.rulings.iter().any(|ruling| matches!(ruling, Ruling::Unobserved)) {
            let budget = self.budget();
            short.shorten(&self.analysis.design, |circuit, seeds| self.settling(circuit, seeds, &budget));
            if let Ok((edits, 1)) = self.confirmed(&short) {
                return Ok(Some(edits));
            }
        }
        Unrolling::new(self.netlist()?).map(|full| Ok(self.confirmed(&full)?.0)).transpose()
    }

    /// A seed on no cycle depends only on wires that are known to settle. `None` once the time is up.
    fn settling(&self, circuit: &Circuit, seeds: &[Wire], budget: &Budget) -> Option<Vec<bool>> {
        let cycles = cycles(circuit);
        let members = cycles.iter().zip(0..).flat_map(|(cycle, at)| cycle.wires.iter().map(move |&wire| (wire, at)));
        let cycle_of: FxHashMap<Wire, usize> = members.collect();
        let goals: Vec<Goal> = seeds.iter().filter_map(|seed| cycle_of.get(seed).copied().map(Goal::Settles)).collect();
        let prover = (!budget.is_exhausted()).then(|| Prover::new(circuit, &cycles, self.cache()))?;
        let mut outcomes = prover.decide(&goals, budget, &|_, _| {}).into_iter();
        let settles = |seed: &Wire| !cycle_of.contains_key(seed) || matches!(outcomes.next(), Some(Outcome::Holds(_)));
        Some(seeds.iter().map(settles).collect())
    }

    /// With the number of units that the edits touch.
    fn confirmed(&self, unrolling: &Unrolling) -> Result<(Edits, usize), Declined> {
        let file = |id| self.files.iter().find(|file| file.id == id);
        let Some(Language::Netlist(format)) = file(self.span.file).and_then(|file| file.language) else {
            return Err("this fix is for netlists".to_owned());
        };
        let edits = unrolling.edits(format, &|id| file(id).map_or("", |file| file.document.as_str()))?;
        let trials = self.try_edits(&edits)?;
        for Trial { before, after, .. } in &trials {
            ensure_safe(before)?;
            if !starts_alike(&before.design, &after.design) {
                return Err(format!("the reset would leave `{}` in another state", before.design.name));
            }
        }
        if !unrolling.is_written_in(self.twin_in(&self.snapshot.with_edits(&edits))?.netlist()?) {
            return Err("the rewritten netlist was not proved to behave the same".to_owned());
        }
        Ok((edits, trials.len()))
    }
}

fn ensure_safe(analysis: &Analysis) -> Result<(), Declined> {
    let Analysis { design, cycles: judged, rulings, .. } = analysis;
    if !design.waivers.is_empty() && cycles(&design.circuit) != *judged {
        Err(format!("`causeway: allow` says that a loop of `{}` is meant, and it may hold state", design.name))
    } else if !rulings.iter().take(judged.len()).all(Ruling::holds) {
        Err(format!("the loops of `{}` are not proved to be safe", design.name))
    } else {
        Ok(())
    }
}

/// Without the loops, simulating the same reset may tell more about the start, but it must not tell less.
fn starts_alike(old: &Design, new: &Design) -> bool {
    let reset = |design: &Design| {
        design.reset.as_ref().map(|reset| (design.signal(reset.input.signal).name.clone(), reset.level))
    };
    let (before, after) = (old.circuit.registers(), new.circuit.registers());
    (reset(old).is_none() || reset(old) == reset(new))
        && before.len() == after.len()
        && before.iter().zip(after).all(|(old, new)| old.initial.is_none() || old.initial == new.initial)
}

/// One edit, from the first line that differs to the last.
fn difference(old: &File, new: &File) -> Edit {
    fn shared<'a>(pairs: impl Iterator<Item = (&'a str, &'a str)>) -> usize {
        pairs.take_while(|(old, new)| old == new).map(|(line, _)| line.len()).sum()
    }
    let (before, after) = (old.document.as_str(), new.document.as_str());
    let start = shared(before.split_inclusive('\n').zip(after.split_inclusive('\n')));
    let tail = shared(before[start..].split_inclusive('\n').rev().zip(after[start..].split_inclusive('\n').rev()));
    Edit { span: Span::new(old.id, start..before.len() - tail), text: after[start..after.len() - tail].to_owned() }
}
