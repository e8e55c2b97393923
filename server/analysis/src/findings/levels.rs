//! Says when a fault happens in a circuit: in which cycle, and at which values of the inputs and the free registers.

use causeway_circuit::{Gate, Lookback, Port, SignalId, Value, Vector, Wire};
use causeway_source::{list, quoted};

use super::run::Run;

/// How many wires may be simulated to find inputs that are not needed after all.
const TRIMMING_WORK: usize = 100_000;
const MOST_LEVELS: usize = 8;
const MOST_NAMES: usize = 3;
/// A vector is given bit by bit if fewer than one in so many of its bits matter.
const SPARSEST_WORD: usize = 8;

impl Run<'_> {
    /// Such as "in cycle 2 when `set` = 1". With the state, these inputs are enough to give `needed` their values.
    pub(super) fn levels_that_decide(&mut self, needed: &[Wire]) -> String {
        let judged = self.judged;
        let grounds = self.grounds(needed.to_vec(), |wire| matches!(judged.circuit.gate(wire), Gate::Input(_)));
        self.work += judged.circuit.wire_count();
        let mut ports: Vec<&Port> =
            judged.design.inputs.iter().filter(|port| grounds.binary_search(&port.wire).is_ok()).collect();
        let mut is_given = vec![false; judged.circuit.inputs().len()];
        grounds.iter().for_each(|&input| is_given[judged.position(input)] = true);
        for port in ports.iter().rev().take(TRIMMING_WORK / judged.circuit.wire_count()) {
            is_given[judged.position(port.wire)] = false;
            is_given[judged.position(port.wire)] = !self.would_settle(needed, &is_given);
        }
        ports.retain(|port| is_given[judged.position(port.wire)]);

        self.levels(&ports)
    }

    /// The same, with every input that `wires` read.
    pub(crate) fn all_levels(&self, wires: &[Wire]) -> String {
        let matters = self.judged.circuit.wires_before(wires.iter().copied(), Lookback::Instant);
        self.levels(&self.judged.design.inputs.iter().filter(|port| matters[port.wire.index()]).collect::<Vec<_>>())
    }

    fn levels(&self, ports: &[&Port]) -> String {
        let judged = self.judged;
        let cycle = (!judged.circuit.registers().is_empty()).then(|| format!("in cycle {}", self.instants()));
        let levels = self.words(ports.iter().map(|port| (port.signal, self.value(port.wire.lit()))).collect());
        let levels = (!ports.is_empty()).then(|| format!("when {}", list(levels, MOST_LEVELS)));
        let clauses: Vec<String> = cycle.into_iter().chain(levels).collect();
        if clauses.is_empty() { "for any inputs".to_owned() } else { clauses.join(" ") }
    }

    /// Where the run starts the registers that have no initial value and that `needed` depend on.
    pub(super) fn loose_start(&self, needed: &[Wire]) -> Option<String> {
        let (circuit, design) = (&self.judged.circuit, self.judged.design);
        let registers = circuit.registers().iter().zip(&self.witness.initial_state);
        let mut loose: Vec<_> = registers.filter(|(register, _)| register.initial.is_none()).collect();
        let matters = circuit.wires_before(needed.iter().copied().filter(|_| !loose.is_empty()), Lookback::Run);
        loose.retain(|(register, _)| matters[register.wire.index()]);
        let named = design.signals.iter().zip(0..).filter_map(|(signal, id)| {
            let position = loose.binary_search_by_key(&signal.wire, |(register, _)| register.wire).ok()?;
            Some((SignalId(id), (*loose[position].1).into()))
        });
        let levels = list(self.words(named.collect()), MOST_LEVELS);
        (!levels.is_empty())
            .then(|| format!("the run starts with {levels}: no initial value and no reset rules that out"))
    }

    /// The bits of a vector are said together, as `12'hA5C`, or as `4'b1?0?` if some do not matter.
    pub(crate) fn words(&self, bits: Vec<(SignalId, Value)>) -> impl Iterator<Item = String> {
        let design = self.judged.design;
        let start = |bit: SignalId| design.vector_of(bit).map_or(bit, |vector| vector.first);
        let mut words = Vec::new();
        for group in bits.chunk_by(|left, right| start(left.0) == start(right.0)) {
            let is_worth_it = |vector: &&Vector| {
                vector.named_values.is_some() || group.len() > 1 && group.len() * SPARSEST_WORD >= vector.width
            };
            let Some(vector) = design.vector_of(group[0].0).filter(is_worth_it) else {
                words.extend(group.iter().map(|&(bit, value)| self.level(bit, value)));
                continue;
            };
            let mut values = vec![None; vector.width];
            group.iter().for_each(|(bit, value)| values[(bit.0 - vector.first.0) as usize] = value.settled());
            words.push(format!("{} = {}", quoted(&design.vector_name(vector)), word(vector, &values)));
        }
        words.into_iter()
    }

    fn level(&self, signal: SignalId, value: Value) -> String {
        format!("{} = {value}", quoted(&self.judged.design.full_name(signal)))
    }
}

/// By its names, if it is an enumeration and a few fit.
fn word(vector: &Vector, bits: &[Option<bool>]) -> String {
    match &vector.names_for(bits)[..] {
        names if names.is_empty() || names.len() > MOST_NAMES => literal(bits),
        names => names.join(" or "),
    }
}

/// From the least significant bit on.
fn literal(bits: &[Option<bool>]) -> String {
    let (base, size) = if bits.len() > 4 && !bits.contains(&None) { ('h', 4) } else { ('b', 1) };
    let digit = |bits: &[Option<bool>]| {
        let value = bits.iter().rev().try_fold(0, |value, &bit| Some(value * 2 + u32::from(bit?)));
        value.and_then(|value| char::from_digit(value, 16)).map_or('?', |digit| digit.to_ascii_uppercase())
    };
    format!("{}'{base}{}", bits.len(), bits.chunks(size).rev().map(digit).collect::<String>())
}
