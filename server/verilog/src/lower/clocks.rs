//! Which flip-flops update together.

use std::collections::BTreeMap;

use causeway_circuit::{Gate, InstanceId, Lit, Port, Signal, SignalId, SignalKind, Wire};
use causeway_source::Span;
use compact_str::CompactString;

use super::Lowering;
use super::arithmetic::choose;

pub(super) struct FlipFlop {
    pub register: Wire,
    /// It updates when this rises.
    pub clock: Lit,
    pub updated: Lit,
    pub held: Lit,
}

impl Lowering<'_> {
    /// Unless one edge of one input drives them all, each clock gets an input that says whether it ticks.
    pub(super) fn separate_clocks(&mut self) {
        let mut domains: BTreeMap<Lit, Vec<FlipFlop>> = BTreeMap::new();
        let mut sources: BTreeMap<Lit, Lit> = BTreeMap::new();
        for flip_flop in std::mem::take(&mut self.flip_flops) {
            let source = *sources.entry(flip_flop.clock).or_insert_with(|| self.source_of(flip_flop.clock).0);
            domains.entry(source).or_default().push(flip_flop);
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
        self.design.nets.clock_edges = names.clone();
        self.design.claims.premises.push(format!("each clock may tick or not in any cycle: {}", names.join(", ")));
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

    fn named_input(&mut self, name: CompactString, declaration: Span, instance: InstanceId) -> Lit {
        let (signal, wire) = (SignalId(self.design.signals.len() as u32), self.design.circuit.add_input());
        let kind = SignalKind::Input;
        self.design.signals.push(Signal { name, declaration, instance, kind, wire, ready: None, alive: Lit::TRUE });
        self.design.inputs.push(Port { signal, wire });
        wire.lit()
    }
}
