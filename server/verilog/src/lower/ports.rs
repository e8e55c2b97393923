//! Ports that are more than a one-way copy: those driven against their direction, and the interfaces of the unit.

use causeway_circuit::{Gate, InstanceId, Port, SignalId, SignalKind};

use super::Lowering;
use super::names::components;
use super::nets::Driver;

impl Lowering<'_> {
    /// Verilog makes one net of the two sides of a port. That shows once the side that should only follow has a driver too.
    pub(super) fn collapse_ports(&mut self) {
        let mut merged_into: Vec<usize> = (0..self.nets.len()).collect();
        for net in 0..self.nets.len() {
            let mut position = 0;
            while let Some(&Driver { origin, link, .. }) =
                self.nets[net].drivers.get(position).filter(|_| self.nets[net].drivers.len() > 1)
            {
                let representative = |&other: &usize| Some(merged_into[other]).filter(|&next| next != other);
                let Some(other) =
                    std::iter::successors(link, representative).last().filter(|&other| !self.nets[other].is_variable)
                else {
                    position += 1;
                    continue;
                };
                if matches!(self.design.circuit.gate(self.nets[other].wire), Gate::Input(_)) {
                    let span = self.place(net, &[]).span;
                    self.refuse(span, "this port is an input of the unit, but is also driven from inside");
                    break;
                }
                self.nets[net].drivers.swap_remove(position);
                if other != net {
                    let follower = Driver { value: self.nets[net].wire.lit(), origin, link: None };
                    let drivers = std::mem::replace(&mut self.nets[other].drivers, vec![follower]);
                    self.nets[net].drivers.extend(drivers);
                    self.nets[net].readers += self.nets[other].readers.saturating_sub(1);
                    merged_into[other] = net;
                }
            }
        }
    }

    /// A member that the unit does not drive is one of its inputs, and any other is an output.
    pub(super) fn open_interface_ports(&mut self) {
        let ports: Vec<&str> = self.unit.interface_ports(&self.unit.top).collect();
        for net in self.nets.iter_mut().filter(|_| !ports.is_empty()) {
            let Some(signal) = net.signal.map(|signal| &mut self.design.signals[signal.0 as usize]) else { continue };
            if signal.instance == InstanceId(0)
                && components(&signal.name).next().is_some_and(|root| ports.contains(&root))
            {
                net.default = net.default.filter(|_| net.is_assigned);
                signal.kind = if net.drivers.is_empty() && net.default.is_none() {
                    SignalKind::Input
                } else {
                    SignalKind::Output
                };
                net.readers += 1;
            }
        }
    }

    pub(super) fn list_outputs(&mut self) {
        let is_output = |kind| matches!(kind, SignalKind::Output | SignalKind::InputOutput);
        let own = self.design.signals.iter().zip(0..).take_while(|(signal, _)| signal.instance == InstanceId(0));
        let outputs = own.filter(|(signal, _)| is_output(signal.kind));
        self.design.outputs = outputs.map(|(signal, id)| Port { signal: SignalId(id), wire: signal.wire }).collect();
    }
}
