//! The diagnostics for double emissions, assertions and assumptions.

use causeway_circuit::{Assumption, Check, CheckKind, InstanceId, Role, SignalId, SignalKind, Simulator, Site, Value};
use causeway_prove::{Outcome, Witness};
use causeway_source::{Code, Diagnostic, Span, list, quoted};

use super::circumstances::Circumstances;
use super::judged::JudgedDesign;
use super::phrases::established;
use super::run::Run;

impl JudgedDesign<'_> {
    pub(super) fn describe_check(&self, check: &Check, outcome: &Outcome) -> Option<Diagnostic> {
        match (&check.kind, outcome) {
            (CheckKind::RunLasts(instants), Outcome::Holds(_)) => self.contradiction(*instants),
            (CheckKind::SingleWriter(incarnations), Outcome::Fails(witness)) => {
                self.write_conflict(check, incarnations, witness)
            }
            (CheckKind::Races(races), Outcome::Fails(witness)) => self.race(races, witness),
            (CheckKind::Assertion { span, text }, Outcome::Fails(witness)) => {
                let (_, circumstances) = self.violation(check, witness);
                let message = format!("the assertion {} fails {}", quoted(text), circumstances.when);
                Some(circumstances.attach_to(Diagnostic::new(Code::AssertionFailed, *span, message)))
            }
            (_, Outcome::Unknown { safe_instants }) => Some(self.undecided_check(check, *safe_instants)),
            _ => None,
        }
    }

    fn violation(&self, check: &Check, witness: &Witness) -> (Run<'_>, Circumstances) {
        let mut run = Run::new(self, witness.clone());
        let circumstances = Circumstances::of(
            &mut run,
            &|instant: &Simulator| instant.value(check.violated) == Value::One,
            &[check.violated.wire()],
        );
        (run, circumstances)
    }

    fn write_conflict(&self, check: &Check, incarnations: &[SignalId], witness: &Witness) -> Option<Diagnostic> {
        let (run, circumstances) = self.violation(check, witness);
        let has_run = |site: &&Site| site.role == Role::Emit && run.value(site.wire.lit()) == Value::One;
        let emissions: Vec<&Site> = self.design.sites.iter().filter(has_run).collect();
        let of =
            |signal: &SignalId| emissions.iter().copied().filter(|site| site.signal == *signal).collect::<Vec<_>>();
        let mut emissions = incarnations.iter().map(of).find(|emissions| emissions.len() > 1)?;
        emissions.sort_by_key(|site| site.span);
        let (last, others) = emissions.split_last()?;

        let signal = self.design.signal(last.signal);
        let verb = if signal.kind == SignalKind::Trap { "exited" } else { "emitted" };
        let message = format!("`{}` can hold only one value, but is {verb} twice {}", signal.name, circumstances.when);
        let has_two_laps = emissions.iter().any(|site| site.after_restart != last.after_restart);
        let label = |what: &str, site: &Site| format!("{what} is given here{}", self.whereabouts(site, has_two_laps));
        let mut diagnostic =
            Diagnostic::new(Code::WriteConflict, last.span, message).with_label(label("one value", last));
        diagnostic.help = self.design.wording.advice_on_two_values(&quoted(&signal.name));
        for other in others {
            diagnostic = diagnostic.with_related(other.span, label("another", other));
        }
        Some(circumstances.attach_to(diagnostic))
    }

    /// What the text of an emission does not show: its instance, its signal's outer name, and its lap.
    fn whereabouts(&self, site: &Site, has_two_laps: bool) -> String {
        let mut words = String::new();
        if site.instance != InstanceId::default() {
            words += &format!(", by {}", self.instance_path(site.instance));
        }
        let signal = self.design.signal(site.signal);
        if site.name != signal.name {
            words += &format!(", where `{}` stands for `{}`", site.name, signal.name);
        }
        if has_two_laps && site.after_restart {
            words += ", after a loop starts its next lap";
        }
        words
    }

    fn contradiction(&self, instants: usize) -> Option<Diagnostic> {
        // An assumption on a local signal is there once for each incarnation.
        let mut assumptions: Vec<&Assumption> = self.design.claims.assumptions.iter().collect();
        assumptions.sort_by_key(|assumption| assumption.span);
        assumptions.dedup_by_key(|assumption| assumption.span);
        let (last, others) = assumptions.split_last()?;
        let texts = list(assumptions.iter().map(|assumption| quoted(&assumption.text)), 3);
        let message = match instants {
            1 => format!("no inputs satisfy {texts}"),
            _ => format!("no run of {instants} {}s satisfies {texts}", self.design.dialect().instant()),
        };
        let diagnostic = Diagnostic::new(Code::ContradictoryAssumption, last.span, message)
            .with_note("with no run left, every proof would be empty");
        Some(
            others
                .iter()
                .fold(diagnostic, |diagnostic, other| diagnostic.with_related(other.span, "this is assumed too")),
        )
    }

    fn undecided_check(&self, check: &Check, safe_instants: usize) -> Diagnostic {
        let (span, question) = self.question(check);
        let mut message = format!("{question} was not decided in time");
        if !matches!(check.kind, CheckKind::RunLasts(_)) {
            message += &format!(": {}", established(safe_instants, self.design.dialect()));
        }
        Diagnostic::new(Code::Undecided, span, message).with_help("allow more time with the `timeout` setting")
    }

    /// What a check asks, and where.
    pub(super) fn question(&self, check: &Check) -> (Span, String) {
        match &check.kind {
            CheckKind::SingleWriter(incarnations) => {
                let signal = self.design.signal(incarnations[0]);
                (signal.declaration, format!("whether `{}` can be emitted twice", signal.name))
            }
            CheckKind::Assertion { span, text } => (*span, format!("the assertion {}", quoted(text))),
            CheckKind::Races(races) => {
                let site = &self.design.sites[races[0].sites[1]];
                (site.span, format!("whether the writes of {} can conflict", quoted(&site.name)))
            }
            CheckKind::Overrun(span) => (*span, "whether this loop ends".to_owned()),
            CheckKind::RunLasts(_) => {
                let span = self.design.claims.assumptions.last().map_or(self.design.span, |assumption| assumption.span);
                (span, "whether the assumptions leave any run".to_owned())
            }
        }
    }
}
