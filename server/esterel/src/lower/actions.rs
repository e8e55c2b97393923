//! Tests, emissions and data actions: the places at which control waits for signals.

use causeway_circuit::{Lit, Role, TestKind};

use super::Lowering;
use super::signals::Emission;
use crate::data::Trigger;
use crate::kernel::{ActionId, Condition, Presence, Use};

impl Lowering<'_> {
    /// Returns the wires for the answers no and yes.
    pub(super) fn test(&mut self, condition: &Condition, go: Lit) -> [Lit; 2] {
        let (mut no, mut yes) = (Lit::FALSE, go);
        if go == Lit::FALSE {
            return [no, yes];
        }
        if let Some((presence, kind)) = &condition.presence {
            let holds = self.presence(presence, *kind, go);
            (no, yes) = (self.circuit.and(go, !holds), self.circuit.and(go, holds));
        }
        if let Some(question) = condition.question {
            let [refused, granted] = self.ask(question, yes);
            (no, yes) = (self.circuit.or(no, refused), granted);
        }
        [no, yes]
    }

    fn presence(&mut self, presence: &Presence, kind: TestKind, go: Lit) -> Lit {
        match presence {
            Presence::Now(at) => self.site(at, Role::Test(kind), self.signals.current(at.signal).wire.lit(), go),
            // The buffer keeps a constant from folding, which would give the surfaces of a statement different shapes.
            Presence::Earlier { signal, instants } => {
                self.circuit.buffer(self.signals.earlier(*signal, *instants)).lit()
            }
            Presence::Not(inner) => !self.presence(inner, kind, go),
            Presence::And(parts) | Presence::Or(parts) => {
                let parts: Vec<Lit> = parts.iter().map(|part| self.presence(part, kind, go)).collect();
                if matches!(presence, Presence::And(_)) { self.circuit.all(parts) } else { self.circuit.any(parts) }
            }
        }
    }

    /// Neither branch is taken before the test has really been made.
    fn ask(&mut self, question: ActionId, go: Lit) -> [Lit; 2] {
        let (ready, value) = self.evaluate(question, go);
        let [asked, answer] = if self.kernel.logic.contains_key(&question) {
            [self.trigger(question, ready, None), value]
        } else {
            self.choose(question, ready)
        };
        [self.circuit.and(asked, !answer), self.circuit.and(asked, answer)]
    }

    /// Returns the wire that is 1 once the action is done.
    pub(super) fn act(&mut self, action: ActionId, go: Lit) -> Lit {
        let (ready, _) = self.evaluate(action, go);
        self.trigger(action, ready, None)
    }

    /// The signal is present as soon as control arrives; only its value and what follows wait for the values read.
    pub(super) fn emit(&mut self, at: &Use, value: Option<ActionId>, go: Lit) -> Lit {
        let runs = self.site(at, Role::Emit, go, go);
        // What follows a pure emission starts from `go`, so that the emission lies only on the cycles of its signal.
        let done = value.map_or(go, |action| self.act(action, go));
        let has_value = if value.is_some() { self.site(at, Role::EmitValue, done, go) } else { runs };
        self.signals.add_emission(at.signal, Emission { runs, has_value });
        done
    }

    pub(super) fn trigger(&mut self, action: ActionId, when: Lit, choice: Option<usize>) -> Lit {
        let wire = self.circuit.buffer(when);
        self.triggers.insert(wire, Trigger { action, choice });
        wire.lit()
    }
}
