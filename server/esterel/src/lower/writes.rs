//! The writes of SCEst and SCL, and the Boolean expressions that the circuit follows exactly.

use causeway_circuit::{Choice, Lit, Role, Wire};

use super::Lowering;
use crate::data::ActionKind;
use crate::kernel::{ActionId, DeclarationId, Effect, Logic, Nature, Use};

/// One copy of an assignment, an emission, a `set` or an `unemit`.
pub(super) struct Write {
    /// A position among the sites.
    pub site: usize,
    pub effect: Effect,
    /// To be driven with 1 once the concurrent writes that go first are over.
    pub permit: Wire,
    pub runs: Lit,
    /// The value has been given too.
    pub done: Lit,
    /// For a Boolean variable: its new value, or the other operand of the update.
    pub value: Lit,
}

impl Lowering<'_> {
    pub(super) fn write(&mut self, at: &Use, effect: &Effect, action: ActionId, go: Lit) -> Lit {
        let permit = self.circuit.declare();
        let (ready, value) = self.evaluate(action, go);
        let allowed = self.circuit.and(ready, permit.lit());
        let performed = self.trigger(action, allowed, None);
        let role = match effect {
            Effect::Update(_) => Role::Update,
            Effect::Unemit => Role::Unemit,
            _ => Role::Write,
        };
        let (site, done) = (self.signals.sites.len(), self.site(at, role, performed, go));
        self.writes.push(Write { site, effect: effect.clone(), permit, runs: done, done, value });
        // Control goes on beside the site, so that a write lies only on the cycles of its own name.
        performed
    }

    pub(super) fn emit_in_turn(&mut self, at: &Use, value: Option<ActionId>, effect: &Effect, go: Lit) -> Lit {
        let permit = self.circuit.declare();
        let allowed = self.circuit.and(go, permit.lit());
        let (site, runs) = (self.signals.sites.len(), self.site(at, Role::Emit, allowed, go));
        let performed = value.map_or(allowed, |action| self.act(action, allowed));
        let done = if value.is_some() { self.site(at, Role::EmitValue, performed, go) } else { runs };
        self.writes.push(Write { site, effect: effect.clone(), permit, runs, done, value: Lit::TRUE });
        performed
    }

    /// Returns the wire that is 1 once the action can be performed, and its Boolean value if the circuit follows that.
    pub(super) fn evaluate(&mut self, action: ActionId, go: Lit) -> (Lit, Lit) {
        let (mut needs, mut flags) = (vec![go], Vec::new());
        for read in &self.kernel.reads[action.0] {
            if let Some(ready) = self.signals.current(read.signal).ready {
                let site = self.site(read, Role::Read, ready.lit(), go);
                let is_flag = self.kernel.signals[read.signal.0].nature == Nature::Flag;
                flags.extend(is_flag.then_some((read.signal, site)));
                needs.push(if is_flag { self.circuit.has_settled(site) } else { site });
            }
        }
        let ready = self.circuit.all(needs);
        let Some(logic) = self.kernel.logic.get(&action) else { return (ready, Lit::TRUE) };
        let mut needs = vec![ready];
        let value = self.logic(logic, &flags, ready, &mut needs);
        (self.circuit.all(needs), value)
    }

    fn logic(&mut self, logic: &Logic, flags: &[(DeclarationId, Lit)], ready: Lit, needs: &mut Vec<Lit>) -> Lit {
        match logic {
            Logic::Constant(value) => Lit::constant(*value),
            Logic::Read(variable) => flags.iter().find(|(read, _)| read == variable).map_or(Lit::FALSE, |flag| flag.1),
            Logic::Part(question) => {
                let [_, answer] = self.choose(*question, ready);
                needs.push(self.circuit.has_settled(answer));
                answer
            }
            Logic::Join { connective, operands, is_negated } => {
                let operands: Vec<Lit> =
                    operands.iter().map(|operand| self.logic(operand, flags, ready, needs)).collect();
                self.circuit.join(*connective, &operands).negate_if(*is_negated)
            }
        }
    }

    /// Returns the wire that asks, and the answer. That is a free input, but ⊥ until it is known whether it is asked.
    pub(super) fn choose(&mut self, question: ActionId, ready: Lit) -> [Lit; 2] {
        let action = self.kernel.action(question);
        let ActionKind::Ask { meanings, .. } = &action.kind else { return [ready, Lit::FALSE] };
        let asked = self.trigger(question, ready, Some(self.choices.len()));
        let input = self.circuit.add_input();
        self.choices.push(Choice { input, span: action.span, meanings: meanings.clone() });
        [asked, self.circuit.xor(input.lit(), !asked)]
    }
}
