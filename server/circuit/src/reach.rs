//! Which wires depend on which.

use crate::{Circuit, Cycle, Fanout, Gate, Wire};

/// How far back to look.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Lookback {
    Instant,
    /// Through the registers too.
    Run,
}

impl Circuit {
    /// For each wire, whether it is one of `roots` or they depend on it.
    pub fn wires_before(&self, roots: impl IntoIterator<Item = Wire>, lookback: Lookback) -> Vec<bool> {
        self.flood(roots.into_iter().collect(), |wire, pending| match self.gate(wire) {
            Gate::Register(position) if lookback == Lookback::Run => {
                pending.push(self.registers()[position as usize].next.wire())
            }
            _ => pending.extend(self.operands(wire).iter().map(|operand| operand.wire())),
        })
    }

    /// For each wire, whether it lies on one of the cycles or depends on one within an instant. No other can be ⊥.
    pub fn wires_behind(&self, cycles: &[Cycle]) -> Vec<bool> {
        if cycles.is_empty() {
            return vec![false; self.wire_count()];
        }
        let fanout = Fanout::new(self);
        let roots = cycles.iter().flat_map(|cycle| cycle.wires.first()).copied().collect();
        self.flood(roots, |wire, pending| pending.extend(fanout.readers(wire).iter().map(|reader| reader.wire())))
    }

    fn flood(&self, mut pending: Vec<Wire>, spread: impl Fn(Wire, &mut Vec<Wire>)) -> Vec<bool> {
        let mut is_reached = vec![false; self.wire_count()];
        while let Some(wire) = pending.pop() {
            if !std::mem::replace(&mut is_reached[wire.index()], true) {
                spread(wire, &mut pending);
            }
        }
        is_reached
    }
}
