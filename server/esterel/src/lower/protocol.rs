//! Wires the accesses to each name of SCEst and SCL: in the order of the text within a thread, and between threads by
//! the protocol "initialise, update, read" (von Hanxleden et al.; for signals, Smyth et al.).

use std::collections::BTreeMap;

use causeway_circuit::{Check, CheckKind, Circuit, Design, Lit, Race, Role, SignalId, Wire};
use causeway_source::{Code, Diagnostic};
use rustc_hash::{FxHashMap, FxHashSet};

use super::writes::Write;
use crate::ast::BinaryOperator;
use crate::kernel::{Effect, Nature};

/// Of one name: its accesses times its writes.
const MAX_PAIRS: usize = 10_000_000;
/// Of one name. Past this, a read is taken to depend on every write that stands before it.
const MOST_PAIRS_TRACED: usize = 100_000;

/// What an incarnation is before any write of the instant.
#[derive(Clone, Copy)]
pub(super) struct Start {
    pub nature: Nature,
    pub value: Lit,
}

struct Protocol<'a> {
    design: &'a Design,
    circuit: Circuit,
    /// They are driven last, so that until then the circuit holds only the flow of control.
    drivers: Vec<(Wire, Lit)>,
    /// For a wire of a write, the copy through which other threads see it.
    crossings: FxHashMap<Lit, Wire>,
}

/// `starts` has an entry for each of the design's signals.
pub(super) fn connect(design: &mut Design, starts: &[Start], writes: &[Write]) -> Result<(), Box<Diagnostic>> {
    let mut accesses: Vec<(Vec<usize>, Vec<&Write>)> = vec![Default::default(); starts.len()];
    writes.iter().for_each(|write| accesses[design.sites[write.site].signal.0 as usize].1.push(write));
    for (position, site) in design.sites.iter().enumerate().filter(|(_, site)| site.role.is_reading()) {
        accesses[site.signal.0 as usize].0.push(position);
    }
    design.control.protocol.get_or_insert_default().turns =
        writes.iter().map(|write| (write.site, write.effect.turn())).collect();
    let circuit = std::mem::take(&mut design.circuit);
    let mut protocol = Protocol { design, circuit, drivers: Vec::new(), crossings: FxHashMap::default() };
    let mut races: BTreeMap<_, Vec<Race>> = BTreeMap::new();
    for (((readers, writes), &start), id) in accesses.iter().zip(starts).zip(0..) {
        let signal = design.signal(SignalId(id));
        let found = protocol.incarnation(SignalId(id), start, readers, writes)?;
        races.entry((signal.declaration, signal.instance)).or_default().extend(found);
    }
    let Protocol { mut circuit, drivers, crossings, .. } = protocol;
    drivers.into_iter().for_each(|(wire, value)| circuit.define(wire, value));
    for races in races.into_values().filter(|races| !races.is_empty()) {
        let violated = circuit.any(races.iter().map(|race| race.happens));
        design.claims.checks.push(Check { violated, kind: CheckKind::Races(races) });
    }
    design.circuit = circuit;
    design.control.protocol.get_or_insert_default().crossings = crossings.into_values().collect();
    Ok(())
}

