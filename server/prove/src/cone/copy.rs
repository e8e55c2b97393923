//! Copies a goal's logic, by a depth-first walk without recursion.
//!
//! A *window* stops some way in front of the goal and leaves the wires there free. A failure of the whole circuit is
//! one of the window too: give each wire that was cut off its value, or any value if it is ⊥, and by monotonicity all
//! that had settled stays as it was. That could turn an assumption from ⊥ to 0, so a window has no assumptions.

use causeway_circuit::{Circuit, Gate, Lit, Wire};
use rustc_hash::{FxHashMap, FxHashSet};

use super::{Atlas, Cone, Failure};
use crate::Goal;
use crate::budget::{Attempt, Budget};

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Extent {
    /// This many levels of gates in front of the goal. A cycle counts as one gate.
    Window(usize),
    /// All that the goal and the assumptions read within an instant. Registers become inputs.
    Instant,
    /// The cone of influence, through the registers.
    Run,
}

enum Visit {
    Enter(Wire),
    Leave(Wire),
}

#[derive(Clone, Copy)]
enum Progress {
    /// Its operands are being copied. It gets a feedback wire if one of them leads back to it.
    Open(Option<Wire>),
    Copied(Lit),
}

struct Copier<'a> {
    atlas: &'a Atlas<'a>,
    extent: Extent,
    own_cycle: Option<usize>,
    /// In a window, the gates to copy besides the goal's own cycle.
    window: FxHashSet<Wire>,
    progress: FxHashMap<Wire, Progress>,
    entered_cycles: FxHashSet<usize>,
    open_feedback: usize,
    own_feedback: Vec<Wire>,
    steps: usize,
    cone: Cone,
}

impl Atlas<'_> {
    pub fn cone(&self, goal: Goal, extent: Extent, budget: &Budget) -> Attempt<Cone> {
        let (own_cycle, reads) = match goal {
            Goal::Settles(cycle) => (Some(cycle), self.outside(cycle).collect()),
            Goal::Never(lit) => (None, vec![lit]),
        };
        let mut copier = Copier {
            atlas: self,
            extent,
            own_cycle,
            window: if let Extent::Window(depth) = extent { self.window(&reads, depth) } else { FxHashSet::default() },
            progress: FxHashMap::default(),
            entered_cycles: FxHashSet::default(),
            open_feedback: 0,
            own_feedback: Vec::new(),
            steps: 0,
            cone: Cone::raising(Circuit::default(), Lit::FALSE),
        };
        copier.cone.failure = match goal {
            Goal::Never(lit) => Failure::Raised(copier.copy(lit, budget)?),
            Goal::Settles(cycle) => {
                copier.copy(self.cycles[cycle].wires[0].lit(), budget)?;
                let outside = reads.iter().map(|&lit| copier.read(lit).wire().lit()).collect();
                Failure::Stuck { feedback: std::mem::take(&mut copier.own_feedback), outside }
            }
        };
        if !matches!(extent, Extent::Window(_)) {
            copier.copy_context(budget)?;
        }
        Ok(copier.cone)
    }

    fn window(&self, reads: &[Lit], depth: usize) -> FxHashSet<Wire> {
        let mut inside = FxHashSet::default();
        let mut level = if depth == 0 { Vec::new() } else { reads.to_vec() };
        for _ in 0..depth {
            for wire in std::mem::take(&mut level).into_iter().map(Lit::wire) {
                match self.cycle_of(wire) {
                    _ if !inside.insert(wire) => {}
                    Some(cycle) => {
                        inside.extend(&self.cycles[cycle].wires);
                        level.extend(self.outside(cycle));
                    }
                    None => level.extend(self.circuit.operands(wire)),
                }
            }
        }
        inside
    }
}

