//! The value of a name in the failing instant, and the reason for it.

use causeway_circuit::{Dialect, Gate, InstanceId, Role, SignalId, SignalKind, Site, Value};
use causeway_source::{list, quoted};

use super::explainer::Explainer;
use super::facts::signal_wires;
use super::focus::wires_of;
use super::page::Page;
use crate::findings::Run;

const MOST_COPIES: usize = 4;

impl<'a> Explainer<'a> {
    /// Returns the chain of sites that the name waits for, which is empty if it settles.
    pub(super) fn failing_instant(&self, page: &mut Page, run: &mut Run, cycle: usize) -> Vec<&'a Site> {
        let design = self.judged.design;
        let when = self.judged.when_stuck(run, &self.judged.cycles[cycle]);
        let is_stuck = |id: &SignalId| wires_of(design.signal(*id)).any(|wire| run.is_unsettled(wire));
        let mut copies: Vec<SignalId> = self
            .focus
            .signals
            .iter()
            .copied()
            .filter(|&id| run.value(design.signal(id).alive) != Value::Zero)
            .collect();
        copies.sort_by_key(|id| !is_stuck(id));

        let name = quoted(&self.focus.name);
        match copies[..] {
            [] => page.paragraph(format!("A loop fails {when}. The declaration of {name} is not running then.")),
            [only] if is_stuck(&only) => {
                page.paragraph(format!("{} {when}.", page.strong(&format!("{name} {}", self.state(run, only)))))
            }
            [only] => {
                let value = page.strong(&format!("{name} {}", self.state(run, only)));
                page.paragraph(format!("A loop fails {when}, but {value} then: {}.", self.reason(page, run, only)));
            }
            _ => {
                let bits = if design.vector_of(copies[0]).is_some() { " bits" } else { "" };
                let named =
                    self.named_value(run, &copies).map(|value| format!(", and {name} is {value}")).unwrap_or_default();
                page.paragraph(format!("A loop fails {when}{named}. There are {}{bits} of {name} then:", copies.len()));
                let line = |&id: &SignalId| {
                    let reason =
                        if is_stuck(&id) { String::new() } else { format!(": {}", self.reason(page, run, id)) };
                    format!("- {} {}{reason}", self.copy_name(id, &copies), page.strong(&self.state(run, id)))
                };
                let rest = copies.len().checked_sub(MOST_COPIES + 1).map(|more| format!("- and {} more", more + 1));
                let lines: Vec<String> = copies.iter().take(MOST_COPIES).map(line).chain(rest).collect();
                page.lines(lines);
            }
        }
        self.chain(page, run)
    }

    /// If the signals are one enumeration, and all have settled.
    fn named_value(&self, run: &Run, signals: &[SignalId]) -> Option<String> {
        let design = self.judged.design;
        let vector = design.vector_of(*signals.first()?).filter(|vector| vector.width == signals.len())?;
        let bits = signals.iter().map(|&id| run.value(design.signal(id).wire.lit()).settled().map(Some));
        vector.names_for(&bits.collect::<Option<Vec<_>>>()?).first().map(|name| quoted(name))
    }

    /// Tells one instance or incarnation from the others.
    fn copy_name(&self, id: SignalId, copies: &[SignalId]) -> String {
        let (design, signal) = (self.judged.design, self.judged.design.signal(id));
        let mut name = quoted(&design.full_name(id));
        if design.dialect() == Dialect::Program && signal.instance != InstanceId::default() {
            name += &format!(" in {}", self.judged.instance_path(signal.instance));
        }
        let is_twin = |other: &&SignalId| {
            (design.signal(**other).declaration, design.signal(**other).instance)
                == (signal.declaration, signal.instance)
        };
        match (copies.iter().filter(is_twin).count(), signal.kind) {
            _ if design.dialect() == Dialect::Circuit => name,
            (1, _) => name,
            (_, SignalKind::FreshLocal) => format!("the new incarnation of {name}"),
            _ => format!("the old incarnation of {name}"),
        }
    }

    fn state(&self, run: &Run, id: SignalId) -> String {
        let signal = self.judged.design.signal(id);
        let is_variable = self.judged.design.is_variable(id);
        let lacks_value = signal.ready.is_some_and(|ready| run.is_unsettled(ready));
        match (self.judged.design.dialect(), run.value(signal.wire.lit())) {
            _ if is_variable && lacks_value => "is ⊥ (its writes never finish)".to_owned(),
            _ if self.judged.design.is_data(id) => "has a value".to_owned(),
            (_, value) if is_variable => format!("is {value}"),
            (Dialect::Circuit, Value::Bottom) => "is ⊥ (it never settles)".to_owned(),
            (Dialect::Circuit, value) => format!("is {value}"),
            (_, Value::Bottom) => "is ⊥ (neither present nor absent)".to_owned(),
            (_, Value::One) if lacks_value => "is 1 (present), but its value is ⊥ (never computed)".to_owned(),
            (_, Value::One) => "is 1 (present)".to_owned(),
            (_, Value::Zero) => "is 0 (absent)".to_owned(),
        }
    }

    fn reason(&self, page: &Page, run: &Run, id: SignalId) -> String {
        let design = self.judged.design;
        let given = design.inputs.iter().find(|port| port.signal == id).map(|port| run.value(port.wire.lit()));
        if design.dialect() == Dialect::Circuit {
            return match design.circuit.gate(design.signal(id).wire) {
                _ if given.is_some() => "it is an input".to_owned(),
                Gate::Register(_) => "a register holds it".to_owned(),
                _ => self.deciding_nets(run, id),
            };
        }
        if self.focus.sites.iter().any(|site| matches!(site.role, Role::Write | Role::Unemit)) || design.is_variable(id)
        {
            return "none of its writes waits for the loop".to_owned();
        }
        let emissions: Vec<&&Site> =
            self.focus.sites.iter().filter(|site| site.signal == id && site.role == Role::Emit).collect();
        match emissions.iter().find(|site| run.value(site.wire.lit()) == Value::One) {
            _ if given == Some(Value::One) => "the environment gives it".to_owned(),
            Some(site) => format!("it is emitted on {}", page.place(site.span)),
            None if emissions.is_empty() && given.is_some() => "the environment does not give it".to_owned(),
            None if emissions.is_empty() => "nothing can emit it".to_owned(),
            None => {
                format!("its emission on {} is ruled out", self.places(page, emissions.iter().map(|site| site.span)))
            }
        }
    }

    fn deciding_nets(&self, run: &Run, id: SignalId) -> String {
        let (design, own) = (self.judged.design, self.judged.design.signal(id).wire);
        let named = signal_wires(design);
        let grounds = run.grounds(vec![own], |wire| wire != own && named.contains_key(&wire));
        let mut causes: Vec<_> = grounds.into_iter().map(|wire| (named[&wire], run.value(wire.lit()))).collect();
        causes.sort_by_key(|&(cause, _)| design.vector_of(cause).map(|_| cause));
        let (is_constant, levels) = (causes.is_empty(), run.words(causes));
        if is_constant { "it is a constant".to_owned() } else { format!("that follows from {}", list(levels, 4)) }
    }
}
