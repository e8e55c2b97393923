//! Turns the design of a model's version before into that of the model, lowering only the gates that were replaced.
//!
//! The result is the same as that of a fresh lowering, down to the numbers of the wires.

use std::ops::Range;

use causeway_circuit::{Design, Nets, SignalId, Wire};

use super::{Frame, Lowering, function, kind_of};
use crate::link::LinkedModel;
use crate::model::{Gate, Model, NetId};
use crate::revise::{GONE, Revision};

/// The operands of replaced gates stay behind. A fresh lowering frees them when there are this many for each step.
const MOST_OPERANDS_PER_STEP: usize = 4;

/// Whether each of its nets is a source or has a gate of the text, and each gate has one site.
pub(super) fn is_regular(model: &Model) -> bool {
    model.cells.is_empty() && model.dont_cares.is_none() && model.gates.last().is_none_or(|gate| !gate.is_tied_off())
}

/// The wires of one version: the constant and the sources, the gates before the edit, those at it, and those after it.
struct Layout {
    sources: usize,
    edited: Range<usize>,
}

impl Layout {
    /// For a wire of a gate that is kept.
    fn moved(&self, wire: Wire, new: &Layout) -> Wire {
        let (from, to) = if wire.index() < self.edited.end {
            (self.sources, new.sources)
        } else {
            (self.edited.end, new.edited.end)
        };
        Wire((wire.index() + to - from) as u32)
    }

    fn is_kept(&self, wire: Wire) -> bool {
        wire.index() >= self.sources && !self.edited.contains(&wire.index())
    }
}

impl<'a> Lowering<'a> {
    /// Returns the revision if the design can be patched. Otherwise only its memory is kept.
    pub(super) fn take_over(&mut self, earlier: Design, model: &'a Model, is_regular: bool) -> Option<&'a Revision> {
        let is_tidy = earlier.circuit.stored_operand_count() <= MOST_OPERANDS_PER_STEP * model.steps.len();
        let applies = |revision: &&Revision| is_regular && is_tidy && earlier.patching.basis == Some(revision.base);
        let revision = model.version_link.revision.as_ref().filter(applies);
        let design = &mut self.design;
        Design {
            circuit: design.circuit,
            signals: design.signals,
            sites: design.sites,
            nets: Nets { pins: design.nets.pins, .. },
            ..
        } = earlier;
        if revision.is_none() {
            design.circuit.truncate(1);
            design.signals.clear();
            design.sites.clear();
            design.nets.pins.clear();
        }
        revision
    }

    pub(super) fn patch(&mut self, frame: Frame<'a>, linked: &'a LinkedModel, revision: &Revision) {
        let (model, Design { signals, sites, .. }) = (frame.model, &self.design);
        let sources = 1 + signals.len() - sites.len();
        let wires_before = |gate: usize| sites[..gate].last().map_or(sources, |site| site.wire.index() + 1);
        let old = Layout { sources, edited: wires_before(revision.gates.start)..wires_before(revision.gates.end) };
        let old_end = wires_before(sites.len());
        self.design.circuit.truncate(old_end);
        self.design.patching.kept_wires = old_end - old.sources - old.edited.len();

        let gates = &model.gates[revision.gates.start..][..revision.gate_count];
        let sources = 1 + model.nets.len() - model.gates.len();
        let start = old.edited.start - old.sources + sources;
        let size: usize = gates.iter().map(|gate| function::size(model.steps_of(gate)) + 1).sum();
        let new = Layout { sources, edited: start..start + size };

        if let Some(numbers) = &revision.net_numbers {
            self.renumber_signals(frame, linked, numbers);
        }
        self.move_wires(frame, linked, gates, [&old, &new]);
        self.replace_sites(frame, gates, revision, [&old, &new]);
        self.connect(frame, linked);
    }

    fn renumber_signals(&mut self, frame: Frame, linked: &LinkedModel, numbers: &[NetId]) {
        let kept = numbers.iter().zip(0..).take_while(|&(new, old)| new.0 == old).count();
        let wires: Vec<Wire> = self.design.signals.drain(kept..).map(|signal| signal.wire).collect();
        self.name_nets(frame, linked, kept);
        let Design { signals, sites, nets: Nets { pins, .. }, .. } = &mut self.design;
        for (net, wire) in numbers[kept..].iter().zip(wires).filter(|(net, _)| **net != GONE) {
            signals[net.index()].wire = wire;
        }
        let renumber = |signal: &mut SignalId| signal.0 = numbers[signal.0 as usize].0;
        sites.iter_mut().for_each(|site| renumber(&mut site.signal));
        pins.iter_mut().for_each(|pin| renumber(&mut pin.signal));
    }

    /// Makes the sources anew and room for the new gates. The gates that are kept then read their nets where those now are.
    fn move_wires(&mut self, frame: Frame, linked: &LinkedModel, gates: &[Gate], [old, new]: [&Layout; 2]) {
        let mut uprooted = Vec::new();
        let nets = frame.model.nets.iter().zip(&linked.drivers).zip(0..);
        for (signal, ((net, &driver), id)) in self.design.signals.iter_mut().zip(nets) {
            (signal.kind, signal.declaration) = (kind_of(driver), driver.span().unwrap_or(net.span));
            if old.is_kept(signal.wire) {
                signal.wire = old.moved(signal.wire, new);
            } else if signal.wire != Wire(0) {
                uprooted.push((std::mem::replace(&mut signal.wire, Wire(0)), NetId(id)));
            }
        }
        let whole = std::mem::take(&mut self.design.circuit);
        self.add_sources(frame, linked);
        let sources = std::mem::replace(&mut self.design.circuit, whole);
        self.design.circuit.replace_sources(old.sources, sources);
        self.place_gates(frame, gates, new.edited.start..new.edited.start + old.edited.len());

        let slot = |wire: Wire| {
            if wire.index() < old.sources { wire.index() } else { wire.index() - old.edited.start + old.sources }
        };
        let mut replacements = vec![Wire(0); old.sources + old.edited.len()];
        uprooted.into_iter().for_each(|(wire, net)| replacements[slot(wire)] = self.wire(frame, net));
        self.design
            .circuit
            .renumber(|wire| if old.is_kept(wire) { old.moved(wire, new) } else { replacements[slot(wire)] });
    }

    /// Lowers the new gates, and puts their sites and pins among those that are kept.
    fn replace_sites(&mut self, frame: Frame<'a>, gates: &'a [Gate], revision: &Revision, [old, new]: [&Layout; 2]) {
        let (site_count, pin_count) = (self.design.sites.len(), self.design.nets.pins.len());
        self.gates(frame, gates, new.edited.start);
        let Design { sites, nets: Nets { pins, .. }, .. } = &mut self.design;
        let (new_sites, mut new_pins) = (sites.split_off(site_count), pins.split_off(pin_count));
        new_pins.iter_mut().for_each(|pin| pin.site = pin.site - site_count as u32 + revision.gates.start as u32);
        let first_moved = if old.sources == new.sources { revision.gates.end } else { 0 };
        for site in &mut sites[first_moved..] {
            site.wire = old.moved(site.wire, new);
            revision.shift.apply(&mut site.span);
        }
        for pin in &mut pins[revision.reads.end..] {
            pin.site = pin.site - revision.gates.len() as u32 + revision.gate_count as u32;
            revision.shift.apply(&mut pin.span);
        }
        sites.splice(revision.gates.clone(), new_sites);
        pins.splice(revision.reads.clone(), new_pins);
    }
}
