//! The question "does it always settle?" as an AIGER safety problem: the one output can rise exactly if it does not.
//!
//! Only AIGER 1.0 is used, which every model checker reads. So all latches start at 0, and a monitor stands in for
//! constraints. The output rises first in the same instant as the design first fails.

use std::io::{self, Write};

use causeway_source::visible;

use crate::{CheckKind, Circuit, Design, Gate, Lit, Observe, TwoRail, Wire, cycles};

#[derive(Clone, Copy, PartialEq, Eq)]
pub enum AigerForm {
    Binary,
    Text,
}

/// Literals are numbered as in the file: twice the variable, plus one if negated.
struct Graph<'a> {
    circuit: &'a Circuit,
    literals: Vec<Option<u32>>,
    first_gate: u32,
    gates: Vec<[u32; 2]>,
}

/// `circuit` is the design's, with any waived loops opened.
pub fn write_aiger(design: &Design, circuit: &Circuit, form: AigerForm, output: &mut impl Write) -> io::Result<()> {
    let mut problem = TwoRail::new(circuit, &cycles(circuit));
    let watched = if design.observe == Observe::All { problem.feedback() } else { design.observed_wires() };
    let unsettled = problem.any_unsettled(watched);
    let races = design.claims.checks.iter().filter(|check| matches!(check.kind, CheckKind::Races(_)));
    let faults: Vec<Lit> = races.map(|check| problem.is_one(check.violated)).chain([unsettled]).collect();
    let circuit = &mut problem.circuit;
    let is_faulty = circuit.any(faults);
    let was_excluded = circuit.add_register(Some(false));
    let is_allowed = circuit.all(circuit.assumptions().to_vec().into_iter().chain([!was_excluded.lit()]));
    circuit.set_next(was_excluded, !is_allowed);
    let fails = circuit.and(is_allowed, is_faulty);

    let loose = circuit.registers().iter().filter(|register| register.initial.is_none()).count();
    let (inputs, latches) = ((circuit.inputs().len() + loose) as u32, circuit.registers().len() as u32 + 1);
    let mut graph = Graph {
        circuit,
        literals: vec![None; circuit.wire_count()],
        first_gate: inputs + latches + 1,
        gates: Vec::new(),
    };
    let mut free = (1..).map(|variable| 2 * variable);
    circuit.inputs().iter().for_each(|input| graph.literals[input.index()] = free.next());
    let has_started = 2 * (inputs + latches);
    for (register, latch) in circuit.registers().iter().zip((inputs + 1..).map(|variable| 2 * variable)) {
        graph.literals[register.wire.index()] = match register.initial {
            Some(initial) => Some(latch ^ u32::from(initial)),
            None => free.next().map(|first| graph.choose(has_started, latch, first)),
        };
    }
    let stored = circuit.registers().iter().map(|register| register.next.negate_if(register.initial == Some(true)));
    let next: Vec<u32> = stored.chain([Lit::TRUE]).map(|next| graph.literal(next)).collect();
    let fails = graph.literal(fails);

    let (tag, gates) = (if form == AigerForm::Text { "aag" } else { "aig" }, graph.gates.len() as u32);
    writeln!(output, "{tag} {} {inputs} {latches} 1 {gates}", inputs + latches + gates)?;
    if form == AigerForm::Text {
        (1..=inputs).try_for_each(|variable| writeln!(output, "{}", 2 * variable))?;
    }
    for (next, variable) in next.iter().zip(inputs + 1..) {
        if form == AigerForm::Text { writeln!(output, "{} {next}", 2 * variable) } else { writeln!(output, "{next}") }?;
    }
    writeln!(output, "{fails}")?;
    for (&[high, low], variable) in graph.gates.iter().zip(graph.first_gate..) {
        match form {
            AigerForm::Text => writeln!(output, "{} {high} {low}", 2 * variable)?,
            AigerForm::Binary => {
                [2 * variable - high, high - low].into_iter().try_for_each(|delta| write_delta(output, delta))?
            }
        }
    }
    for port in &design.inputs {
        if let Gate::Input(position) = circuit.gate(port.wire) {
            writeln!(output, "i{position} {}", visible(&design.full_name(port.signal)))?;
        }
    }
    writeln!(output, "o0 causeway#unsettled")
}

fn write_delta(output: &mut impl Write, mut delta: u32) -> io::Result<()> {
    while delta >= 0x80 {
        output.write_all(&[delta as u8 | 0x80])?;
        delta >>= 7;
    }
    output.write_all(&[delta as u8])
}

impl Graph<'_> {
    fn literal(&mut self, root: Lit) -> u32 {
        let mut pending: Vec<Wire> = vec![root.wire()];
        while let Some(&wire) = pending.last() {
            let (operands, waiting) = (self.circuit.operands(wire), pending.len());
            if self.literals[wire.index()].is_some() {
                pending.pop();
                continue;
            }
            pending.extend(
                operands
                    .iter()
                    .map(|operand| operand.wire())
                    .filter(|operand| self.literals[operand.index()].is_none()),
            );
            if pending.len() == waiting {
                let is_and = self.circuit.gate(wire) == Gate::And;
                let join = |so_far: u32, &operand: &Lit| {
                    let operand = self.known(operand);
                    if is_and { self.and(so_far, operand) } else { self.choose(so_far, operand ^ 1, operand) }
                };
                self.literals[wire.index()] = Some(operands.iter().fold(u32::from(is_and), join));
            }
        }
        self.known(root)
    }

    fn known(&self, lit: Lit) -> u32 {
        self.literals[lit.wire().index()].unwrap_or_default() ^ u32::from(lit.is_negated())
    }

    fn and(&mut self, left: u32, right: u32) -> u32 {
        match (left.max(right), left.min(right)) {
            (_, 0) => 0,
            (other, 1) => other,
            (high, low) => {
                self.gates.push([high, low]);
                2 * (self.first_gate + self.gates.len() as u32 - 1)
            }
        }
    }

    fn choose(&mut self, select: u32, if_one: u32, if_zero: u32) -> u32 {
        let (one, zero) = (self.and(select, if_one), self.and(select ^ 1, if_zero));
        self.and(one ^ 1, zero ^ 1) ^ 1
    }
}
