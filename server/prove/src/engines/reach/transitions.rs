//! A cone's step and its failure as BDDs. Each wire has two, for 1 and for 0, and a cycle is swept from ⊥ until they
//! stop changing (Malik).

use std::ops::Range;

use biodivine_lib_bdd::op_function::{and, iff, or, xor};
use biodivine_lib_bdd::{Bdd, BddVariable, BddVariableSet};
use causeway_circuit::{Gate, Lit, Wire};

use super::bdd::{Bounded, Halt, and_exists, apply, combine};
use crate::budget::Budget;
use crate::cone::{Cone, Failure};

const MOST_VARIABLES: usize = 2000;
/// Of all wires together, at 12 bytes each.
const MOST_NODES: usize = 4_000_000;
/// The parts of the step are joined up to this many nodes.
const CLUSTER_SIZE: usize = 2000;

pub struct Transitions {
    pub variables: BddVariableSet,
    pub inputs: Vec<BddVariable>,
    /// By position. The variable after each is its next value.
    pub registers: Vec<BddVariable>,
    pub initial: Bdd,
    /// Over registers and inputs.
    pub failure: Bdd,
    /// Their conjunction relates a state and inputs to the next state.
    pub clusters: Vec<Bdd>,
    /// For each variable but the next values, the last cluster that reads it.
    last_readers: Vec<Option<usize>>,
}

pub fn next_of(register: BddVariable) -> BddVariable {
    BddVariable::from_index(register.to_index() + 1)
}

impl Transitions {
    /// Variables come in the order of their wires, but the registers fill their places in the `order` of these positions.
    pub fn new(cone: &Cone, order: &[usize], budget: &Budget) -> Bounded<Transitions> {
        let circuit = &cone.circuit;
        let (mut inputs, mut registers) = (Vec::new(), vec![BddVariable::from_index(0); order.len()]);
        let count = circuit.inputs().len() + 2 * order.len();
        if count > MOST_VARIABLES {
            return Err(Halt::TooLarge);
        }
        let mut placed = 0;
        for gate in circuit.wires().map(|wire| circuit.gate(wire)) {
            let variable = BddVariable::from_index(inputs.len() + 2 * placed);
            match gate {
                Gate::Input(_) => inputs.push(variable),
                Gate::Register(_) => (registers[order[placed]], placed) = (variable, placed + 1),
                Gate::And | Gate::Xor => {}
            }
        }
        let variables = BddVariableSet::new_anonymous(count as u16);
        let wires = Wires::of(cone, &variables, [&inputs, &registers], budget)?;

        let mut initial = variables.mk_true();
        let mut clusters = vec![wires.continues()?];
        for &position in order {
            let (register, variable) = (circuit.registers()[position], registers[position]);
            if let Some(value) = register.initial {
                initial = apply(and, &initial, &variables.mk_literal(variable, value), budget)?;
            }
            let part = apply(iff, &variables.mk_var(next_of(variable)), wires.one(register.next), budget)?;
            let last = clusters.len() - 1;
            let is_small = clusters[last].size().max(part.size()) < CLUSTER_SIZE;
            let joined = if is_small { Some(apply(and, &clusters[last], &part, budget)?) } else { None };
            match joined.filter(|joined| joined.size() < CLUSTER_SIZE) {
                Some(joined) => clusters[last] = joined,
                None => clusters.push(part),
            }
            if clusters.iter().map(Bdd::size).sum::<usize>() > MOST_NODES {
                return Err(Halt::TooLarge);
            }
        }
        let mut last_readers = vec![Some(0); count];
        for (index, cluster) in clusters.iter().enumerate() {
            cluster.support_set().into_iter().for_each(|variable| last_readers[variable.to_index()] = Some(index));
        }
        registers.iter().for_each(|&register| last_readers[next_of(register).to_index()] = None);
        let failure = wires.failure()?;
        Ok(Transitions { variables, inputs, registers, initial, failure, clusters, last_readers })
    }

    /// The states one step after these.
    pub fn image(&self, states: &Bdd, budget: &Budget) -> Bounded<Bdd> {
        let mut image = states.clone();
        for (index, cluster) in self.clusters.iter().enumerate() {
            image =
                and_exists(&image, cluster, |variable| self.last_readers[variable.to_index()] == Some(index), budget)?;
        }
        let mut nodes = image.to_nodes();
        for node in nodes.iter_mut().filter(|node| !node.is_terminal()) {
            node.var = BddVariable::from_index(node.var.to_index() - 1);
        }
        Bdd::from_nodes(&nodes).map_err(|_| Halt::TooLarge)
    }
}

struct Wires<'a> {
    cone: &'a Cone,
    variables: &'a BddVariableSet,
    budget: &'a Budget,
    /// For each wire, where it is 1 and where it is 0.
    rails: Vec<[Bdd; 2]>,
    always_settled: Vec<bool>,
    nodes: usize,
}

