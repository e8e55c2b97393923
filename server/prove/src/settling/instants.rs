//! Finds reachable instants of a slice: some at random, and one of a given kind with the prover.

use causeway_circuit::{Circuit, Cycle, Lit, Simulator, Value, Wire};
use rand::rngs::SmallRng;
use rand::{Rng, SeedableRng};

use super::slice::Slice;
use super::unroll::{Moment, stages};
use crate::budget::{Attempt, Budget, Stop};
use crate::{Cache, Goal, Outcome, Prover, Witness};

/// Roughly how many gates the random runs evaluate.
const SAMPLING_WORK: usize = 400_000;
const RUN_LENGTH: usize = 16;
/// The chance that an input is 1. Wide gates and assumptions seldom let even odds through.
const DENSITIES: [f64; 5] = [0.0, 0.5, 0.1, 0.9, 0.5];

/// Shows `visit` some reachable instants, always the same ones.
pub fn sample(slice: &Slice, budget: &Budget, mut visit: impl FnMut(&Simulator) -> Attempt<()>) -> Attempt<()> {
    let (circuit, mut random) = (&slice.circuit, SmallRng::seed_from_u64(0));
    let mut simulator = Simulator::new(circuit);
    let mut has_failed = false;
    for step in 0..(SAMPLING_WORK / circuit.wire_count()).clamp(4, 16 * RUN_LENGTH) {
        budget.check()?;
        if has_failed || step % RUN_LENGTH == 0 {
            let start = circuit.registers().iter().map(|register| register.initial.unwrap_or_else(|| random.random()));
            simulator.set_state(start.map(Value::from));
        }
        let density = DENSITIES[step % DENSITIES.len()];
        simulator.react(&circuit.inputs().iter().map(|_| random.random_bool(density)).collect::<Vec<bool>>());
        if slice.assumptions.iter().all(|&assumption| simulator.value(assumption) != Value::Zero) {
            visit(&simulator)?;
            has_failed = simulator.values().contains(&Value::Bottom);
            simulator.clock();
        }
    }
    Ok(())
}

/// Whether it is proved that those of a circuit's cycles that pass `keep` never fail.
pub fn always_settle(
    circuit: &Circuit,
    cycles: &[Cycle],
    keep: impl Fn(Wire) -> bool,
    cache: &Cache,
    budget: &Budget,
) -> bool {
    let kept = (0..cycles.len()).filter(|&index| cycles[index].wires.first().is_some_and(|&wire| keep(wire)));
    let goals: Vec<Goal> = kept.map(Goal::Settles).collect();
    let outcomes = Prover::new(circuit, cycles, cache).decide(&goals, budget, &|_, _| {});
    outcomes.iter().all(|outcome| matches!(outcome, Outcome::Holds(_)))
}

/// An extension of a slice in which conditions on an instant can be built that are never ⊥.
pub struct Instants<'a> {
    pub circuit: Circuit,
    slice: &'a Slice,
    /// `None` if the slice always settles, so that its own wires will do.
    fixpoint: Option<Moment>,
    /// 1 unless an earlier instant has failed.
    is_alive: Lit,
    cache: &'a Cache,
    budget: &'a Budget,
}

impl<'a> Instants<'a> {
    pub fn new(slice: &'a Slice, always_settles: bool, cache: &'a Cache, budget: &'a Budget) -> Attempt<Instants<'a>> {
        let (mut circuit, mut fixpoint, mut is_alive) = (slice.circuit.clone(), None, Lit::TRUE);
        if !always_settles {
            let moment = fixpoint.insert(Moment::first(&circuit));
            moment.settle(&mut circuit, &stages(&slice.circuit, |_| true), budget)?;
            for register in slice.circuit.registers() {
                circuit.set_next(register.wire, moment.rails(register.next).one);
            }
            if !circuit.registers().is_empty() {
                let looping: Vec<Wire> = slice.cycles.iter().flat_map(|cycle| &cycle.wires).copied().collect();
                let settles = moment.all_settled(&mut circuit, &looping);
                is_alive = circuit.add_register(Some(true)).lit();
                let next = circuit.and(is_alive, settles);
                circuit.set_next(is_alive.wire(), next);
            }
        }
        let mut instants = Instants { circuit, slice, fixpoint, is_alive, cache, budget };
        for &assumption in &slice.assumptions {
            instants.circuit.assume(!instants.is_one(!assumption));
        }
        Ok(instants)
    }

    pub fn is_one(&self, lit: Lit) -> Lit {
        self.fixpoint.as_ref().map_or(lit, |moment| moment.rails(lit).one)
    }

    pub fn all_settled(&mut self, wires: &[Wire]) -> Lit {
        self.fixpoint.as_ref().map_or(Lit::TRUE, |moment| moment.all_settled(&mut self.circuit, wires))
    }

    /// A shortest run that ends in an instant with all these conditions, or `None` if it is proved that there is none.
    pub fn find(&mut self, conditions: impl IntoIterator<Item = Lit>) -> Attempt<Option<Witness>> {
        self.budget.check()?;
        let goal = Goal::Never(self.circuit.all(conditions.into_iter().chain([self.is_alive])));
        match Prover::new(&self.circuit, &self.slice.cycles, self.cache).decide(&[goal], self.budget, &|_, _| {}).pop()
        {
            Some(Outcome::Holds(_)) => Ok(None),
            Some(Outcome::Fails(run)) => Ok(Some(run)),
            _ => Err(Stop::Exhausted),
        }
    }
}

/// The slice in the last instant of a run.
pub fn last_instant<'a>(slice: &'a Slice, run: &Witness) -> Simulator<'a> {
    let mut simulator = Simulator::new(&slice.circuit);
    simulator.set_state(run.initial_state.iter().map(|&value| value.into()));
    for inputs in &run.inputs {
        simulator.react(inputs);
        simulator.clock();
    }
    simulator
}
