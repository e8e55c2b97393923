//! The least fixpoint itself as acyclic logic, for questions about wires that *do* settle.
//!
//! Guessing a fixpoint will not do there, since a guess may settle what the circuit does not. So a cycle is swept from
//! ⊥. Each sweep that changes anything settles a feedback wire, so one sweep more than it has of those is enough.

use causeway_circuit::{Circuit, Gate, Lit, Wire, cycles_among};

use crate::budget::{Attempt, Budget, Stop};

/// No solver would get through more, and memory is better kept.
const MOST_WIRES: usize = 4 << 20;

#[derive(Clone, Copy, PartialEq, Eq)]
pub struct Rails {
    pub one: Lit,
    pub zero: Lit,
    /// Implied by the other two, but it tells a solver that a gate settles when its operands do.
    pub settled: Lit,
}

impl Rails {
    const BOTTOM: Rails = Rails { one: Lit::FALSE, zero: Lit::FALSE, settled: Lit::FALSE };

    fn known(lit: Lit) -> Rails {
        Rails { one: lit, zero: !lit, settled: Lit::TRUE }
    }

    fn negate_if(self, negate: bool) -> Rails {
        if negate { Rails { one: self.zero, zero: self.one, ..self } } else { self }
    }
}

/// Gates in the order of their evaluation, and how often they must be evaluated.
pub struct Stage {
    wires: Vec<Wire>,
    sweeps: usize,
}

/// How to find the least fixpoint of the gates that pass `keep`, while all other wires stand still.
pub fn stages(circuit: &Circuit, keep: impl Fn(Wire) -> bool) -> Vec<Stage> {
    #[derive(Clone, Copy, PartialEq)]
    enum Mark {
        Unseen,
        Open,
        Feedback,
        Placed,
    }
    let keep = |wire: Wire| matches!(circuit.gate(wire), Gate::And | Gate::Xor) && keep(wire);
    let mut marks = vec![Mark::Unseen; circuit.wire_count()];
    let groups = cycles_among(circuit, circuit.wires(), keep).into_iter().map(|cycle| cycle.wires);
    let stage_of = |roots: Vec<Wire>| {
        let mut stage = Stage { wires: Vec::new(), sweeps: 1 };
        let mut pending: Vec<(Wire, bool)> = roots.into_iter().rev().map(|wire| (wire, false)).collect();
        while let Some((wire, is_leaving)) = pending.pop() {
            let mark = &mut marks[wire.index()];
            if is_leaving {
                stage.sweeps += usize::from(*mark == Mark::Feedback);
                stage.wires.push(wire);
                *mark = Mark::Placed;
            } else if *mark == Mark::Open {
                *mark = Mark::Feedback;
            } else if *mark == Mark::Unseen && keep(wire) {
                *mark = Mark::Open;
                pending.push((wire, true));
                pending.extend(circuit.operands(wire).iter().map(|operand| (operand.wire(), false)));
            }
        }
        stage
    };
    groups.chain([circuit.wires().collect()]).map(stage_of).collect()
}

/// The values of a circuit's wires at some moment, as logic in an extension of that circuit.
pub struct Moment(Vec<Rails>);

impl Moment {
    /// Only the constant, the inputs and the registers are known.
    pub fn first(circuit: &Circuit) -> Moment {
        let start = |wire: Wire| match circuit.gate(wire) {
            Gate::And | Gate::Xor if !wire.lit().is_constant() => Rails::BOTTOM,
            _ => Rails::known(wire.lit()),
        };
        Moment(circuit.wires().map(start).collect())
    }

    pub fn rails(&self, lit: Lit) -> Rails {
        self.0[lit.wire().index()].negate_if(lit.is_negated())
    }

    pub fn all_settled(&self, circuit: &mut Circuit, wires: &[Wire]) -> Lit {
        circuit.all(wires.iter().map(|wire| self.rails(wire.lit()).settled))
    }

    pub fn settle(&mut self, circuit: &mut Circuit, stages: &[Stage], budget: &Budget) -> Attempt<()> {
        for stage in stages {
            for _ in 0..stage.sweeps {
                budget.check()?;
                if circuit.wire_count() > MOST_WIRES {
                    return Err(Stop::Exhausted);
                }
                for (step, &wire) in stage.wires.iter().enumerate() {
                    budget.check_at(step)?;
                    self.0[wire.index()] = self.evaluate(circuit, wire);
                }
            }
        }
        Ok(())
    }

    /// Lets these gates all react at once to the values as they stand.
    pub fn step(&mut self, circuit: &mut Circuit, gates: &[Wire]) {
        let next: Vec<Rails> = gates.iter().map(|&gate| self.evaluate(circuit, gate)).collect();
        gates.iter().zip(next).for_each(|(gate, rails)| self.0[gate.index()] = rails);
    }

    fn evaluate(&self, circuit: &mut Circuit, gate: Wire) -> Rails {
        let operands: Vec<Rails> = circuit.operands(gate).iter().map(|&operand| self.rails(operand)).collect();
        if let [only] = operands[..] {
            return only;
        }
        let complete = circuit.all(operands.iter().map(|operand| operand.settled));
        let ones = operands.iter().map(|operand| operand.one);
        if circuit.gate(gate) == Gate::Xor {
            let parity = ones.fold(Lit::FALSE, |parity, one| circuit.xor(parity, one));
            return Rails {
                one: circuit.and(complete, parity),
                zero: circuit.and(complete, !parity),
                settled: complete,
            };
        }
        let (one, zero) = (circuit.all(ones), circuit.any(operands.iter().map(|operand| operand.zero)));
        if complete == Lit::TRUE { Rails::known(one) } else { Rails { one, zero, settled: circuit.or(zero, complete) } }
    }
}
