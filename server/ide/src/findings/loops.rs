//! The diagnostic for a loop that fails, for one that is safe, and for one that is not decided.

use causeway_circuit::{Cycle, Role, Simulator, Site, TestKind, Value};
use causeway_prove::Witness;
use causeway_source::{Code, Diagnostic};

use super::Scene;
use super::circumstances::Circumstances;
use super::knots::knots;
use super::phrases::{established, list, quoted};
use super::run::Run;

impl Scene<'_> {
    pub(super) fn failing_loops(&self, cycle: &Cycle, witness: &Witness) -> Vec<Diagnostic> {
        let mut run = Run::new(self, witness.clone());
        let found = knots(&run, cycle);
        let trips: Vec<_> =
            found.iter().filter_map(|knot| Some(self.round_trip(knot, self.closing_site(knot, Some(&run))?))).collect();
        if trips.is_empty() {
            return vec![self.failing_loop_in_brief(cycle, witness)];
        }
        let explain = |steps: Vec<&Site>| {
            let (site, was_reached) = (steps[0], run.value(steps[0].reached));
            let fault = |instant: &Simulator| {
                instant.value(site.reached) == was_reached
                    && steps.iter().all(|step| instant.value(step.wire.lit()) == Value::Bottom)
            };
            let circumstances = Circumstances::of(&mut run, &fault);
            let message = format!("{} {}", stuck(site), circumstances.when);
            let mut diagnostic = Diagnostic::new(Code::NonConstructive, site.span, message).with_help(advice(&steps));
            self.add_steps(&mut diagnostic, &steps, Some(&mut run));
            run.adopt(witness.inputs.clone());
            circumstances.attach_to(diagnostic)
        };
        trips.into_iter().map(explain).collect()
    }

    /// Without a replay, the place is on the failing cycle but may not be where it is stuck.
    pub(super) fn failing_loop_in_brief(&self, cycle: &Cycle, witness: &Witness) -> Diagnostic {
        let instant = witness.inputs.len();
        let found = self.on_loop(cycle, Code::NonConstructive, |names| {
            format!("the loop through {names} does not settle in instant {instant}")
        });
        Diagnostic { witness: Some(self.input_names(witness)), ..found }
    }

    pub(super) fn safe_loop(&self, cycle: &Cycle) -> Diagnostic {
        self.on_loop(cycle, Code::CyclicConstructive, |names| {
            format!("the loop through {names} is safe: it always settles")
        })
        .with_note("tools that need an acyclic design will refuse it")
    }

    pub(super) fn undecided_loop(&self, cycle: &Cycle, safe_instants: usize) -> Diagnostic {
        let found = established(safe_instants);
        self.on_loop(cycle, Code::Undecided, |names| {
            format!("the loop through {names} was not decided in time: {found}")
        })
        .with_help("allow more time with the `timeout` setting")
    }

    fn on_loop(&self, cycle: &Cycle, code: Code, message: impl Fn(&str) -> String) -> Diagnostic {
        let Some(site) = self.closing_site(cycle, None) else {
            return Diagnostic::new(code, self.design.span, message(&quoted(&self.design.name)));
        };
        let steps = self.round_trip(cycle, site);
        let mut names: Vec<_> = steps.iter().map(|step| &self.design.signal(step.signal).name).collect();
        names.dedup();
        let mut diagnostic =
            Diagnostic::new(code, site.span, message(&list(names.into_iter().map(|name| quoted(name)), 3)));
        self.add_steps(&mut diagnostic, &steps, None);
        diagnostic
    }
}

fn stuck(site: &Site) -> String {
    match site.role {
        Role::Read => format!("the value of `{}` cannot be computed", site.name),
        _ => format!("`{}` cannot be decided", site.name),
    }
}

fn advice(steps: &[&Site]) -> String {
    let read = steps.iter().find(|step| step.role == Role::Read).unwrap_or(&steps[0]);
    let name = &read.name;
    match read.role {
        Role::Read => format!("a signal has one value in an instant; `pre(?{name})` is the value that it had before"),
        Role::Test(TestKind::StrongAbort) => {
            format!("a strong abort tests `{name}` before its body runs; `weak abort` lets the body finish the instant")
        }
        _ => format!("`pre({name})` tests the instant before, and never waits"),
    }
}
