//! Which wires depend on which.

use crate::{Circuit, Cycle, Fanout, Gate, Lit, Wire};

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
        self.walk_back(roots, |wire| self.sources(wire, lookback))
    }

    /// What a wire reads directly.
    pub fn sources(&self, wire: Wire, lookback: Lookback) -> &[Lit] {
        match self.gate(wire) {
            Gate::Register(position) if lookback == Lookback::Run => {
                std::slice::from_ref(&self.registers()[position as usize].next)
            }
            _ => self.operands(wire),
        }
    }

    /// For each wire, whether it is one of `roots` or is reached from them. `onwards` is asked once of each that is.
    ///
    /// It goes from the last wire to the first, since most read earlier ones and a search would jump about in memory.
    pub fn walk_back<'a>(
        &self,
        roots: impl IntoIterator<Item = Wire>,
        mut onwards: impl FnMut(Wire) -> &'a [Lit],
    ) -> Vec<bool> {
        let mut is_reached = vec![false; self.wire_count()];
        roots.into_iter().for_each(|root| is_reached[root.index()] = true);
        let mut passed = Vec::new();
        for index in (0..is_reached.len()).rev() {
            let mut next = is_reached[index].then_some(Wire(index as u32));
            while let Some(wire) = next {
                for source in onwards(wire).iter().map(|source| source.wire()) {
                    let was_reached = std::mem::replace(&mut is_reached[source.index()], true);
                    if source.index() > index && !was_reached {
                        passed.push(source);
                    }
                }
                next = passed.pop();
            }
        }
        is_reached
    }

    /// For each wire, whether it lies on one of the cycles or depends on one within an instant. No other can be ⊥.
    pub fn wires_behind(&self, cycles: &[Cycle]) -> Vec<bool> {
        if cycles.is_empty() {
            return vec![false; self.wire_count()];
        }
        let fanout = Fanout::new(self);
        let roots = cycles.iter().flat_map(|cycle| cycle.wires.first()).copied();
        self.walk_back(roots, |wire| fanout.readers(wire))
    }
}