impl<'a> Wires<'a> {
    fn of(
        cone: &'a Cone,
        variables: &'a BddVariableSet,
        [inputs, registers]: [&[BddVariable]; 2],
        budget: &'a Budget,
    ) -> Bounded<Wires<'a>> {
        let circuit = &cone.circuit;
        let rails = vec![[variables.mk_false(), variables.mk_false()]; circuit.wire_count()];
        let mut wires = Wires { cone, variables, budget, rails, always_settled: cone.always_settled(), nodes: 0 };
        let sources = circuit.inputs().iter().copied().chain(circuit.registers().iter().map(|register| register.wire));
        for (wire, &variable) in sources.zip(inputs.iter().chain(registers)) {
            wires.rails[wire.index()] = [variables.mk_var(variable), variables.mk_not_var(variable)];
        }
        wires.rails[0] = [variables.mk_false(), variables.mk_true()];
        let mut done = 0;
        for block in &cone.blocks {
            wires.sweep(done..block.start)?;
            while wires.sweep(block.clone())? {}
            done = block.end;
        }
        wires.sweep(done..circuit.wire_count())?;
        Ok(wires)
    }

    /// The gates, and then the feedback wires. Returns whether one of those has changed.
    fn sweep(&mut self, wires: Range<usize>) -> Bounded<bool> {
        let (cone, wires, mut has_changed) = (self.cone, wires.map(|index| Wire(index as u32)), false);
        for wire in wires.clone().filter(|&wire| cone.circuit.operands(wire).len() > 1) {
            self.set(wire, self.gate(wire)?)?;
        }
        for wire in wires.filter(|&wire| cone.is_feedback(wire)) {
            let operand = cone.circuit.operands(wire)[0];
            let derived = [self.one(operand).clone(), self.one(!operand).clone()];
            for (old, new) in self.rails[wire.index()].iter().zip(&derived) {
                has_changed |= !apply(xor, old, new, self.budget)?.is_false();
            }
            self.set(wire, derived)?;
        }
        Ok(has_changed)
    }

    fn set(&mut self, wire: Wire, rails: [Bdd; 2]) -> Bounded<()> {
        let size = |rails: &[Bdd; 2]| rails[0].size() + rails[1].size() - 2;
        self.nodes = self.nodes + size(&rails) - size(&self.rails[wire.index()]);
        self.rails[wire.index()] = rails;
        if self.nodes > MOST_NODES { Err(Halt::TooLarge) } else { Ok(()) }
    }

    fn gate(&self, wire: Wire) -> Bounded<[Bdd; 2]> {
        let (circuit, budget) = (&self.cone.circuit, self.budget);
        let operands = circuit.operands(wire);
        let ones: Vec<&Bdd> = operands.iter().map(|&lit| self.one(lit)).collect();
        let is_and = circuit.gate(wire) == Gate::And;
        let one = combine(if is_and { and } else { xor }, &ones, budget)?;
        Ok(if self.always_settled[wire.index()] {
            let zero = one.not();
            [one, zero]
        } else if is_and {
            [one, combine(or, &Vec::from_iter(operands.iter().map(|&lit| self.one(!lit))), budget)?]
        } else {
            let settled = self.all_settled(operands.iter().map(|lit| lit.wire()))?;
            [apply(and, &settled, &one, budget)?, apply(and, &settled, &one.not(), budget)?]
        })
    }

    fn one(&self, lit: Lit) -> &Bdd {
        &self.rails[lit.wire().index()][usize::from(lit.is_negated())]
    }

    fn all_settled(&self, wires: impl Iterator<Item = Wire>) -> Bounded<Bdd> {
        wires.filter(|wire| !self.always_settled[wire.index()]).try_fold(self.variables.mk_true(), |all, wire| {
            let [one, zero] = &self.rails[wire.index()];
            apply(and, &all, &apply(or, one, zero, self.budget)?, self.budget)
        })
    }

    fn if_allowed(&self, condition: Bdd) -> Bounded<Bdd> {
        let mut assumptions = self.cone.circuit.assumptions().iter();
        assumptions.try_fold(condition, |all, &lit| apply(and, &all, &self.one(!lit).not(), self.budget))
    }

    /// Where a run goes on to the next instant.
    fn continues(&self) -> Bounded<Bdd> {
        self.if_allowed(self.all_settled(self.cone.step_region().feedback.iter().copied())?)
    }

    fn failure(&self) -> Bounded<Bdd> {
        self.if_allowed(match &self.cone.failure {
            Failure::Raised(lit) => self.one(*lit).clone(),
            Failure::Stuck { feedback, outside } => {
                let is_stuck = self.all_settled(feedback.iter().copied())?.not();
                apply(and, &is_stuck, &self.all_settled(outside.iter().map(|lit| lit.wire()))?, self.budget)?
            }
        })
    }
}
