//! Gates and registers, and how to build them.
//!
//! Building folds constants and shares identical gates, and does nothing else: `x | !x` is ⊥ when `x` is, so Boolean
//! simplification would hide failures.

mod node;
mod placing;
mod sharing;

use std::sync::OnceLock;

use smallvec::SmallVec;

use crate::{Cycle, Lit, Value, Wire};
use node::Node;
use sharing::Sharing;

/// What drives a wire.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum Gate {
    /// Free in every instant. Holds its position in [`Circuit::inputs`].
    Input(u32),
    /// Holds its position in [`Circuit::registers`].
    Register(u32),
    /// 0 as soon as one operand is 0. With no operands it is 1.
    And,
    /// Strict: ⊥ while any operand is ⊥. With no operands it is 0.
    Xor,
}

impl Gate {
    /// The value of an AND or an XOR, if these operands settle it.
    pub fn apply(self, operands: impl Iterator<Item = Value>) -> Option<bool> {
        let mut result = Some(self == Gate::And);
        for operand in operands.map(Value::settled) {
            result = match (self, operand) {
                (Gate::And, Some(false)) => return Some(false),
                (Gate::And, _) => result.and(operand),
                _ => Some(result? != operand?),
            };
        }
        result
    }
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Register {
    pub wire: Wire,
    pub next: Lit,
    /// `None` if it may start at either value.
    pub initial: Option<bool>,
}

/// What a front end expects of the reachable states. It is a hint: the prover checks whatever it uses.
///
/// A shape is *active* when a register in it is 1.
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub enum StateShape {
    Register(Wire),
    /// At most one part is active, as in a sequence.
    Exclusive(Vec<StateShape>),
    /// Threads. While any is active, so are all the `lasting` ones.
    Concurrent {
        lasting: Vec<StateShape>,
        ending: Vec<StateShape>,
    },
}

#[derive(Clone, Debug)]
pub struct Circuit {
    nodes: Vec<Node>,
    operands: Vec<Lit>,
    inputs: Vec<Wire>,
    registers: Vec<Register>,
    assumptions: Vec<Lit>,
    state_shape: Option<StateShape>,
    sharing: Sharing,
    /// Where the next gate goes, if not at the end.
    place: Option<Wire>,
    /// A gate that is added at the end closes none. Any change of an earlier one drops this.
    pub(crate) known_cycles: OnceLock<Vec<Cycle>>,
}

impl Default for Circuit {
    fn default() -> Circuit {
        Circuit {
            nodes: vec![Node::ZERO],
            operands: Vec::new(),
            inputs: Vec::new(),
            registers: Vec::new(),
            assumptions: Vec::new(),
            state_shape: None,
            sharing: Sharing::default(),
            place: None,
            known_cycles: OnceLock::new(),
        }
    }
}

impl Circuit {
    pub fn wire_count(&self) -> usize {
        self.nodes.len()
    }

    pub fn wires(&self) -> impl DoubleEndedIterator<Item = Wire> + use<> {
        (0..self.nodes.len() as u32).map(Wire)
    }

    #[inline]
    pub fn gate(&self, wire: Wire) -> Gate {
        self.nodes[wire.index()].gate()
    }

    /// What the wire depends on within an instant: nothing, for an input or a register.
    #[inline]
    pub fn operands(&self, wire: Wire) -> &[Lit] {
        self.nodes[wire.index()].operands(&self.operands)
    }

    pub fn inputs(&self) -> &[Wire] {
        &self.inputs
    }

    pub fn registers(&self) -> &[Register] {
        &self.registers
    }

    /// A run counts only while none of these is 0. One that is ⊥ excludes nothing.
    pub fn assumptions(&self) -> &[Lit] {
        &self.assumptions
    }

    pub fn state_shape(&self) -> Option<&StateShape> {
        self.state_shape.as_ref()
    }

    /// Makes room for this many more gates of two operands.
    pub fn reserve(&mut self, gates: usize) {
        self.nodes.reserve(gates);
        self.operands.reserve(2 * gates);
        self.sharing.reserve(gates);
    }

    pub fn add_input(&mut self) -> Wire {
        let wire = self.push(Gate::Input(self.inputs.len() as u32), &[]);
        self.inputs.push(wire);
        wire
    }

