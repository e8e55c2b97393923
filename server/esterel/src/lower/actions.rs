//! Tests, emissions and data actions: the places at which control waits for signals.

use causeway_circuit::{Choice, Lit, Role, TestKind};

use super::Lowering;
use super::signals::Emission;
use crate::data::{ActionKind, Trigger};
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

    /// The answer is a free input, but neither branch may be ruled out before the test has really been made.
    fn ask(&mut self, question: ActionId, go: Lit) -> [Lit; 2] {
        let action = self.kernel.action(question);
        let ActionKind::Ask { meanings, .. } = &action.kind else { return [go, Lit::FALSE] };
        let ready = self.await_reads(question, go);
        let asked = self.trigger(question, ready, Some(self.choices.len()));
        let input = self.circuit.add_input();
        self.choices.push(Choice { input, span: action.span, meanings: meanings.clone() });
        let answer = self.circuit.xor(input.lit(), !asked);
        [self.circuit.and(asked, !answer), self.circuit.and(asked, answer)]
    }

    /// Returns the wire that is 1 once the action is done.
    pub(super) fn act(&mut self, action: ActionId, go: Lit) -> Lit {
        let ready = self.await_reads(action, go);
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

    fn await_reads(&mut self, action: ActionId, go: Lit) -> Lit {
        let mut needs = vec![go];
        for read in &self.kernel.reads[action.0] {
            if let Some(ready) = self.signals.current(read.signal).ready {
                needs.push(self.site(read, Role::Read, ready.lit(), go));
            }
        }
        self.circuit.all(needs)
    }

    fn trigger(&mut self, action: ActionId, when: Lit, choice: Option<usize>) -> Lit {
        let wire = self.circuit.buffer(when);
        self.triggers.insert(wire, Trigger { action, choice });
        wire.lit()
    }
}
