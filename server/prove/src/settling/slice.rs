//! A copy of the logic in front of some wires in which, unlike in a cone, every wire keeps an identity of its own.

use causeway_circuit::{Circuit, Cycle, Gate, Lit, StateShape, Wire, cycles};
use rustc_hash::{FxHashMap, FxHashSet};

use crate::Witness;
use crate::budget::{Attempt, Budget};

#[derive(Default)]
pub struct Slice {
    pub circuit: Circuit,
    pub cycles: Vec<Cycle>,
    /// Kept out of the circuit, so that a copy of it can state them in its own way.
    pub assumptions: Vec<Lit>,
    /// Each original wire with its copy.
    pub pairs: Vec<(Wire, Wire)>,
    copies: FxHashMap<Wire, Wire>,
}

impl Slice {
    /// The cone of influence of `roots` and of the assumptions.
    pub fn of_runs(whole: &Circuit, roots: impl Iterator<Item = Wire>, budget: &Budget) -> Attempt<Slice> {
        let roots = roots.chain(whole.assumptions().iter().map(|lit| lit.wire()));
        let mut slice = Slice::copy(whole, roots.collect(), |_| false, budget)?;
        slice.assumptions = whole.assumptions().iter().map(|&lit| slice.lit(lit)).collect();
        if let Some(shape) = whole.state_shape() {
            slice.circuit.set_state_shape(slice.shape(shape).0);
        }
        Ok(slice)
    }

    /// The logic between `frontier` and `roots`. The frontier, and any register, becomes an input.
    pub fn behind(whole: &Circuit, frontier: &[Wire], roots: &[Wire], budget: &Budget) -> Attempt<Slice> {
        let cuts: FxHashSet<Wire> = frontier.iter().copied().collect();
        let is_cut = |wire: Wire| cuts.contains(&wire) || matches!(whole.gate(wire), Gate::Register(_));
        Slice::copy(whole, [roots, frontier].concat(), is_cut, budget)
    }

    fn copy(whole: &Circuit, mut pending: Vec<Wire>, is_cut: impl Fn(Wire) -> bool, budget: &Budget) -> Attempt<Slice> {
        let mut slice = Slice::default();
        while let Some(wire) = pending.pop() {
            if wire.lit().is_constant() || slice.contains(wire) {
                continue;
            }
            budget.check_at(slice.pairs.len())?;
            let copy = match whole.gate(wire) {
                Gate::Register(position) if !is_cut(wire) => {
                    let register = whole.registers()[position as usize];
                    pending.push(register.next.wire());
                    slice.circuit.add_register(register.initial)
                }
                Gate::And | Gate::Xor if !is_cut(wire) => {
                    pending.extend(whole.operands(wire).iter().map(|operand| operand.wire()));
                    slice.circuit.declare()
                }
                _ => slice.circuit.add_input(),
            };
            slice.copies.insert(wire, copy);
            slice.pairs.push((wire, copy));
        }
        for step in 0..slice.pairs.len() {
            budget.check_at(step)?;
            slice.connect(whole, slice.pairs[step]);
        }
        slice.cycles = cycles(&slice.circuit);
        Ok(slice)
    }

    fn connect(&mut self, whole: &Circuit, (wire, copy): (Wire, Wire)) {
        if matches!(self.circuit.gate(copy), Gate::Input(_)) {
            return;
        }
        let operands: Vec<Lit> = whole.operands(wire).iter().map(|&operand| self.lit(operand)).collect();
        let value = match whole.gate(wire) {
            Gate::Register(position) => {
                return self.circuit.set_next(copy, self.lit(whole.registers()[position as usize].next));
            }
            Gate::And => self.circuit.all(operands),
            _ => operands.into_iter().fold(Lit::FALSE, |parity, operand| self.circuit.xor(parity, operand)),
        };
        self.circuit.define(copy, value);
    }

    /// What is left of a shape, and whether that is all of it. A thread that has lost a register may seem to end.
    fn shape(&self, shape: &StateShape) -> (StateShape, bool) {
        let mut is_whole = true;
        let mut parts = |parts: &[StateShape]| -> Vec<(StateShape, bool)> {
            parts.iter().map(|part| self.shape(part)).inspect(|part| is_whole &= part.1).collect()
        };
        let nothing = StateShape::Exclusive(Vec::new());
        let shapes = |parts: Vec<(StateShape, bool)>| -> Vec<StateShape> {
            parts.into_iter().map(|part| part.0).filter(|part| *part != nothing).collect()
        };
        let left = match shape {
            StateShape::Register(wire) => {
                return self.copies.get(wire).map_or((nothing, false), |&copy| (StateShape::Register(copy), true));
            }
            StateShape::Exclusive(all) => StateShape::Exclusive(shapes(parts(all))),
            StateShape::Concurrent { lasting, ending } => {
                let (lasting, mut others): (Vec<_>, Vec<_>) = parts(lasting).into_iter().partition(|part| part.1);
                others.extend(parts(ending));
                match (shapes(lasting), shapes(others)) {
                    (lasting, ending) if lasting.is_empty() && ending.is_empty() => nothing,
                    (lasting, ending) => StateShape::Concurrent { lasting, ending },
                }
            }
        };
        (left, is_whole)
    }

    pub fn contains(&self, original: Wire) -> bool {
        self.copies.contains_key(&original)
    }

    /// The copy of a constant, or of a literal that is in the slice.
    pub fn lit(&self, original: Lit) -> Lit {
        self.copies.get(&original.wire()).map_or(original, |copy| copy.lit().negate_if(original.is_negated()))
    }

    pub fn wires(&self, originals: &[Wire]) -> Vec<Wire> {
        originals.iter().map(|wire| self.lit(wire.lit()).wire()).collect()
    }

    /// The same run in the whole circuit. What is free outside the slice is 0.
    pub fn whole_run(&self, whole: &Circuit, run: &Witness) -> Witness {
        let given = |wire: &Wire, row: &[bool]| match self.circuit.gate(*self.copies.get(wire)?) {
            Gate::Input(position) | Gate::Register(position) => row.get(position as usize).copied(),
            _ => None,
        };
        let registers = whole.registers().iter();
        let start = registers.map(|register| given(&register.wire, &run.initial_state).or(register.initial));
        let row = |row: &Vec<bool>| whole.inputs().iter().map(|wire| given(wire, row) == Some(true)).collect();
        Witness::new(start.map(|value| value == Some(true)).collect(), run.inputs.iter().map(row).collect())
    }
}