    /// The register's next value is 0 until [`Circuit::set_next`] says otherwise.
    pub fn add_register(&mut self, initial: Option<bool>) -> Wire {
        let wire = self.push(Gate::Register(self.registers.len() as u32), &[]);
        self.registers.push(Register { wire, next: Lit::FALSE, initial });
        wire
    }

    pub fn set_next(&mut self, register: Wire, next: Lit) {
        if let Gate::Register(position) = self.gate(register) {
            self.registers[position as usize].next = next;
        }
    }

    pub(crate) fn set_initial(&mut self, register: Wire, value: bool) {
        if let Gate::Register(position) = self.gate(register) {
            self.registers[position as usize].initial = Some(value);
        }
    }

    pub(crate) fn take_assumptions(&mut self) -> Vec<Lit> {
        std::mem::take(&mut self.assumptions)
    }

    pub fn assume(&mut self, condition: Lit) {
        self.assumptions.push(condition);
    }

    pub fn set_state_shape(&mut self, shape: StateShape) {
        self.state_shape = Some(shape);
    }

    /// A wire that is never shared and that can be used before [`Circuit::define`] drives it. Until then it is 0.
    pub fn declare(&mut self) -> Wire {
        self.push(Gate::Xor, &[])
    }

    /// Drives a declared wire. This is how cycles are closed.
    pub fn define(&mut self, wire: Wire, value: Lit) {
        self.known_cycles.take();
        self.nodes[wire.index()] = self.node(Gate::And, &[value]);
    }

    /// A copy of `value` on a wire of its own, so that it can have its own origin.
    pub fn buffer(&mut self, value: Lit) -> Wire {
        self.push(Gate::And, &[value])
    }

    pub fn and(&mut self, left: Lit, right: Lit) -> Lit {
        match (left, right) {
            (Lit::FALSE, _) | (_, Lit::FALSE) => Lit::FALSE,
            (Lit::TRUE, other) | (other, Lit::TRUE) => other,
            _ if left == right => left,
            _ => self.share(Gate::And, &[left.min(right), left.max(right)]),
        }
    }

    pub fn or(&mut self, left: Lit, right: Lit) -> Lit {
        !self.and(!left, !right)
    }

    pub fn all(&mut self, operands: impl IntoIterator<Item = Lit>) -> Lit {
        let mut operands: SmallVec<[Lit; 8]> = operands.into_iter().filter(|&operand| operand != Lit::TRUE).collect();
        operands.sort_unstable();
        operands.dedup();
        match operands[..] {
            [] => Lit::TRUE,
            [Lit::FALSE, ..] => Lit::FALSE,
            [only] => only,
            _ => self.share(Gate::And, &operands),
        }
    }

    pub fn any(&mut self, operands: impl IntoIterator<Item = Lit>) -> Lit {
        !self.all(operands.into_iter().map(|operand| !operand))
    }

    pub fn xor(&mut self, left: Lit, right: Lit) -> Lit {
        let negate = left.is_negated() != right.is_negated();
        let (low, high) = (left.wire().min(right.wire()).lit(), left.wire().max(right.wire()).lit());
        let parity = if low == Lit::FALSE { high } else { self.share(Gate::Xor, &[low, high]) };
        parity.negate_if(negate)
    }

    fn share(&mut self, gate: Gate, operands: &[Lit]) -> Lit {
        if let Some(wire) = self.place {
            self.nodes[wire.index()] = self.node(gate, operands);
            self.place = Some(Wire(wire.0 + 1));
            return wire.lit();
        }
        let Circuit { nodes, operands: all, sharing, .. } = self;
        let is_same = |wire: Wire| nodes[wire.index()].gate() == gate && nodes[wire.index()].operands(all) == operands;
        let known = sharing.find_or_note(gate, operands, Wire(nodes.len() as u32), is_same);
        known.unwrap_or_else(|| self.push(gate, operands)).lit()
    }

    fn push(&mut self, gate: Gate, operands: &[Lit]) -> Wire {
        let node = self.node(gate, operands);
        self.nodes.push(node);
        Wire(self.nodes.len() as u32 - 1)
    }

    fn node(&mut self, gate: Gate, operands: &[Lit]) -> Node {
        let first = self.operands.len();
        self.operands.extend_from_slice(operands);
        Node::new(gate, first, operands.len())
    }
}