impl Copier<'_> {
    /// Adds the assumptions and, for a run, the logic behind each register.
    fn copy_context(&mut self, budget: &Budget) -> Attempt<()> {
        let whole = self.atlas.circuit;
        for &assumption in whole.assumptions() {
            let condition = self.copy(assumption, budget)?;
            self.cone.circuit.assume(condition);
        }
        let mut connected = 0;
        while let Some(&position) = self.cone.origins.registers.get(connected) {
            let next = self.copy(whole.registers()[position].next, budget)?;
            self.cone.circuit.set_next(self.cone.circuit.registers()[connected].wire, next);
            connected += 1;
        }
        if connected > 0 {
            self.cone.hints = self.atlas.shape().hints(&mut self.cone.circuit, &self.cone.origins.registers);
        }
        Ok(())
    }

    fn copy(&mut self, root: Lit, budget: &Budget) -> Attempt<Lit> {
        let mut visits = vec![Visit::Enter(root.wire())];
        while let Some(visit) = visits.pop() {
            self.steps += 1;
            budget.check_at(self.steps)?;
            match visit {
                Visit::Enter(wire) if self.progress.contains_key(&wire) => {}
                Visit::Enter(wire) => self.enter(wire, &mut visits),
                Visit::Leave(wire) => self.leave(wire),
            }
        }
        Ok(self.read(root))
    }

    fn enter(&mut self, wire: Wire, visits: &mut Vec<Visit>) {
        let enter = |operand: Lit| Visit::Enter(operand.wire());
        if let Some(source) = self.source(wire) {
            self.progress.insert(wire, Progress::Copied(source.lit()));
        } else if let Some(cycle) = self.atlas.cycle_of(wire).filter(|&cycle| self.entered_cycles.insert(cycle)) {
            // What the cycle reads goes first, so that its own gates end up side by side.
            visits.push(Visit::Enter(wire));
            visits.extend(self.atlas.outside(cycle).rev().map(enter));
            self.cone.origins.cycles.extend(Some(cycle).filter(|_| Some(cycle) != self.own_cycle));
        } else {
            self.progress.insert(wire, Progress::Open(None));
            visits.push(Visit::Leave(wire));
            visits.extend(self.atlas.circuit.operands(wire).iter().copied().rev().map(enter));
        }
    }

    /// Makes an input or a register for a wire at which the walk stops.
    fn source(&mut self, wire: Wire) -> Option<Wire> {
        let whole = self.atlas.circuit;
        match whole.gate(wire) {
            Gate::Register(position) if self.extent == Extent::Run => {
                self.cone.origins.registers.push(position as usize);
                Some(self.cone.circuit.add_register(whole.registers()[position as usize].initial))
            }
            Gate::And | Gate::Xor if self.is_inside(wire) => None,
            _ => {
                self.cone.origins.inputs.push(wire);
                Some(self.cone.circuit.add_input())
            }
        }
    }

    fn is_inside(&self, gate: Wire) -> bool {
        let is_trivial_or_own = match self.atlas.cycle_of(gate) {
            None => self.atlas.circuit.operands(gate).len() < 2,
            cycle => cycle == self.own_cycle,
        };
        is_trivial_or_own || !matches!(self.extent, Extent::Window(_)) || self.window.contains(&gate)
    }

    fn leave(&mut self, wire: Wire) {
        let whole = self.atlas.circuit;
        let value = match (whole.gate(wire), whole.operands(wire)) {
            (Gate::And, &[only]) => self.read(only),
            (Gate::And, &[left, right]) => {
                let (left, right) = (self.read(left), self.read(right));
                self.cone.circuit.and(left, right)
            }
            (Gate::And, operands) => {
                let operands: Vec<Lit> = operands.iter().map(|&operand| self.read(operand)).collect();
                self.cone.circuit.all(operands)
            }
            (_, operands) => operands.iter().fold(Lit::FALSE, |parity, &operand| {
                let operand = self.read(operand);
                self.cone.circuit.xor(parity, operand)
            }),
        };
        if let Some(Progress::Open(Some(feedback))) = self.progress.insert(wire, Progress::Copied(value)) {
            self.cone.circuit.define(feedback, value);
            self.open_feedback -= 1;
            if let Some(block) = self.cone.blocks.last_mut() {
                block.end = self.cone.circuit.wire_count();
            }
            if self.own_cycle.is_some() && self.atlas.cycle_of(wire) == self.own_cycle {
                self.own_feedback.push(feedback);
            }
        }
    }

    /// The copy of a literal that the walk has reached.
    fn read(&mut self, lit: Lit) -> Lit {
        let copy = match self.progress.entry(lit.wire()).or_insert(Progress::Open(None)) {
            Progress::Copied(copy) => *copy,
            Progress::Open(Some(feedback)) => feedback.lit(),
            Progress::Open(slot) => {
                let feedback = *slot.insert(self.cone.circuit.declare());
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