impl Protocol<'_> {
    fn incarnation(
        &mut self,
        id: SignalId,
        start: Start,
        readers: &[usize],
        writes: &[&Write],
    ) -> Result<Vec<Race>, Box<Diagnostic>> {
        let (design, signal) = (self.design, self.design.signal(id));
        let mut sites: Vec<usize> = readers.iter().copied().chain(writes.iter().map(|write| write.site)).collect();
        sites.sort_unstable();
        let is_shared = sites.windows(2).any(|pair| design.are_concurrent(pair[0], pair[1]));
        let pairs = sites.len().saturating_mul(writes.len());
        let is_emitted_only = writes.iter().all(|write| write.effect == Effect::Emit);
        let settled: Vec<Lit> = writes.iter().map(|write| self.circuit.has_settled(write.done)).collect();
        let all_settled = self.circuit.all(settled);
        self.drivers.extend(signal.ready.map(|ready| (ready, all_settled)));
        if !is_shared && pairs > MOST_PAIRS_TRACED {
            self.in_one_thread(signal.wire, start, readers, writes);
            return Ok(Vec::new());
        }
        if (if is_emitted_only { readers.len().saturating_mul(writes.len()) } else { pairs }) > MAX_PAIRS {
            let message = format!("threads share `{}` in more than {MAX_PAIRS} pairs of accesses", signal.name);
            return Err(Box::new(Diagnostic::new(Code::LimitExceeded, signal.declaration, message)));
        }

        let last = self.value(start, writes.iter().map(|&write| (write, write.runs)).collect());
        self.drivers.push((signal.wire, last));
        for &reader in readers {
            let seen = match start.nature {
                Nature::Signal => self.signal_at(reader, start, writes),
                _ => self.variable_at(reader, start, writes, pairs <= MOST_PAIRS_TRACED),
            };
            self.drivers.push((design.sites[reader].wire, seen));
        }
        let rivals = if is_emitted_only { &[] } else { writes };
        Ok(writes.iter().flat_map(|write| self.among_writes(write, start.nature, rivals)).collect())
    }

    /// Each read sees the writes that stand before it, so one pass serves them all.
    fn in_one_thread(&mut self, wire: Wire, start: Start, readers: &[usize], writes: &[&Write]) {
        let (mut values, has_value) = (vec![self.value(start, Vec::new())], start.nature != Nature::Data);
        for write in writes {
            self.drivers.push((write.permit, Lit::TRUE));
            let value = values[values.len() - 1];
            values.push(if has_value { self.apply(value, write, write.runs, start.nature) } else { value });
        }
        for &reader in readers {
            let site = &self.design.sites[reader];
            let value = values[writes.partition_point(|write| write.site < reader)];
            self.drivers.push((
                site.wire,
                if site.role == Role::Read && start.nature == Nature::Signal { Lit::TRUE } else { value },
            ));
        }
        self.drivers.push((wire, values[writes.len()]));
    }

    /// As in Esterel, a test is answered by the first emission that stands.
    fn signal_at(&mut self, reader: usize, start: Start, writes: &[&Write]) -> Lit {
        let design = self.design;
        let seen = writes.iter().copied().filter(|write| !design.standing(reader, write.site).is_later);
        if design.sites[reader].role == Role::Read {
            return self.all_over(reader, seen.filter(|write| write.effect != Effect::Unemit));
        }
        let seen = seen.map(|write| (write, self.seen_from(reader, write, write.runs))).collect();
        self.value(start, seen)
    }

    /// A Boolean variable gives its value, and any other gives 1, once every concurrent write is over.
    fn variable_at(&mut self, reader: usize, start: Start, writes: &[&Write], is_traced: bool) -> Lit {
        let design = self.design;
        let is_concurrent = |write: &&Write| design.are_concurrent(reader, write.site);
        let ready = self.all_over(reader, writes.iter().copied().filter(is_concurrent));
        if start.nature == Nature::Data {
            return ready;
        }
        let earlier = is_traced.then(|| self.control_before(reader, writes));
        let comes_before = |write: &&Write| match &earlier {
            Some(wires) => self.circuit.operands(write.done.wire()).iter().any(|go| wires.contains(&go.wire())),
            None => write.site < reader,
        };
        let seen = writes.iter().copied().filter(|write| is_concurrent(write) || comes_before(write));
        let value = self.value(start, seen.map(|write| (write, write.runs)).collect());
        self.circuit.xor(value, !ready)
    }

    /// The wires through which control can come to a site in an instant, as far back as the first of these writes.
    fn control_before(&self, site: usize, writes: &[&Write]) -> FxHashSet<Wire> {
        let (mut pending, mut found) = (vec![self.design.sites[site].reached.wire()], FxHashSet::default());
        let is_wanted = |wire: Wire| writes.first().is_some_and(|first| wire > first.permit);
        while let Some(wire) = pending.pop() {
            if is_wanted(wire) && found.insert(wire) {
                pending.extend(self.circuit.operands(wire).iter().map(|operand| operand.wire()));
            }
        }
        found
    }

    /// Makes a write wait for the concurrent ones that go first, and returns its races with those before it in the text.
    fn among_writes(&mut self, write: &Write, nature: Nature, writes: &[&Write]) -> Vec<Race> {
        let design = self.design;
        let rivals = writes.iter().copied().filter(|other| design.are_concurrent(write.site, other.site));
        let permit =
            self.all_over(write.site, writes.iter().copied().filter(|other| design.waits_for(write.site, other.site)));
        self.drivers.push((write.permit, permit));
        let peers =
            rivals.filter(|other| other.site < write.site && design.turn(other.site) == design.turn(write.site));
        let race = |other: &Write| {
            let differ = match (&write.effect, nature) {
                (Effect::Initialise(_), Nature::Flag) => self.circuit.xor(write.value, other.value),
                (effect, _) => Lit::constant(!effect.commutes_with(&other.effect)),
            };
            let is_same = nature == Nature::Flag && write.value == other.value && write.effect == other.effect;
            let happens = self.circuit.all([write.runs, other.runs, differ]);
            (happens != Lit::FALSE && !is_same).then_some(Race { happens, sites: [other.site, write.site] })
        };
        peers.filter_map(race).collect()
    }

    /// 1 once each of these writes is done or ruled out.
    fn all_over<'a>(&mut self, site: usize, writes: impl Iterator<Item = &'a Write>) -> Lit {
        let done: Vec<Lit> = writes.map(|write| self.seen_from(site, write, write.done)).collect();
        let settled: Vec<Lit> = done.into_iter().map(|done| self.circuit.has_settled(done)).collect();
        self.circuit.all(settled)
    }

    fn seen_from(&mut self, site: usize, write: &Write, wire: Lit) -> Lit {
        if !self.design.are_concurrent(site, write.site) {
            return wire;
        }
        self.crossings.entry(wire).or_insert_with(|| self.circuit.buffer(wire)).lit()
    }

    /// The presence or the Boolean value that these writes leave, each with the wire that says that it runs.
    ///
    /// The last initialisation counts, and then each update that no initialisation follows in its own thread.
    fn value(&mut self, start: Start, writes: Vec<(&Write, Lit)>) -> Lit {
        let resets = |write: &Write| match start.nature {
            Nature::Signal => write.effect == Effect::Unemit,
            _ => matches!(write.effect, Effect::Initialise(_)),
        };
        if start.nature == Nature::Data {
            return Lit::TRUE;
        }
        let (initialisations, updates): (Vec<_>, Vec<_>) = writes.into_iter().partition(|(write, _)| resets(write));
        let mut value = start.value;
        for &(write, runs) in &initialisations {
            value = self.apply(value, write, runs, start.nature);
        }
        for (update, runs) in updates {
            let follows =
                |other: &Write| other.site > update.site && !self.design.are_concurrent(other.site, update.site);
            let undoing = initialisations.iter().filter(|(other, _)| follows(other));
            let stands = self.circuit.all(undoing.map(|(_, runs)| !*runs).chain([runs]));
            value = self.apply(value, update, stands, start.nature);
        }
        value
    }

    fn apply(&mut self, value: Lit, write: &Write, runs: Lit, nature: Nature) -> Lit {
        let circuit = &mut self.circuit;
        let (sets, clears) = (circuit.and(runs, write.value), circuit.and(runs, !write.value));
        match (&write.effect, nature) {
            (Effect::Unemit, _) => circuit.and(value, !runs),
            (_, Nature::Signal) | (Effect::Update(BinaryOperator::BitOr), _) => circuit.or(value, sets),
            (Effect::Update(BinaryOperator::BitAnd), _) => circuit.and(value, !clears),
            (Effect::Update(_), _) => circuit.xor(value, sets),
            _ => {
                let kept = circuit.and(value, !runs);
                circuit.or(kept, sets)
            }
        }
    }
}
