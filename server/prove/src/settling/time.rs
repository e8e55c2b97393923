//! How many gate delays a loop needs at worst (Riedel; Mendler and Fairtlough). Values spread from ⊥ a gate at a time, so
//! no false path counts.

use std::collections::VecDeque;

use causeway_circuit::{Circuit, Cycle, Fanout, Gate, Lit, Lookback, Simulator, Value, Wire};

use super::instants::{Instants, always_settle, last_instant, sample};
use super::slice::Slice;
use super::unroll::{Moment, stages};
use crate::budget::{Attempt, Stop};
use crate::{Budget, Cache, Witness};

#[derive(Clone, Debug, PartialEq, Eq)]
pub struct SettlingTime {
    pub delays: usize,
    /// Its last instant takes that long.
    pub witness: Witness,
}

/// The longest that `wires` take to settle in a reachable instant. Inputs and registers are known at time 0, a wire that
/// passes `is_gate` takes one unit, and the others take none.
///
/// `None` if the budget ends first, if the wires can fail to settle, or if the assumptions allow no instant.
pub fn settling_time(
    circuit: &Circuit,
    cycles: &[Cycle],
    wires: &[Wire],
    is_gate: &(dyn Fn(Wire) -> bool + Sync),
    cache: &Cache,
    budget: &Budget,
) -> Option<SettlingTime> {
    let slice = Slice::of_runs(circuit, wires.iter().copied(), budget).ok()?;
    let mut is_slow = vec![false; slice.circuit.wire_count()];
    for &(original, copy) in &slice.pairs {
        is_slow[copy.index()] = matches!(circuit.gate(original), Gate::And | Gate::Xor) && is_gate(original);
    }
    let watch = DelayCounter { slice: &slice, fanout: Fanout::new(&slice.circuit), wires: slice.wires(wires), is_slow };
    let always_settles = always_settle(circuit, cycles, |wire| slice.contains(wire), cache, budget);
    let mut instants = Instants::new(&slice, always_settles, cache, budget).ok()?;
    let worst = watch.worst_case(&mut instants, budget).ok()??;
    Some(SettlingTime { witness: slice.whole_run(circuit, &worst.witness), ..worst })
}

struct DelayCounter<'a> {
    slice: &'a Slice,
    fanout: Fanout,
    wires: Vec<Wire>,
    is_slow: Vec<bool>,
}

impl DelayCounter<'_> {
    fn worst_case(&self, instants: &mut Instants, budget: &Budget) -> Attempt<Option<SettlingTime>> {
        let circuit = &self.slice.circuit;
        let mut at_least = 0;
        sample(self.slice, budget, |instant| self.measure(instant).map(|delays| at_least = delays.max(at_least)))?;

        let is_read = circuit.wires_before(self.wires.iter().copied(), Lookback::Instant);
        let gates: Vec<Wire> =
            circuit.wires().filter(|wire| is_read[wire.index()] && self.is_slow[wire.index()]).collect();
        let connections = stages(circuit, |wire| is_read[wire.index()] && !self.is_slow[wire.index()]);
        let mut moment = Moment::first(circuit);
        let (mut worst, mut unrolled, mut is_late) = (None, 0, Lit::TRUE);
        loop {
            while unrolled < at_least {
                moment.settle(&mut instants.circuit, &connections, budget)?;
                is_late = !moment.all_settled(&mut instants.circuit, &self.wires);
                moment.step(&mut instants.circuit, &gates);
                unrolled += 1;
            }
            let Some(witness) = instants.find([is_late])? else { return Ok(worst) };
            let delays = self.measure(&last_instant(self.slice, &witness))?;
            (worst, at_least) = (Some(SettlingTime { delays, witness }), delays + 1);
        }
    }

    /// Visits the wires in the order of their arrival. An AND that ends at 0 waits only for its first 0.
    fn measure(&self, instant: &Simulator) -> Attempt<usize> {
        let circuit = &self.slice.circuit;
        let is_forced = |wire: Wire| circuit.gate(wire) == Gate::And && instant.value(wire.lit()) == Value::Zero;
        let mut awaited: Vec<usize> =
            circuit.wires().map(|wire| if is_forced(wire) { 1 } else { circuit.operands(wire).len() }).collect();
        let mut arrivals = vec![None; circuit.wire_count()];
        let mut queue: VecDeque<(Wire, usize)> =
            circuit.wires().filter(|wire| awaited[wire.index()] == 0).map(|wire| (wire, 0)).collect();
        while let Some((wire, time)) = queue.pop_front() {
            arrivals[wire.index()] = Some(time);
            for reader in self.fanout.readers(wire) {
                let (gate, seen) = (reader.wire(), instant.value(wire.lit()).negate_if(reader.is_negated()));
                if awaited[gate.index()] == 0 || is_forced(gate) && seen != Value::Zero {
                    continue;
                }
                awaited[gate.index()] -= 1;
                match (awaited[gate.index()], self.is_slow[gate.index()]) {
                    (0, true) => queue.push_back((gate, time + 1)),
                    (0, false) => queue.push_front((gate, time)),
                    _ => {}
                }
            }
        }
        self.wires.iter().try_fold(0, |latest, wire| Some(arrivals[wire.index()]?.max(latest))).ok_or(Stop::Rejected)
    }
}
