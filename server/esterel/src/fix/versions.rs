//! The fix that splits signals into versions, for the tests and reads that wait for later emissions.

use std::borrow::Cow;
use std::collections::BTreeSet;

use causeway_analysis::JudgedDesign;
use causeway_analysis::fix::{Declined, Fix, FixKind, FixTarget, failures};
use causeway_circuit::{Circuit, Design, cycles};
use causeway_source::{Span, list, quoted};

use super::program::program;
use crate::rewrite::{Passing, Pruning, Split, split};

/// Cures the loop with the tests and reads at `places`, or else all. `None` if nothing fails.
pub(super) fn versions(target: &FixTarget, places: Option<&BTreeSet<Span>>) -> Result<Option<Fix>, Declined> {
    if failures(&target.examination.judged(), &target.examination.results, |_| places.is_none())?.is_empty() {
        return Ok(None);
    }
    let program = program(target)?;
    let is_meant = |others: &BTreeSet<Span>| places.is_none_or(|places| !places.is_disjoint(others));
    let targets = tests_to_split(target, &is_meant)?;
    let attempt = |way: (Pruning, Passing)| {
        let split = split(&program, &targets, way, target.cache(), &target.budget())?;
        let (trials, moved) = (target.try_edits(&split.edits)?, split.edits.mover());
        let cured: BTreeSet<_> =
            places.into_iter().flatten().chain(&targets).map(|span| (span.file, moved(span.file, span.end))).collect();
        let matters = |others: &BTreeSet<Span>| {
            places.is_none() || others.iter().any(|span| cured.contains(&(span.file, span.end)))
        };
        let left = failures(&trials[0].after.judged(), &trials[0].after.results, matters)?;
        if left.iter().flat_map(|failure| &failure.knots).any(matters) {
            return Err("a loop would still fail with versions".to_owned());
        }
        trials.iter().try_for_each(|trial| {
            target.prove_equivalent(trial, &sequential(&trial.before.design, &targets), &split.edits)
        })?;
        Ok(Fix { kind: FixKind::Versions, title: title(target, &targets, &split), edits: split.edits.clone() })
    };
    attempt((Pruning::Proved, Passing::ByRenaming))
        .or_else(|reason: Declined| {
            if target.examination.design.instances.len() > 1 {
                attempt((Pruning::Proved, Passing::ByNewPorts))
            } else {
                Err(reason)
            }
        })
        .or_else(|_| attempt((Pruning::None, Passing::ByNewPorts)))
        .map(Some)
}

/// Gives the sequential reading to the tests that are stuck, and again to those that then are, until none is.
fn tests_to_split(target: &FixTarget, is_meant: &dyn Fn(&BTreeSet<Span>) -> bool) -> Result<BTreeSet<Span>, Declined> {
    let (design, original) = (&target.examination.design, target.examination.judged());
    let candidates = waiting_for_later(&original);
    let mut targets = BTreeSet::new();
    let mut failing = failures(&original, &target.examination.results, is_meant)?;
    loop {
        failing.retain(|failure| failure.knots.iter().any(is_meant));
        if failing.is_empty() {
            return Ok(targets);
        }
        let untried = |places: &mut dyn Iterator<Item = &Span>| -> Vec<Span> {
            places.filter(|place| candidates.contains(place) && !targets.contains(*place)).copied().collect()
        };
        let mut more =
            untried(&mut failing.iter().flat_map(|failure| &failure.knots).filter(|knot| is_meant(knot)).flatten());
        if more.is_empty() {
            more = untried(&mut failing.iter().flat_map(|failure| &failure.places));
        }
        if more.is_empty() {
            return Err("threads wait for each other, which versions cannot cure".to_owned());
        }
        targets.extend(more);
        let mut circuit = original.circuit.clone().into_owned();
        design.read_sequentially(&mut circuit, |span| targets.contains(&span));
        let found = cycles(&circuit);
        let judged = JudgedDesign::new(design, Cow::Owned(circuit), found);
        failing = failures(&judged, &judged.prove(target.cache(), &target.budget()), is_meant)?;
    }
}

fn title(target: &FixTarget, targets: &BTreeSet<Span>, split: &Split) -> String {
    let design = &target.examination.design;
    let sites = design.sites.iter().filter(|site| targets.contains(&site.span));
    let names = |names: BTreeSet<&str>| list(names.into_iter().map(quoted), 3);
    let mut title = format!("Split {} into versions", names(sites.map(|site| site.name.as_str()).collect()));
    match &split.never_true[..] {
        [] => {}
        [(_, name)] => title += &format!(" (this test of {} can then never be true)", quoted(name)),
        several => {
            title += &format!(
                " ({} tests of {} can then never be true)",
                several.len(),
                names(several.iter().map(|(_, name)| name.as_str()).collect())
            )
        }
    }
    title
}

fn sequential(design: &Design, targets: &BTreeSet<Span>) -> Circuit {
    let mut circuit = design.circuit.clone();
    design.read_sequentially(&mut circuit, |span| targets.contains(&span));
    circuit
}

/// The tests and reads that are on a cycle with a later emission of their signal.
fn waiting_for_later(judged: &JudgedDesign) -> BTreeSet<Span> {
    let waits = judged.cycles.iter().flat_map(|cycle| judged.waits(cycle));
    waits.filter(|&(_, is_later)| is_later).map(|(site, _)| site.span).collect()
}
