//! The refactoring that removes the safe loops of a program, for the compilers that refuse them.

use std::collections::BTreeSet;

use causeway_analysis::fix::{Declined, FixTarget};
use causeway_source::{Edits, Span};
use causeway_workspace::Verdict;

use super::program::program;
use crate::rewrite::{Effort, Passing, Program, Pruning, remove_cycles, split};

/// Past this, no search is made for fewer tests that would do.
const MOST_TESTS_TRIED: usize = 24;

/// Most safe loops pass through a test and an emission that never run together, and versions part those.
pub(super) fn acyclic_program(target: &FixTarget) -> Result<Edits, Declined> {
    let program = program(target)?;
    let proved = |edits: Edits| {
        let trials = target.try_edits(&edits)?;
        if trials[0].verdict != Verdict::Acyclic {
            return Err("a cycle would be left".to_owned());
        }
        trials.iter().try_for_each(|trial| target.prove_equivalent(trial, &trial.before.design.circuit, &edits))?;
        Ok(edits)
    };
    let by_versions = parting_versions(target, &program).and_then(proved);
    [Effort::Simplest, Effort::Plain, Effort::Literal]
        .into_iter()
        .fold(by_versions, |so_far, effort| so_far.or_else(|_| proved(remove_cycles(&program, effort)?)))
}

fn parting_versions(target: &FixTarget, program: &Program) -> Result<Edits, Declined> {
    let judged = target.examination.judged();
    let readers = judged.sites.values().filter(|site| site.role.is_reading());
    let mut targets: BTreeSet<Span> = readers.map(|site| site.span).collect();
    let attempt = |targets: &BTreeSet<Span>| {
        let split = split(program, targets, (Pruning::Proved, Passing::ByNewPorts), target.cache(), &target.budget())?;
        let is_acyclic = target.try_edits(&split.edits)?[0].verdict == Verdict::Acyclic;
        if is_acyclic { Ok(split.edits) } else { Err("a cycle would be left".to_owned()) }
    };
    // The inputs of a unit are costly to split, and some cannot be.
    let is_given = |span: &Span| {
        judged
            .sites
            .values()
            .any(|site| site.span == *span && judged.design.inputs.iter().any(|port| port.signal == site.signal))
    };
    let mut best = attempt(&targets).or_else(|_| {
        targets.retain(|span| !is_given(span));
        attempt(&targets)
    })?;
    for span in
        targets.clone().into_iter().rev().filter(|_| judged.sites.len() <= 8 * MOST_TESTS_TRIED).take(MOST_TESTS_TRIED)
    {
        targets.remove(&span);
        match attempt(&targets) {
            Ok(fewer) if !targets.is_empty() => best = fewer,
            _ => drop(targets.insert(span)),
        }
    }
    Ok(best)
}
