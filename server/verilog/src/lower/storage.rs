//! Flip-flops and their clocks, latches, and memories.

use std::collections::BTreeMap;

use causeway_circuit::{Gate, InstanceId, Lit, Port, Signal, SignalId, SignalKind, Vector, Wire};
use causeway_source::Span;
use compact_str::{CompactString, format_compact};

use super::arithmetic::choose;
use super::simulation::WithMemory;
use super::{Frame, Lowering};
use crate::json::{Bit, Cell};

pub(super) struct FlipFlop {
    register: Wire,
    /// It updates when this rises.
    clock: Lit,
    updated: Lit,
    held: Lit,
}

impl<'a> Lowering<'a> {
    /// An asynchronous input acts at once on the output, and also on what is stored.
    pub(super) fn storage(&mut self, frame: &mut Frame<'a>, cell: &Cell) -> Vec<Lit> {
        let mut outputs = Vec::new();
        for (position, &bit) in cell.bits("Q").iter().enumerate() {
            let mut pin = |port: &str| {
                let bits = cell.bits(port);
                let value = self.read(frame, *bits.get(position).or(bits.first())?);
                Some(value.negate_if(cell.parameters.bit(&format!("{port}_POLARITY"), 0) == Some(false)))
            };
            let (data, clock, enable) = (pin("D").unwrap_or(Lit::FALSE), pin("CLK"), pin("EN"));
            // A later one wins.
            let mut overrides = vec![(enable, Some(data)), (pin("ALOAD"), pin("AD")), (pin("SET"), Some(Lit::TRUE))];
            overrides.push((pin("CLR"), Some(Lit::FALSE)));
            overrides.push((pin("ARST"), cell.parameters.bit("ARST_VALUE", position).map(Lit::constant)));
            let circuit = &mut self.design.circuit;
            let register = circuit.add_register(frame.initial.get(&bit).copied());
            let [held, updated] = [register.lit(), data].map(|start| {
                let given = overrides.iter().filter_map(|&(condition, value)| condition.zip(value));
                given.fold(start, |otherwise, (condition, value)| choose(circuit, condition, value, otherwise))
            });
            circuit.set_next(register, if clock.is_some() { updated } else { held });
            match clock {
                Some(clock) => self.flip_flops.push(FlipFlop { register, clock, updated, held }),
                None => self.note_latch(frame, cell, bit),
            }
            outputs.push(held);
        }
        outputs
    }

    fn note_latch(&mut self, frame: &Frame, cell: &Cell, bit: Bit) {
        let is_meant = self
            .lines(&cell.attributes)
            .is_some_and(|lines| frame.module.meant_latches.iter().any(|&keyword| lines.contains(keyword)));
        if let Some(&net) = frame.nets.get(&bit) {
            self.nets[net].is_inferred_latch = !is_meant && self.nets[net].signal.is_some();
        }
    }

    /// Unless one edge of one input drives them all, each clock gets an input that says whether it ticks.
    pub(super) fn separate_clocks(&mut self) {
        let mut domains: BTreeMap<Lit, Vec<FlipFlop>> = BTreeMap::new();
        for flip_flop in std::mem::take(&mut self.flip_flops) {
            domains.entry(self.source_of(flip_flop.clock).0).or_default().push(flip_flop);
        }
        let is_input = |clock: &Lit| matches!(self.design.circuit.gate(clock.wire()), Gate::Input(_));
        if domains.len() <= 1 && domains.keys().all(is_input) {
            return;
        }
        let mut names = Vec::new();
        for (number, flip_flops) in domains.values().enumerate() {
            let (clock, span) = match flip_flops.first().and_then(|first| self.source_of(first.clock).1) {
                Some((signal, is_falling)) => {
                    let edge = if is_falling { "negedge" } else { "posedge" };
                    (format!("{edge}:{}", self.design.full_name(signal)), self.design.signal(signal).declaration)
                }
                None => (format!("edge:{}", number + 1), self.design.span),
            };
            let ticks = self.named_input(clock.as_str().into(), span, InstanceId(0));
            names.push(format!("`{clock}`"));
            for flip_flop in flip_flops {
                let next = choose(&mut self.design.circuit, ticks, flip_flop.updated, flip_flop.held);
                self.design.circuit.set_next(flip_flop.register, next);
            }
        }
        self.design.clock_edges = names.clone();
        self.design.premises.push(format!("each clock may tick or not in any cycle: {}", names.join(", ")));
    }

    /// What a wire is a copy of; and the name nearest to that, with whether it is inverted.
    fn source_of(&self, mut value: Lit) -> (Lit, Option<(SignalId, bool)>) {
        let mut name = None;
        for _ in 0..=self.nets.len() {
            let net = self.nets.binary_search_by_key(&value.wire(), |net| net.wire).ok();
            name = net.and_then(|net| Some((self.nets[net].signal?, value.is_negated()))).or(name);
            let &[source] = self.design.circuit.operands(value.wire()) else { break };
            value = source.negate_if(value.is_negated());
        }
        (value, name)
    }

    /// A read gives any word, once its address has settled.
    pub(super) fn memory_read(&mut self, frame: &mut Frame<'a>, cell: &Cell) -> Vec<Lit> {
        let memory = cell.parameters.text("MEMID").trim_start_matches('\\');
        let word = frame.module.nearest(frame.module.spelling(memory), self.lines(&cell.attributes));
        let span = word.map_or(frame.module.name_span, |word| word.span);
        self.design.data = Box::new(WithMemory { name: memory.into(), span });
        let prefix = format!("{memory}:read");
        let is_namesake = |signal: &&Signal| signal.name.starts_with(&prefix) && signal.name.ends_with("[0]");
        let own = self.design.signals.iter().filter(|signal| signal.instance == frame.instance);
        let name = format_compact!("{prefix}{}", own.filter(is_namesake).count() + 1);
        let (first, width) = (SignalId(self.design.signals.len() as u32), cell.bits("DATA").len());
        let address = self.read_all(frame, cell.bits("ADDR"));
        let mut bit = |position: usize| {
            let content = self.named_input(format_compact!("{name}[{position}]"), span, frame.instance);
            self.once_settled(content, &address)
        };
        let data = (0..width).map(&mut bit).collect();
        self.design.vectors.push(Vector { name, first, width });
        data
    }

    fn named_input(&mut self, name: CompactString, declaration: Span, instance: InstanceId) -> Lit {
        let (signal, wire) = (SignalId(self.design.signals.len() as u32), self.design.circuit.add_input());
        let kind = SignalKind::Input;
        self.design.signals.push(Signal { name, declaration, instance, kind, wire, ready: None, alive: Lit::TRUE });
        self.design.inputs.push(Port { signal, wire });
        wire.lit()
    }
}
