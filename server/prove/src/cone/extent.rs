//! How much of the circuit goes into a cone.
//!
//! A *window* stops some way in front of the goal and leaves the wires there free. A failure of the whole circuit is
//! one of the window too: give each wire that was cut off its value, or any value if it is ⊥, and by monotonicity all
//! that had settled stays as it was. That could turn an assumption from ⊥ to 0, so a window has no assumptions.

use causeway_circuit::{Lit, Lookback};

use super::copy::Copier;
use super::table::WireTable;
use super::{CircuitIndex, Cone, Failure};
use crate::Goal;
use crate::budget::{Attempt, Budget};

const FEWEST_WIRES_IN_ORDER: usize = 500;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Extent {
    /// This many levels of gates in front of the goal. A cycle counts as one gate.
    Window(usize),
    /// All that the goal and the assumptions read within an instant. Registers become inputs.
    Instant,
    /// The cone of influence, through the registers.
    Run,
    /// The logic behind the registers, without assumptions and with each cycle cut open where it was closed. Every run
    /// of any cone is part of one of its runs, whatever fails elsewhere.
    OpenRun,
}

impl CircuitIndex<'_> {
    pub fn cone(&self, goal: Goal, extent: Extent, budget: &Budget) -> Attempt<Cone> {
        let (own_cycle, reads) = (if let Goal::Settles(cycle) = goal { Some(cycle) } else { None }, self.reads(goal));
        let window = if let Extent::Window(depth) = extent { self.window(&reads, depth) } else { WireTable::default() };
        let mut copier = Copier::new(self, extent, own_cycle, window);
        if matches!(extent, Extent::Instant | Extent::Run) {
            let lookback = if extent == Extent::Run { Lookback::Run } else { Lookback::Instant };
            if self.is_best_copied_in_order(&reads, lookback) {
                copier
                    .copy_in_order(&self.circuit.wires_before(reads.iter().map(|lit| lit.wire()), lookback), budget)?;
            }
        }
        copier.cone.failure = self.copy_goal(&mut copier, goal, budget)?;
        if !matches!(extent, Extent::Window(_)) {
            self.copy_assumptions(&mut copier, budget)?;
        }
        copier.finish(budget)
    }

    /// One cone with the [`Extent::Instant`] of each goal, and their failures in it. Its own is never raised.
    pub fn instant_of_all(&self, goals: &[Goal], budget: &Budget) -> Attempt<(Cone, Vec<Failure>)> {
        let mut copier = Copier::new(self, Extent::Instant, None, WireTable::default());
        let failures = goals.iter().map(|&goal| self.copy_goal(&mut copier, goal, budget)).collect::<Attempt<_>>()?;
        self.copy_assumptions(&mut copier, budget)?;
        Ok((copier.finish(budget)?, failures))
    }

    fn reads(&self, goal: Goal) -> Vec<Lit> {
        match goal {
            Goal::Settles(cycle) => self.outside(cycle).collect(),
            Goal::Never(lit) => vec![lit],
        }
    }

    fn copy_goal(&self, copier: &mut Copier, goal: Goal, budget: &Budget) -> Attempt<Failure> {
        Ok(match goal {
            Goal::Never(lit) => Failure::Raised(copier.copy(lit, budget)?),
            Goal::Settles(cycle) => {
                copier.copy(self.cycles[cycle].wires[0].lit(), budget)?;
                let outside = self.outside(cycle).map(|lit| copier.read(lit).wire().lit()).collect();
                Failure::Stuck { feedback: copier.feedback.get(&cycle).cloned().unwrap_or_default(), outside }
            }
        })
    }

    fn copy_assumptions(&self, copier: &mut Copier, budget: &Budget) -> Attempt<()> {
        for &assumption in self.circuit.assumptions() {
            let condition = copier.copy(assumption, budget)?;
            copier.cone.circuit.assume(condition);
        }
        Ok(())
    }

    /// A cone of all the registers, which fails if one of its hints is broken.
    pub fn state_cone(&self, budget: &Budget) -> Attempt<Cone> {
        let mut copier = Copier::new(self, Extent::OpenRun, None, WireTable::default());
        for register in self.circuit.registers() {
            copier.copy(register.wire.lit(), budget)?;
        }
        let mut cone = copier.finish(budget)?;
        cone.failure = Failure::Raised(!cone.circuit.all(cone.hints.iter().copied()));
        Ok(cone)
    }

    /// A pass over all the wires is quicker than a walk from the goal, if that would visit a good share of them.
    fn is_best_copied_in_order(&self, reads: &[Lit], lookback: Lookback) -> bool {
        if !self.is_nearly_sorted() {
            return false;
        }
        let many = FEWEST_WIRES_IN_ORDER.max(self.circuit.wire_count() / 32);
        let (mut found, mut is_seen, mut count) = (reads.to_vec(), WireTable::default(), 0);
        while let Some(wire) = found.pop().map(Lit::wire).filter(|_| count < many) {
            if !is_seen.replace(wire, true) {
                found.extend(self.circuit.sources(wire, lookback));
                count += 1;
            }
        }
        count == many
    }

    fn window(&self, reads: &[Lit], depth: usize) -> WireTable<bool> {
        let mut inside = WireTable::default();
        let mut level = if depth == 0 { Vec::new() } else { reads.to_vec() };
        for _ in 0..depth {
            for wire in std::mem::take(&mut level).into_iter().map(Lit::wire) {
                match self.cycle_of(wire) {
                    _ if inside.replace(wire, true) => {}
                    Some(cycle) => {
                        self.cycles[cycle].wires.iter().for_each(|&member| _ = inside.replace(member, true));
                        level.extend(self.outside(cycle));
                    }
                    None => level.extend(self.circuit.operands(wire)),
                }
            }
        }
        inside
    }
}
