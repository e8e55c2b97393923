//! What only SCEst and SCL can have: writes whose order is open, and `goto` loops that cannot be followed to their end.

use causeway_circuit::{CheckKind, Lit, Race, Role, Simulator, Value};
use causeway_prove::{Outcome, Witness};
use causeway_source::{Code, Diagnostic, Severity, Span};

use super::circumstances::Circumstances;
use super::phrases::quoted;
use super::{Ruling, Run, Scene};

impl Scene<'_> {
    pub(super) fn race(&self, races: &[Race], witness: &Witness) -> Option<Diagnostic> {
        let mut run = Run::new(self, witness.clone());
        let race = races.iter().find(|race| run.value(race.happens) == Value::One)?;
        let fault = |instant: &Simulator| instant.value(race.happens) == Value::One;
        let circumstances = Circumstances::of(&mut run, &fault, &[race.happens.wire()]);
        let [first, second] = race.sites.map(|site| &self.design.sites[site]);
        let name = quoted(&self.design.signal(second.signal).name);
        let (what, help) = match second.role {
            Role::Update => (
                "update {} in different ways",
                "updates can be concurrent only if they are of one kind, such as all additions".to_owned(),
            ),
            Role::Emit => (
                "emit {} with values that may differ",
                format!("say how the values are merged: declare {name} with `combine`"),
            ),
            _ => (
                "initialise {} with values that may differ",
                "keep one initialisation and make the others updates, or put them in one thread".to_owned(),
            ),
        };
        let message = format!("two threads {} {}", what.replace("{}", &name), circumstances.when);
        let diagnostic = Diagnostic::new(Code::WriteConflict, second.span, message)
            .with_label("nothing says whether this goes first...")
            .with_related(first.span, "...or this")
            .with_help(help);
        Some(circumstances.attach_to(Diagnostic { severity: Severity::Error, ..diagnostic }))
    }

    /// The `goto` at which the circuit is cut off, with its wire and the position of its ruling.
    fn overrun(&self) -> Option<(usize, Lit, Span)> {
        self.design.checks.iter().zip(self.cycles.len()..).find_map(|(check, goal)| match check.kind {
            CheckKind::Overrun(span) => Some((goal, check.violated, span)),
            _ => None,
        })
    }

    /// Whether the circuit is known to show every run of the program.
    pub(crate) fn is_complete(&self, rulings: &[Ruling]) -> bool {
        self.overrun().is_none_or(|(goal, ..)| rulings[goal].holds())
    }

    /// If a run can reach the cut, only the failures that keep clear of it are certain.
    pub(super) fn doubt_beyond_the_cut(&self, rulings: &mut [Ruling]) {
        let Some((own, is_reached, span)) = self.overrun().filter(|_| !self.is_complete(rulings)) else { return };
        let keeps_clear = |witness: &Witness| {
            let mut is_clear = true;
            Run::new(self, witness.clone()).each_instant(|values| {
                is_clear &= is_reached.value_in(values) != Value::One;
            });
            is_clear
        };
        for (goal, ruling) in rulings.iter_mut().enumerate() {
            let is_masked = matches!(ruling, Ruling::Prover(Outcome::Masked));
            if goal == own || !is_masked && !ruling.witness().is_some_and(keeps_clear) {
                *ruling = Ruling::BeyondCut(span);
            }
        }
    }

    pub(super) fn beyond_the_cut(&self, goal: usize, cut: Span) -> Option<Diagnostic> {
        const REASON: &str = "an instantaneous loop may go round more often than can be followed";
        let diagnostic = match (self.cycles.get(goal), goal.checked_sub(self.cycles.len())) {
            (Some(cycle), _) => self
                .on_loop(cycle, Code::Undecided, |names| format!("the loop through {names} is not decided: {REASON}")),
            (None, check) => {
                let check = self.design.checks.get(check?)?;
                if matches!(check.kind, CheckKind::Overrun(_) | CheckKind::RunLasts(_)) {
                    return None;
                }
                let (span, question) = self.question(check);
                Diagnostic::new(Code::Undecided, span, format!("{question} is not decided: {REASON}"))
            }
        };
        Some(
            diagnostic
                .with_related(cut, "this jump closes the instantaneous loop")
                .with_help("put a `pause` in that loop"),
        )
    }
}
