//! The diagnostic for two concurrent writes whose order is open.

use causeway_circuit::{Race, Role, Simulator, Value};
use causeway_prove::Witness;
use causeway_source::{Code, Diagnostic, Severity, quoted};

use super::circumstances::Circumstances;
use super::judged::JudgedDesign;
use super::run::Run;

impl JudgedDesign<'_> {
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
                Some("updates can be concurrent only if they are of one kind, such as all additions".to_owned()),
            ),
            Role::Emit => ("emit {} with values that may differ", self.design.wording.advice_on_two_values(&name)),
            _ => (
                "initialise {} with values that may differ",
                Some("keep one initialisation and make the others updates, or put them in one thread".to_owned()),
            ),
        };
        let message = format!("two threads {} {}", what.replace("{}", &name), circumstances.when);
        let diagnostic = Diagnostic::new(Code::WriteConflict, second.span, message)
            .with_label("nothing says whether this goes first...")
            .with_related(first.span, "...or this");
        Some(circumstances.attach_to(Diagnostic { severity: Severity::Error, help, ..diagnostic }))
    }
}
