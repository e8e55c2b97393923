//! The logic that one goal depends on, copied into a small circuit of its own.
//!
//! Every engine works on such a copy, so the cost of a goal follows its cone and not the whole circuit. The copy is
//! numbered by a walk from the goal, or if it is large in the order of the wires, so its fingerprint survives an edit
//! elsewhere. Each gate comes after its operands, except for the *feedback* wires, which close the cycles: once they
//! settle, everything does.

mod copy;
mod extent;
mod fingerprint;
mod index;
mod merge;
mod register_matching;
mod shape;
mod table;

use std::ops::Range;
use std::sync::OnceLock;

use causeway_circuit::{Circuit, Gate, Lit, Lookback, Wire};

pub use extent::Extent;
pub use fingerprint::{Fingerprint, fingerprint};
pub use index::CircuitIndex;
pub use merge::{Merges, boolean_gate, copy_of};
pub use register_matching::RegisterMatching;
pub use table::WireTable;

use crate::Witness;

/// What makes an instant a failure, provided that no assumption is 0.
#[derive(Debug, Hash)]
pub enum Failure {
    /// One of a cycle's feedback wires is ⊥, though all that it reads from outside has settled.
    Stuck {
        feedback: Vec<Wire>,
        outside: Vec<Lit>,
    },
    Raised(Lit),
}

pub struct Cone {
    pub circuit: Circuit,
    pub failure: Failure,
    /// Conditions on the registers that the front end expects to hold. They are not proved.
    pub hints: Vec<Lit>,
    /// Disjoint ranges of wires, in order. Every cycle lies within one.
    pub blocks: Vec<Range<usize>>,
    pub origins: Origins,
    step: OnceLock<Region>,
}

/// Where the parts of a cone come from in the whole circuit.
#[derive(Default)]
pub struct Origins {
    /// For each input. In a window, this may be a gate that was cut off.
    pub inputs: Vec<Wire>,
    /// For each register, its position.
    pub registers: Vec<usize>,
    pub matching: RegisterMatching,
    /// The cycles that were copied, other than the goal's own.
    pub cycles: Vec<usize>,
}

/// The wires needed to evaluate some literals within an instant, in increasing order.
pub struct Region {
    pub wires: Vec<Wire>,
    pub feedback: Vec<Wire>,
}

impl Cone {
    /// Asks whether `lit` can be 1 in an acyclic circuit.
    pub fn raising(circuit: Circuit, lit: Lit) -> Cone {
        Cone {
            circuit,
            failure: Failure::Raised(lit),
            hints: Vec::new(),
            blocks: Vec::new(),
            origins: Origins::default(),
            step: OnceLock::new(),
        }
    }

    pub fn fingerprint(&self) -> Fingerprint {
        fingerprint(&self.circuit, (&self.failure, &self.hints))
    }

    /// What tells whether an instant fails.
    pub fn failure_region(&self) -> Region {
        self.region(self.roots_of(&self.failure))
    }

    fn roots_of(&self, failure: &Failure) -> Vec<Lit> {
        let roots: Vec<Lit> = match failure {
            Failure::Stuck { feedback, outside } => {
                feedback.iter().map(|wire| wire.lit()).chain(outside.iter().copied()).collect()
            }
            Failure::Raised(lit) => vec![*lit],
        };
        [&roots, self.circuit.assumptions()].concat()
    }

    /// What leads from an instant to the next. The circuit must be complete.
    pub fn step_region(&self) -> &Region {
        let next = self.circuit.registers().iter().map(|register| register.next);
        self.step.get_or_init(|| self.region(next.chain(self.circuit.assumptions().iter().copied())))
    }

    pub fn region(&self, roots: impl IntoIterator<Item = Lit>) -> Region {
        let is_needed = self.circuit.wires_before(roots.into_iter().map(Lit::wire), Lookback::Instant);
        let wires: Vec<Wire> = self.circuit.wires().filter(|wire| is_needed[wire.index()]).collect();
        Region { feedback: wires.iter().copied().filter(|&wire| self.is_feedback(wire)).collect(), wires }
    }

    /// For each input of a cone that is not a window, its position in the circuit that it comes from.
    pub fn input_positions(&self, whole: &Circuit) -> Vec<usize> {
        let position =
            |&wire| if let Gate::Input(position) = whole.gate(wire) { Some(position as usize) } else { None };
        self.origins.inputs.iter().filter_map(position).collect()
    }

    /// The same run in the circuit that the cone comes from. What is free outside the cone is 0.
    pub fn whole_run(&self, whole: &Circuit, run: &Witness) -> Witness {
        let spread = |mut row: Vec<bool>, positions: &[usize], values: &[bool]| {
            positions.iter().zip(values).for_each(|(&position, &value)| row[position] = value);
            row
        };
        let initial = whole.registers().iter().map(|register| register.initial == Some(true)).collect();
        let positions = self.input_positions(whole);
        Witness {
            initial_state: spread(initial, &self.origins.registers, &run.initial_state),
            inputs: run.inputs.iter().map(|row| spread(vec![false; whole.inputs().len()], &positions, row)).collect(),
            may_not_be_shortest: run.may_not_be_shortest,
        }
    }

    /// Buffers are not copied, so a gate with one operand can only be a feedback wire.
    pub fn is_feedback(&self, wire: Wire) -> bool {
        self.circuit.operands(wire).len() == 1
    }

    /// The position of the register that `lit` reads, if it reads one.
    pub fn register_of(&self, lit: Lit) -> Option<usize> {
        register_position(&self.circuit, lit.wire())
    }
}

fn register_position(circuit: &Circuit, wire: Wire) -> Option<usize> {
    match circuit.gate(wire) {
        Gate::Register(position) => Some(position as usize),
        _ => None,
    }
}
