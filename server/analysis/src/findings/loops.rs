//! The diagnostic for a loop that fails, for one that is safe, and for one that is not decided.

use causeway_circuit::{Cycle, Role, Simulator, Site, Value};
use causeway_prove::Witness;
use causeway_source::{Code, Diagnostic, list, quoted};

use super::circumstances::Circumstances;
use super::judged::JudgedDesign;
use super::knots::{knots, side_wires};
use super::phrases::{MAY_NOT_BE_SHORTEST, established};
use super::run::Run;

impl<'a> JudgedDesign<'a> {
    /// Such as "in instant 2 when `Go` is present". The run may move nearer to the real data.
    pub(crate) fn when_stuck(&self, run: &mut Run, cycle: &Cycle) -> String {
        let found = knots(run, cycle).first().and_then(|knot| self.stuck_at(run, knot));
        found.map_or_else(
            || format!("in {} {}", self.design.dialect().instant(), run.instants()),
            |(_, circumstances)| circumstances.when,
        )
    }

    fn stuck_at(&self, run: &mut Run, knot: &Cycle) -> Option<(Vec<&'a Site>, Circumstances)> {
        let site = self.closing_site(knot, Some(run))?;
        let (steps, was_reached) = (self.round_trip(knot, site), run.value(site.reached));
        let fault = |instant: &Simulator| {
            instant.value(site.reached) == was_reached
                && steps.iter().all(|step| instant.value(step.wire.lit()) == Value::Bottom)
        };
        let circumstances = Circumstances::of(run, &fault, &side_wires(run, &knot.wires));
        Some((steps, circumstances))
    }

    pub(super) fn failing_loops(&self, cycle: &Cycle, run: &mut Run) -> Vec<Diagnostic> {
        let (found, witness) = (knots(run, cycle), &run.witness.clone());
        let curable = self.curable(run, &found);
        let explain = |knot: Cycle| {
            let (steps, circumstances) = self.stuck_at(run, &knot)?;
            let site = steps[0];
            let message = format!("{} {}", self.stuck(&steps), circumstances.when);
            let mut diagnostic =
                Diagnostic::new(Code::NonConstructive, site.span, message).with_help(self.advice(&steps, curable));
            self.add_steps(&mut diagnostic, &steps, Some(run));
            if run.witness != *witness {
                run.adopt(witness.inputs.clone());
            }
            Some(circumstances.attach_to(diagnostic))
        };
        let diagnostics: Vec<Diagnostic> = found.into_iter().filter_map(explain).collect();
        if diagnostics.is_empty() { vec![self.failing_loop_in_brief(cycle, witness)] } else { diagnostics }
    }

    /// Without a replay, the place is on the failing cycle but may not be where it is stuck.
    pub(super) fn failing_loop_in_brief(&self, cycle: &Cycle, witness: &Witness) -> Diagnostic {
        let when = format!("{} {}", self.design.dialect().instant(), witness.inputs.len());
        let mut found = self.on_loop(cycle, Code::NonConstructive, |names| {
            format!("the loop through {names} does not settle in {when}")
        });
        found.notes.extend(witness.may_not_be_shortest.then(|| MAY_NOT_BE_SHORTEST.to_owned()));
        Diagnostic {
            witness: Some(self.input_names(witness)),
            witness_may_not_be_shortest: witness.may_not_be_shortest,
            ..found
        }
    }

    pub(super) fn safe_loop(&self, cycle: &Cycle) -> Diagnostic {
        self.on_loop(cycle, Code::CyclicConstructive, |names| {
            format!("the loop through {names} is safe: it always settles")
        })
        .with_note(REFUSAL)
    }

    pub(super) fn unobserved_loop(&self, cycle: &Cycle) -> Diagnostic {
        let message =
            |names: &str| format!("the loop through {names} may not settle, but the outputs and the state always do");
        self.on_loop(cycle, Code::CyclicConstructive, message).with_note(REFUSAL)
    }

    pub(super) fn undecided_loop(&self, cycle: &Cycle, safe_instants: usize) -> Diagnostic {
        let found = established(safe_instants, self.design.dialect());
        self.on_loop(cycle, Code::Undecided, |names| {
            format!("the loop through {names} was not decided in time: {found}")
        })
        .with_help("allow more time with the `timeout` setting")
    }

    /// `message` gets the loop's names.
    pub(super) fn on_loop(&self, cycle: &Cycle, code: Code, message: impl Fn(&str) -> String) -> Diagnostic {
        self.on_loop_from(cycle, self.closing_site(cycle, None), code, message)
    }

    pub(super) fn on_loop_from(
        &self,
        cycle: &Cycle,
        start: Option<&Site>,
        code: Code,
        message: impl Fn(&str) -> String,
    ) -> Diagnostic {
        let Some(site) = start else {
            return Diagnostic::new(code, self.design.span, message(&quoted(&self.design.name)));
        };
        let steps = self.round_trip(cycle, site);
        let mut names: Vec<String> = steps.iter().map(|step| quoted(&self.design.full_name(step.signal))).collect();
        names.dedup();
        let mut diagnostic = Diagnostic::new(code, site.span, message(&list(names, 3)));
        self.add_steps(&mut diagnostic, &steps, None);
        diagnostic
    }

    fn stuck(&self, steps: &[&Site]) -> String {
        match steps[0].role {
            Role::Drive => format!("{} does not settle", quoted(&self.design.full_name(steps[1 % steps.len()].signal))),
            Role::Read if self.design.is_variable(steps[0].signal) => format!("`{}` cannot be read", steps[0].name),
            role if role.is_writing() => format!("`{}` cannot be written", steps[0].name),
            Role::Read => format!("the value of `{}` cannot be computed", steps[0].name),
            _ => format!("`{}` cannot be decided", steps[0].name),
        }
    }
}

const REFUSAL: &str = "tools that need an acyclic design will refuse it";
