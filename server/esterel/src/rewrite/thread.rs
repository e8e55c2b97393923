//! Writes logic as the statements of a thread.

use causeway_circuit::{Gate, Lit, Wire};
use rustc_hash::FxHashMap;

use super::Declined;
use super::logic::{Atom, Logic};
use super::program::Draft;

/// A longer part of a condition gets a signal of its own.
const LONGEST_PART: usize = 60;

#[derive(Default)]
pub(super) struct Thread {
    pub signals: Vec<String>,
    pub statements: Vec<String>,
    /// For the wires of the logic that have names.
    names: FxHashMap<Wire, String>,
    readers: FxHashMap<Wire, usize>,
}

impl Thread {
    /// The results come first: what is stored for the next instant may wait for the signals of the loop.
    pub fn write(draft: &mut Draft, logic: &mut Logic, mut results: Vec<(String, Lit)>) -> Result<Thread, Declined> {
        let (original, mut thread) = (&draft.program.design.circuit, Thread::default());
        let mut done = 0;
        while let Some(&(_, result)) = results.get(done) {
            let mut pending = vec![result.wire()];
            while let Some(wire) = pending.pop() {
                *thread.readers.entry(wire).or_default() += 1;
                let name = match logic.atoms.get(&wire).cloned() {
                    _ if thread.readers[&wire] > 1 => continue,
                    Some(Atom::Signal(name)) => name,
                    Some(Atom::Started) => "pre(tick)".to_owned(),
                    Some(Atom::Stored(register)) => {
                        let Gate::Register(position) = original.gate(register) else { continue };
                        results.push((
                            draft.fresh("Waiting"),
                            logic.value(original.registers()[position as usize].next, None)?,
                        ));
                        format!("pre({})", results[results.len() - 1].0)
                    }
                    None => {
                        pending.extend(logic.circuit.operands(wire).iter().map(|operand| operand.wire()));
                        continue;
                    }
                };
                thread.names.insert(wire, name);
            }
            done += 1;
        }
        for (name, value) in results {
            let condition = (!value.is_constant()).then(|| thread.condition(draft, logic, value, true));
            match condition {
                Some(condition) => thread.emit_if(&condition, &name),
                None => thread.statements.extend((value == Lit::TRUE).then(|| format!("emit {name}"))),
            }
            thread.signals.push(name);
        }
        Ok(thread)
    }

    fn condition(&mut self, draft: &mut Draft, logic: &Logic, lit: Lit, is_whole: bool) -> String {
        let wire = lit.wire();
        if !self.names.contains_key(&wire) {
            let is_shared = self.readers[&wire] > 1;
            let is_disjunction = lit.is_negated() && !is_shared;
            let parts = logic
                .circuit
                .operands(wire)
                .iter()
                .map(|operand| self.condition(draft, logic, operand.negate_if(is_disjunction), false));
            let text = parts.collect::<Vec<_>>().join(if is_disjunction { " or " } else { " and " });
            if !is_shared && (is_whole || text.len() <= LONGEST_PART) {
                return if is_whole || !is_disjunction { text } else { format!("({text})") };
            }
            let name = draft.fresh("Step");
            self.emit_if(&text, &name);
            self.signals.push(name.clone());
            if !is_shared {
                return name;
            }
            self.names.insert(wire, name);
        }
        format!("{}{}", if lit.is_negated() { "not " } else { "" }, self.names[&wire])
    }

    pub fn emit_if(&mut self, condition: &str, name: &str) {
        let condition = if condition.contains(' ') { format!("[{condition}]") } else { condition.to_owned() };
        self.statements.push(format!("present {condition} then emit {name} end"));
    }
}
