//! Says when a fault happens in a circuit: in which cycle, and at which values of the inputs and the free registers.

use causeway_circuit::{Gate, Lookback, Port, SignalId, Value, Wire};

use super::phrases::{list, quoted};
use super::run::Run;

/// How many wires may be simulated to find inputs that are not needed after all.
const TRIMMING_WORK: usize = 100_000;
const MOST_LEVELS: usize = 8;

impl Run<'_> {
    /// Such as "in cycle 2 when `set` = 1". With the state, these inputs are enough to give `needed` their values.
    pub(super) fn levels_that_decide(&mut self, needed: &[Wire]) -> String {
        let scene = self.scene;
        let grounds = self.grounds(needed.to_vec(), |wire| matches!(scene.circuit.gate(wire), Gate::Input(_)));
        self.work += scene.circuit.wire_count();
        let mut ports: Vec<&Port> =
            scene.design.inputs.iter().filter(|port| grounds.binary_search(&port.wire).is_ok()).collect();
        let mut is_given = vec![false; scene.circuit.inputs().len()];
        grounds.iter().for_each(|&input| is_given[scene.position(input)] = true);
        for port in ports.iter().rev().take(TRIMMING_WORK / scene.circuit.wire_count()) {
            is_given[scene.position(port.wire)] = false;
            is_given[scene.position(port.wire)] = !self.would_settle(needed, &is_given);
        }
        ports.retain(|port| is_given[scene.position(port.wire)]);

        self.levels(&ports)
    }

    /// The same, with every input that `wires` read.
    pub(crate) fn all_levels(&self, wires: &[Wire]) -> String {
        let matters = self.scene.circuit.wires_before(wires.iter().copied(), Lookback::Instant);
        self.levels(&self.scene.design.inputs.iter().filter(|port| matters[port.wire.index()]).collect::<Vec<_>>())
    }

    fn levels(&self, ports: &[&Port]) -> String {
        let scene = self.scene;
        let cycle = (!scene.circuit.registers().is_empty()).then(|| format!("in cycle {}", self.instants()));
        let levels = ports.iter().map(|port| self.level(port.signal, self.value(port.wire.lit())));
        let levels = (!ports.is_empty()).then(|| format!("when {}", list(levels, MOST_LEVELS)));
        let clauses: Vec<String> = cycle.into_iter().chain(levels).collect();
        if clauses.is_empty() { "for any inputs".to_owned() } else { clauses.join(" ") }
    }

    /// Where the run starts the registers that have no initial value and that `needed` depend on.
    pub(super) fn loose_start(&self, needed: &[Wire]) -> Option<String> {
        let (circuit, design) = (&self.scene.circuit, self.scene.design);
        let registers = circuit.registers().iter().zip(&self.witness.initial_state);
        let mut loose: Vec<_> = registers.filter(|(register, _)| register.initial.is_none()).collect();
        let matters = circuit.wires_before(needed.iter().copied().filter(|_| !loose.is_empty()), Lookback::Run);
        loose.retain(|(register, _)| matters[register.wire.index()]);
        let named = design.signals.iter().zip(0..).filter_map(|(signal, id)| {
            let position = loose.binary_search_by_key(&signal.wire, |(register, _)| register.wire).ok()?;
            Some(self.level(SignalId(id), (*loose[position].1).into()))
        });
        let levels = list(named, MOST_LEVELS);
        (!levels.is_empty())
            .then(|| format!("the run starts with {levels}: no initial value and no reset rules that out"))
    }

    fn level(&self, signal: SignalId, value: Value) -> String {
        format!("{} = {value}", quoted(&self.scene.design.full_name(signal)))
    }
}
