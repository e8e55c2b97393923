//! Shrinks a set of facts to a minimal one under which a loop settles.
//!
//! The simulation has a fourth value, "settled, but either way", for the frontier wires that the facts leave open. It
//! ranks above ⊥ and below 0 and 1, and the gates are monotone: a fact that is needed stays needed as others go.

use causeway_circuit::{Fanout, Gate, Lit, Wire};

use super::slice::Slice;
use crate::budget::{Attempt, Budget, Stop};

#[derive(Clone, Copy, PartialEq, Eq)]
enum Level {
    Bottom,
    Either,
    Known(bool),
}

pub struct Shrinker<'a> {
    region: &'a Slice,
    fanout: Fanout,
    wires: Vec<Wire>,
    facts: &'a [Vec<Lit>],
}

impl<'a> Shrinker<'a> {
    /// `region` is the logic behind the frontier. `wires` and `facts` are the whole circuit's.
    pub fn new(region: &'a Slice, wires: &[Wire], facts: &'a [Vec<Lit>]) -> Shrinker<'a> {
        Shrinker { region, fanout: Fanout::new(&region.circuit), wires: region.wires(wires), facts }
    }

    /// As if it tried to drop each fact in turn, but a stretch of needless ones goes in a few ever longer strides.
    pub fn shrink(&self, mut cube: Vec<usize>, budget: &Budget) -> Attempt<Vec<usize>> {
        if !self.settles(cube.iter()) {
            return Err(Stop::Rejected);
        }
        let (mut needed, mut stride) = (0, 1);
        while needed < cube.len() {
            budget.check()?;
            let end = cube.len().min(needed + stride);
            if self.settles(cube[..needed].iter().chain(&cube[end..])) {
                cube.drain(needed..end);
                stride *= 2;
            } else if stride > 1 {
                stride /= 2;
            } else {
                needed += 1;
            }
        }
        Ok(cube)
    }

    fn settles<'b>(&self, cube: impl Iterator<Item = &'b usize>) -> bool {
        let circuit = &self.region.circuit;
        let mut levels = vec![Level::Bottom; circuit.wire_count()];
        circuit.inputs().iter().for_each(|input| levels[input.index()] = Level::Either);
        for lit in cube.flat_map(|&fact| &self.facts[fact]).map(|&lit| self.region.lit(lit)) {
            levels[lit.wire().index()] = Level::Known(!lit.is_negated());
        }
        let mut is_pending = vec![true; circuit.wire_count()];
        let mut pending: std::collections::VecDeque<Wire> = circuit.wires().collect();
        while let Some(wire) = pending.pop_front() {
            is_pending[wire.index()] = false;
            let level = self.evaluate(wire, &levels);
            if std::mem::replace(&mut levels[wire.index()], level) != level {
                let readers = self.fanout.readers(wire).iter().map(|reader| reader.wire());
                pending.extend(readers.filter(|reader| !std::mem::replace(&mut is_pending[reader.index()], true)));
            }
        }
        self.wires.iter().all(|wire| levels[wire.index()] != Level::Bottom)
    }

    fn evaluate(&self, wire: Wire, levels: &[Level]) -> Level {
        let circuit = &self.region.circuit;
        let operands = circuit.operands(wire).iter().map(|operand| match levels[operand.wire().index()] {
            Level::Known(value) => Level::Known(value != operand.is_negated()),
            open => open,
        });
        let has = |level: Level| operands.clone().any(|operand| operand == level);
        match circuit.gate(wire) {
            Gate::Input(_) | Gate::Register(_) => levels[wire.index()],
            Gate::And if has(Level::Known(false)) => Level::Known(false),
            _ if has(Level::Bottom) => Level::Bottom,
            _ if has(Level::Either) => Level::Either,
            Gate::And => Level::Known(true),
            Gate::Xor => Level::Known(operands.filter(|&operand| operand == Level::Known(true)).count() % 2 == 1),
        }
    }
}
