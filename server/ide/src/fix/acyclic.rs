//! The refactoring that removes the safe loops of a program, for the compilers that refuse them.

use std::collections::BTreeSet;

use causeway_esterel::rewrite::{Effort, Passing, Program, Pruning, shadow, split};
use causeway_source::{Edits, Span};

use super::patient::Patient;
use super::{Declined, Fix, FixKind};
use crate::Verdict;
use crate::plan::Root;

/// Past this, no search is made for fewer tests that would do.
const MOST_TESTS_TRIED: usize = 24;

impl Patient<'_> {
    /// `None` if there is no cycle.
    pub fn acyclic(&self) -> Result<Option<Fix>, Declined> {
        let edits = match self.verdict {
            Verdict::Acyclic => return Ok(None),
            Verdict::NonConstructive => Err("a loop fails, and only safe loops can be removed".to_owned()),
            Verdict::Unknown | Verdict::Invalid => Err("its loops are not proved to be safe".to_owned()),
            Verdict::Constructive if matches!(self.recipe.root, Root::Netlist(_)) => self.acyclic_netlist(),
            Verdict::Constructive => self.acyclic_program(),
        };
        Ok(Some(Fix {
            kind: FixKind::Acyclic,
            title: format!("Rewrite `{}` so that it is acyclic", self.name),
            edits: edits?,
        }))
    }

    /// Most safe loops pass through a test and an emission that never run together, and versions part those.
    fn acyclic_program(&self) -> Result<Edits, Declined> {
        let program = self.program()?;
        let proved = |edits: Edits| {
            let trials = self.try_edits(&edits)?;
            if trials[0].verdict != Verdict::Acyclic {
                return Err("a cycle would be left".to_owned());
            }
            trials.iter().try_for_each(|trial| self.prove_equivalent(trial, &trial.before.design.circuit, &edits))?;
            Ok(edits)
        };
        let by_versions = self.parting_versions(&program).and_then(proved);
        [Effort::Simplest, Effort::Plain, Effort::Literal]
            .into_iter()
            .fold(by_versions, |so_far, effort| so_far.or_else(|_| proved(shadow(&program, effort)?)))
    }

    fn parting_versions(&self, program: &Program) -> Result<Edits, Declined> {
        let scene = self.analysis.scene();
        let readers = scene.sites.values().filter(|site| site.role.is_reading());
        let mut targets: BTreeSet<Span> = readers.map(|site| site.span).collect();
        let attempt = |targets: &BTreeSet<Span>| {
            let split = split(program, targets, (Pruning::Proved, Passing::ByNewPorts), self.cache(), &self.budget())?;
            let is_acyclic = self.try_edits(&split.edits)?[0].verdict == Verdict::Acyclic;
            if is_acyclic { Ok(split.edits) } else { Err("a cycle would be left".to_owned()) }
        };
        // The inputs of a unit are costly to split, and some cannot be.
        let is_given = |span: &Span| {
            scene
                .sites
                .values()
                .any(|site| site.span == *span && scene.design.inputs.iter().any(|port| port.signal == site.signal))
        };
        let mut best = attempt(&targets).or_else(|_| {
            targets.retain(|span| !is_given(span));
            attempt(&targets)
        })?;
        for span in targets
            .clone()
            .into_iter()
            .rev()
            .filter(|_| scene.sites.len() <= 8 * MOST_TESTS_TRIED)
            .take(MOST_TESTS_TRIED)
        {
            targets.remove(&span);
            match attempt(&targets) {
                Ok(fewer) if !targets.is_empty() => best = fewer,
                _ => drop(targets.insert(span)),
            }
        }
        Ok(best)
    }
}
