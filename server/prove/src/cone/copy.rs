//! Copies logic into a cone, by a depth-first walk without recursion.

use causeway_circuit::{Circuit, Gate, Lit, Register, Wire};
use rustc_hash::{FxHashMap, FxHashSet};
use smallvec::SmallVec;

use super::table::WireTable;
use super::{CircuitIndex, Cone, Extent};
use crate::budget::{Attempt, Budget};

enum Visit {
    Enter(Wire),
    Leave(Wire),
}

#[derive(Clone, Copy, Default)]
enum Progress {
    #[default]
    Unseen,
    /// Its operands are being copied. It gets a feedback wire if one of them leads back to it.
    Open,
    FedBack(Wire),
    Copied(Lit),
}

pub struct Copier<'a> {
    circuit_index: &'a CircuitIndex<'a>,
    extent: Extent,
    own_cycle: Option<usize>,
    /// In a window, the gates to copy besides the goal's own cycle.
    window: WireTable<bool>,
    progress: WireTable<Progress>,
    entered_cycles: FxHashSet<usize>,
    /// The positions of the registers that were replaced by 0.
    never_set: Vec<usize>,
    open_feedback: usize,
    /// The feedback wires of each cycle.
    pub feedback: FxHashMap<usize, Vec<Wire>>,
    steps: usize,
    pub cone: Cone,
}

