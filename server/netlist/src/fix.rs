//! The refactoring that removes the safe loops of a netlist, in rounds from its innermost models outwards.

use causeway_analysis::fix::{Declined, FixTarget, Fixes, NO_SUCH_FIX, Trial};
use causeway_analysis::{Examination, GoalResult};
use causeway_circuit::{Circuit, Design, Wire, cycles};
use causeway_prove::{Budget, Goal, Outcome, Prover};
use causeway_source::{Edit, Edits, Span};
use causeway_workspace::{File, Snapshot, Verdict};
use rustc_hash::FxHashMap;

use crate::rewrite::Unrolling;
use crate::{Format, LinkedModel};

pub(crate) struct NetlistFixes;

impl Fixes for NetlistFixes {
    fn without_loops(&self, target: &FixTarget) -> Result<Edits, Declined> {
        acyclic_netlist(target)
    }
}

fn acyclic_netlist(target: &FixTarget) -> Result<Edits, Declined> {
    let left = || "a cycle would be left".to_owned();
    let first = innermost_unrolled(target)?.ok_or_else(left)?;
    let (mut edited, mut has_more_rounds) = (target.snapshot.with_edits(&first), false);
    loop {
        let twin = twin_in(target, &edited)?;
        let Some(edits) = innermost_unrolled(&twin)? else {
            (twin.verdict == Verdict::Acyclic).then_some(()).ok_or_else(left)?;
            break;
        };
        drop(twin);
        (edited, has_more_rounds) = (edited.with_edits(&edits), true);
    }
    if !has_more_rounds {
        return Ok(first);
    }
    let changes = target.files.iter().filter_map(|old| Some(difference(old, &*edited.file(old.id)?)));
    Edits::new(changes.collect()).ok_or_else(left)
}

fn netlist<'a>(target: &'a FixTarget) -> Result<&'a LinkedModel, Declined> {
    Ok(target.unit.root().ok_or(NO_SUCH_FIX)?)
}

fn twin_in<'a>(target: &'a FixTarget, edited: &'a Snapshot) -> Result<FixTarget<'a>, Declined> {
    let file = edited.file(target.unit.span.file).ok_or("the file is gone")?;
    let mut units = edited.plan_file(&file).units.into_iter();
    let twin = units.find(|unit| unit.name == target.name && unit.span.file == file.id);
    FixTarget::new(edited, twin.ok_or("the rewritten netlist would not be valid")?, target.budget)
}

/// `None` if there is no loop.
fn innermost_unrolled(target: &FixTarget) -> Result<Option<Edits>, Declined> {
    let Some(mut short) = Unrolling::new(netlist(target)?) else { return Ok(None) };
    ensure_safe(&target.examination)?;
    // The prover's word on a loop counts only if all that feeds it settles, and only for this unit.
    if !target.examination.results.iter().any(|result| matches!(result, GoalResult::Unobserved)) {
        let budget = target.budget();
        short.shorten(&target.examination.design, |circuit, seeds| settling(target, circuit, seeds, &budget));
        if let Ok((edits, 1)) = confirmed(target, &short) {
            return Ok(Some(edits));
        }
    }
    Unrolling::new(netlist(target)?).map(|full| Ok(confirmed(target, &full)?.0)).transpose()
}

/// A seed on no cycle depends only on wires that are known to settle. `None` once the time is up.
fn settling(target: &FixTarget, circuit: &Circuit, seeds: &[Wire], budget: &Budget) -> Option<Vec<bool>> {
    let cycles = cycles(circuit);
    let members = cycles.iter().zip(0..).flat_map(|(cycle, at)| cycle.wires.iter().map(move |&wire| (wire, at)));
    let cycle_of: FxHashMap<Wire, usize> = members.collect();
    let goals: Vec<Goal> = seeds.iter().filter_map(|seed| cycle_of.get(seed).copied().map(Goal::Settles)).collect();
    let prover = (!budget.is_exhausted()).then(|| Prover::new(circuit, &cycles, target.cache()))?;
    let mut outcomes = prover.decide(&goals, budget, &|_, _| {}).into_iter();
    let settles = |seed: &Wire| !cycle_of.contains_key(seed) || matches!(outcomes.next(), Some(Outcome::Holds(_)));
    Some(seeds.iter().map(settles).collect())
}

/// With the number of units that the edits touch.
fn confirmed(target: &FixTarget, unrolling: &Unrolling) -> Result<(Edits, usize), Declined> {
    let file = target.snapshot.file(target.unit.span.file).ok_or("the file is gone")?;
    let edits = unrolling.edits(Format::of(&file), &|id| target.text_of(id).unwrap_or_default())?;
    let trials = target.try_edits(&edits)?;
    for Trial { before, after, .. } in &trials {
        ensure_safe(before)?;
        if !starts_alike(&before.design, &after.design) {
            return Err(format!("the reset would leave `{}` in another state", before.design.name));
        }
    }
    if !unrolling.is_written_in(netlist(&twin_in(target, &target.snapshot.with_edits(&edits))?)?) {
        return Err("the rewritten netlist was not proved to behave the same".to_owned());
    }
    Ok((edits, trials.len()))
}

fn ensure_safe(examination: &Examination) -> Result<(), Declined> {
    let Examination { design, cycles: judged, results, .. } = examination;
    if !design.claims.waivers.is_empty() && cycles(&design.circuit) != *judged {
        Err(format!("`causeway: allow` says that a loop of `{}` is meant, and it may hold state", design.name))
    } else if !results.iter().take(judged.len()).all(GoalResult::holds) {
        Err(format!("the loops of `{}` are not proved to be safe", design.name))
    } else {
        Ok(())
    }
}

/// Without the loops, simulating the same reset may tell more about the start, but it must not tell less.
fn starts_alike(old: &Design, new: &Design) -> bool {
    let reset = |design: &Design| {
        design.nets.reset.as_ref().map(|reset| (design.signal(reset.input.signal).name.clone(), reset.level))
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
