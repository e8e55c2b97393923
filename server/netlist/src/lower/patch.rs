//! Turns the design of a model's version before into that of the model, lowering only the gates that were replaced.
//!
//! The result is the same as that of a fresh lowering, down to the numbers of the wires.

use std::ops::Range;

use causeway_circuit::{Design, SignalId, Wire};

use super::{Frame, Lowering, function};
use crate::link::{Driver, LinkedModel};
use crate::model::{Model, NetId};
use crate::revise::{GONE, Revision};

/// The operands of replaced gates stay behind. A fresh lowering frees them when there are this many for each step.
const MOST_OPERANDS_PER_STEP: usize = 4;

/// Whether its wires are its listed inputs, its registers and its gates, in that order, with one site for each gate.
pub(super) fn is_regular(linked: &LinkedModel) -> bool {
    let model = &linked.model;
    let lists_ports = !model.lists_no_inputs && !model.lists_no_outputs;
    let has_only_what_is_written = lists_ports && model.gates.last().is_none_or(|gate| !gate.is_tied_off());
    has_only_what_is_written
        && model.cells.is_empty()
        && model.dont_cares.is_none()
        && linked.drivers.iter().all(|driver| !matches!(driver, Driver::Missing | Driver::Idle))
}

impl<'a> Lowering<'a> {
    /// Returns the revision if the design can be patched. Otherwise only its memory is kept.
    pub(super) fn take_over(&mut self, earlier: Design, model: &'a Model, is_regular: bool) -> Option<&'a Revision> {
        let is_tidy = earlier.circuit.stored_operand_count() <= MOST_OPERANDS_PER_STEP * model.steps.len();
        let applies = |revision: &&Revision| is_regular && is_tidy && earlier.basis == Some(revision.base);
        let revision = model.lineage.revision.as_ref().filter(applies);
        let design = &mut self.design;
        Design {
            circuit: design.circuit,
            signals: design.signals,
            sites: design.sites,
            pins: design.pins,
            inputs: design.inputs,
            ..
        } = earlier;
        if revision.is_none() {
            design.circuit.truncate(1);
            design.signals.clear();
            design.sites.clear();
            design.pins.clear();
            design.inputs.clear();
        }
        revision
    }

    pub(super) fn patch(&mut self, frame: Frame<'a>, linked: &'a LinkedModel, revision: &Revision) {
        let Design { sites, inputs, .. } = &self.design;
        let first_gate = 1 + inputs.len() + frame.model.latches.len();
        let wires_before = |gate: usize| sites[..gate].last().map_or(first_gate, |site| site.wire.index() + 1);
        let (replaced, end) =
            (wires_before(revision.gates.start)..wires_before(revision.gates.end), wires_before(sites.len()));
        self.design.circuit.truncate(end);
        self.design.kept_wires = end - replaced.len();

        if let Some(numbers) = &revision.net_numbers {
            self.renumber_signals(frame, linked, numbers);
        }
        let gates = &frame.model.gates[revision.gates.start..][..revision.gate_count];
        let count: usize = gates.iter().map(|gate| function::size(frame.model.steps_of(gate)) + 1).sum();
        let along = |wire: Wire| {
            if wire.index() < replaced.end { wire } else { Wire((wire.index() - replaced.len() + count) as u32) }
        };
        for (signal, driver) in self.design.signals.iter_mut().zip(&linked.drivers) {
            (signal.wire, signal.declaration) = (along(signal.wire), driver.span().unwrap_or(signal.declaration));
        }
        self.place_gates(frame, gates, replaced.clone());
        self.redirect_readers(revision, replaced.clone(), along);

        let (site_count, pin_count) = (self.design.sites.len(), self.design.pins.len());
        self.gates(frame, gates, replaced.start);
        let Design { sites, pins, .. } = &mut self.design;
        let (new_sites, mut new_pins) = (sites.split_off(site_count), pins.split_off(pin_count));
        new_pins.iter_mut().for_each(|pin| pin.site = pin.site - site_count as u32 + revision.gates.start as u32);
        for site in &mut sites[revision.gates.end..] {
            site.wire = along(site.wire);
            revision.shift.apply(&mut site.span);
        }
        for pin in &mut pins[revision.reads.end..] {
            pin.site = pin.site - revision.gates.len() as u32 + revision.gate_count as u32;
            revision.shift.apply(&mut pin.span);
        }
        sites.splice(revision.gates.clone(), new_sites);
        pins.splice(revision.reads.clone(), new_pins);
        self.connect(frame, linked);
    }

    fn renumber_signals(&mut self, frame: Frame, linked: &LinkedModel, numbers: &[NetId]) {
        let kept = numbers.iter().zip(0..).take_while(|&(new, old)| new.0 == old).count();
        let wires: Vec<Wire> = self.design.signals.drain(kept..).map(|signal| signal.wire).collect();
        self.name_nets(frame, linked, kept);
        let Design { signals, sites, pins, inputs, .. } = &mut self.design;
        for (net, wire) in numbers[kept..].iter().zip(wires).filter(|(net, _)| **net != GONE) {
            signals[net.index()].wire = wire;
        }
        let renumber = |signal: &mut SignalId| signal.0 = numbers[signal.0 as usize].0;
        sites.iter_mut().for_each(|site| renumber(&mut site.signal));
        pins.iter_mut().for_each(|pin| renumber(&mut pin.signal));
        inputs.iter_mut().for_each(|port| renumber(&mut port.signal));
    }

    /// Makes the gates that are kept read the wires at which their nets now are. The sites are still the old ones.
    fn redirect_readers(&mut self, revision: &Revision, replaced: Range<usize>, along: impl Fn(Wire) -> Wire) {
        let Design { circuit, signals, sites, .. } = &mut self.design;
        let mut moved = vec![Wire(0); replaced.len()];
        for site in &sites[revision.gates.clone()] {
            moved[site.wire.index() - replaced.start] =
                signals.get(site.signal.0 as usize).map_or(Wire(0), |signal| signal.wire);
        }
        circuit.renumber(|wire| moved.get(wire.index().wrapping_sub(replaced.start)).copied().unwrap_or(along(wire)));
    }
}