impl<'a> Copier<'a> {
    pub fn new(
        circuit_index: &'a CircuitIndex,
        extent: Extent,
        own_cycle: Option<usize>,
        window: WireTable<bool>,
    ) -> Copier<'a> {
        Copier {
            circuit_index,
            extent,
            own_cycle,
            window,
            progress: WireTable::default(),
            entered_cycles: FxHashSet::default(),
            never_set: Vec::new(),
            open_feedback: 0,
            feedback: FxHashMap::default(),
            steps: 0,
            cone: Cone::raising(Circuit::default(), Lit::FALSE),
        }
    }

    /// Adds the logic behind each register, and the hints.
    pub fn finish(mut self, budget: &Budget) -> Attempt<Cone> {
        let whole = self.circuit_index.circuit;
        let mut connected = 0;
        while let Some(&position) = self.cone.origins.registers.get(connected) {
            let next = self.copy(whole.registers()[position].next, budget)?;
            self.cone.circuit.set_next(self.cone.circuit.registers()[connected].wire, next);
            connected += 1;
        }
        if connected > 0 {
            self.cone.origins.matching = self.circuit_index.matching().clone();
            let copies = self.cone.circuit.registers().iter().map(|register| register.wire.lit());
            let kept = self.cone.origins.registers.iter().copied().zip(copies);
            let registers: Vec<_> = kept.chain(self.never_set.iter().map(|&position| (position, Lit::FALSE))).collect();
            self.cone.hints = self.circuit_index.shape().hints(&mut self.cone.circuit, &registers);
        }
        Ok(self.cone)
    }

    /// Copies the wires that are marked, from the first to the last. Most find their operands copied already.
    pub fn copy_in_order(&mut self, is_marked: &[bool], budget: &Budget) -> Attempt<()> {
        let whole = self.circuit_index.circuit;
        self.cone.circuit.reserve(is_marked.iter().filter(|&&is_marked| is_marked).count());
        for wire in whole.wires().filter(|wire| is_marked[wire.index()]) {
            self.steps += 1;
            budget.check_at(self.steps)?;
            let is_copied =
                |&lit: &Lit| matches!(self.progress.get(self.behind_buffer(lit).wire()), Progress::Copied(_));
            match (whole.operands(wire), self.circuit_index.cycle_of(wire)) {
                ([_], None) => {}
                (operands @ [_, ..], None) if operands.iter().all(is_copied) && !is_copied(&wire.lit()) => {
                    self.leave(wire)
                }
                _ => _ = self.copy(wire.lit(), budget)?,
            }
        }
        Ok(())
    }

    pub fn copy(&mut self, root: Lit, budget: &Budget) -> Attempt<Lit> {
        let mut visits = vec![Visit::Enter(self.behind_buffer(root).wire())];
        while let Some(visit) = visits.pop() {
            self.steps += 1;
            budget.check_at(self.steps)?;
            match visit {
                Visit::Enter(wire) if !matches!(self.progress.get(wire), Progress::Unseen) => {}
                Visit::Enter(wire) => self.enter(wire, &mut visits),
                Visit::Leave(wire) => self.leave(wire),
            }
        }
        Ok(self.read(root))
    }

    fn enter(&mut self, wire: Wire, visits: &mut Vec<Visit>) {
        if let Some(source) = self.source(wire) {
            self.progress.replace(wire, Progress::Copied(source));
        } else if let Some(cycle) = self.circuit_index.cycle_of(wire).filter(|&cycle| self.entered_cycles.insert(cycle))
        {
            // What the cycle reads goes first, so that its own gates end up side by side.
            visits.push(Visit::Enter(wire));
            self.circuit_index.outside(cycle).rev().for_each(|operand| self.plan_visit(operand, visits));
            self.cone.origins.cycles.extend(Some(cycle).filter(|_| Some(cycle) != self.own_cycle));
        } else {
            self.progress.replace(wire, Progress::Open);
            visits.push(Visit::Leave(wire));
            self.circuit_index
                .circuit
                .operands(wire)
                .iter()
                .rev()
                .for_each(|&operand| self.plan_visit(operand, visits));
        }
    }

    fn plan_visit(&self, operand: Lit, visits: &mut Vec<Visit>) {
        let wire = self.behind_buffer(operand).wire();
        if matches!(self.progress.get(wire), Progress::Unseen) {
            visits.push(Visit::Enter(wire));
        }
    }

    /// Every other wire is a name for the one before. Looking through it saves its visit.
    fn behind_buffer(&self, lit: Lit) -> Lit {
        match self.circuit_index.circuit.operands(lit.wire()) {
            &[only] if self.circuit_index.cycle_of(lit.wire()).is_none() => only.negate_if(lit.is_negated()),
            _ => lit,
        }
    }

    /// Makes an input or a register for a wire at which the walk stops.
    fn source(&mut self, wire: Wire) -> Option<Lit> {
        let whole = self.circuit_index.circuit;
        match whole.gate(wire) {
            Gate::Register(position) if matches!(self.extent, Extent::Run | Extent::OpenRun) => {
                let Register { next, initial, .. } = whole.registers()[position as usize];
                // As in dead code. No hint says that it stays 0, and the states in which it is 1 would break the hints.
                if initial == Some(false) && self.behind_buffer(next) == Lit::FALSE {
                    self.never_set.push(position as usize);
                    return Some(Lit::FALSE);
                }
                self.cone.origins.registers.push(position as usize);
                Some(self.cone.circuit.add_register(initial).lit())
            }
            Gate::And | Gate::Xor if self.is_inside(wire) => None,
            _ => {
                self.cone.origins.inputs.push(wire);
                Some(self.cone.circuit.add_input().lit())
            }
        }
    }

    fn is_inside(&self, gate: Wire) -> bool {
        let operands = self.circuit_index.circuit.operands(gate);
        match (self.extent, self.circuit_index.cycle_of(gate)) {
            (Extent::Window(_), None) => operands.len() < 2 || self.window.get(gate),
            (Extent::Window(_), cycle) => cycle == self.own_cycle || self.window.get(gate),
            (Extent::OpenRun, Some(_)) => operands.iter().all(|operand| operand.wire() < gate),
            _ => true,
        }
    }

    fn leave(&mut self, wire: Wire) {
        let whole = self.circuit_index.circuit;
        let value = match (whole.gate(wire), whole.operands(wire)) {
            (Gate::And, &[only]) => self.read(only),
            (Gate::And, &[left, right]) => {
                let (left, right) = (self.read(left), self.read(right));
                self.cone.circuit.and(left, right)
            }
            (Gate::And, operands) => {
                let operands: SmallVec<[Lit; 8]> = operands.iter().map(|&operand| self.read(operand)).collect();
                self.cone.circuit.all(operands)
            }
            (_, operands) => operands.iter().fold(Lit::FALSE, |parity, &operand| {
                let operand = self.read(operand);
                self.cone.circuit.xor(parity, operand)
            }),
        };
        if let Progress::FedBack(feedback) = self.progress.replace(wire, Progress::Copied(value)) {
            self.cone.circuit.define(feedback, value);
            self.open_feedback -= 1;
            if let Some(block) = self.cone.blocks.last_mut() {
                block.end = self.cone.circuit.wire_count();
            }
            if let Some(cycle) = self.circuit_index.cycle_of(wire) {
                self.feedback.entry(cycle).or_default().push(feedback);
            }
        }
    }

    /// The copy of a literal that the walk has reached.
    pub fn read(&mut self, lit: Lit) -> Lit {
        let lit = self.behind_buffer(lit);
        let copy = match self.progress.get(lit.wire()) {
            Progress::Copied(copy) => copy,
            Progress::FedBack(feedback) => feedback.lit(),
            Progress::Unseen | Progress::Open => {
                let feedback = self.cone.circuit.declare();
                self.progress.replace(lit.wire(), Progress::FedBack(feedback));
                if self.open_feedback == 0 {
                    self.cone.blocks.push(feedback.index()..feedback.index());
                }
                self.open_feedback += 1;
                feedback.lit()
            }
        };
        copy.negate_if(lit.is_negated())
    }
}
