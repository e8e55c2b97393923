//! Instances of other models, and cells whose insides are not known.

use causeway_circuit::{Instance, Lit, Port, UnknownKind, UnknownOutput};

use super::{Frame, Lowering};
use crate::link::{Driver, LinkedModel};
use crate::model::{Cell, Mention};

impl<'a> Lowering<'a> {
    pub(super) fn cell(&mut self, outer: Frame, drivers: &[Driver], cell: &Cell, target: Option<&'a LinkedModel>) {
        let Some(target) = target.filter(|target| !target.model.is_black_box) else {
            return self.unknown_cell(outer, drivers, cell);
        };
        let name = cell.alias.clone().unwrap_or_else(|| cell.model.text.clone());
        let inner = self
            .frame(&target.model, Instance { name, span: cell.model.span, parent: Some(outer.instance), number: None });
        self.build(inner, target);
        let mut open_inputs: Vec<_> = target.model.inputs.iter().map(|input| input.net).collect();
        open_inputs.sort_unstable();
        open_inputs.dedup();
        let mut is_connected = vec![false; open_inputs.len()];
        for (formal, actual) in &cell.pins {
            let Some((net, is_input)) = target.port(&formal.text) else { continue };
            let ends = [(outer, *actual), (inner, Mention { net, span: formal.span })];
            let [(from, read), (to, driven)] = if is_input { ends } else { [ends[1], ends[0]] };
            self.drive(to.signal(driven.net), self.wire(from, read.net).lit(), driven.span, outer.instance);
            self.pin(from, &read);
            open_inputs.binary_search(&net).into_iter().for_each(|position| is_connected[position] = true);
        }
        for (net, _) in open_inputs.into_iter().zip(is_connected).filter(|(_, is_connected)| !is_connected) {
            let (wire, named) = (self.design.circuit.add_input(), self.wire(inner, net));
            self.design.circuit.define(named, wire.lit());
            self.design.inputs.push(Port { signal: inner.signal(net), wire });
        }
    }

    /// Each output takes any value, but only once all the other pins that may be inputs have settled.
    fn unknown_cell(&mut self, frame: Frame, drivers: &[Driver], cell: &Cell) {
        let pins = || cell.pins.iter().map(|(_, actual)| actual);
        let is_output = |pin: &Mention| drivers[pin.net.index()] == Driver::Cell(pin.span);
        let is_unclear = |pin: &Mention| matches!(drivers[pin.net.index()], Driver::Guessed(_));
        for output in pins().filter(|pin| is_output(pin) || is_unclear(pin)) {
            let reads: Vec<&Mention> = pins().filter(|pin| !is_output(pin) && pin.span != output.span).collect();
            let wires: Vec<Lit> = reads.iter().map(|read| self.wire(frame, read.net).lit()).collect();
            let (signal, wire) = (frame.signal(output.net), self.wire(frame, output.net));
            let circuit = &mut self.design.circuit;
            let settled: Vec<Lit> = wires.into_iter().map(|wire| circuit.has_settled(wire)).collect();
            let ready = circuit.all(settled);
            // Another cell that may drive the same net has come first.
            if let &[earlier] = circuit.operands(wire) {
                let value = circuit.xor(earlier, !ready);
                circuit.define(wire, value);
                continue;
            }
            let free = circuit.add_input();
            let value = circuit.xor(free.lit(), !ready);
            self.drive(signal, value, output.span, frame.instance);
            reads.into_iter().for_each(|read| self.pin(frame, read));
            let (name, span) = (cell.model.text.clone(), cell.model.span);
            self.design.nets.unknown_outputs.push(UnknownOutput {
                wire,
                free,
                cell: name,
                span,
                is_guessed: is_unclear(output),
                kind: UnknownKind::Cell,
            });
        }
    }
}
