//! The nets of a model and of all its instances, numbered like the signals of its design.

use causeway_circuit::{Circuit, Lit, Wire, cycles};
use causeway_source::Span;
use rustc_hash::FxHashSet;

use crate::LinkedModel;
use crate::lower::function;
use crate::model::{Cell, Gate, Model, NetId};

pub(super) struct Flat<'a> {
    /// Each comes before those in it.
    pub frames: Vec<Frame<'a>>,
    pub nets: Vec<Net<'a>>,
}

pub(super) struct Frame<'a> {
    pub linked: &'a LinkedModel,
    pub first_net: usize,
    pub parent: Option<(usize, &'a Cell)>,
}

#[derive(Clone, Copy)]
pub(super) struct Net<'a> {
    pub frame: usize,
    pub source: Source<'a>,
}

#[derive(Clone, Copy)]
pub(super) enum Source<'a> {
    /// An input, a register or an unknown cell.
    Free,
    Gate(&'a Gate),
    /// The net on the other side of a pin, the place of the outer one, and the pin's cell.
    Pin(usize, Span, &'a Cell),
}

impl<'a> Flat<'a> {
    pub fn new(root: &'a LinkedModel) -> Flat<'a> {
        let mut flat = Flat { frames: Vec::new(), nets: Vec::new() };
        flat.instantiate(root, None);
        flat
    }

    /// The linker has limited the depth.
    fn instantiate(&mut self, linked: &'a LinkedModel, parent: Option<(usize, &'a Cell)>) {
        let (frame, first_net, model) = (self.frames.len(), self.nets.len(), &*linked.model);
        self.frames.push(Frame { linked, first_net, parent });
        self.nets.resize(first_net + model.nets.len(), Net { frame, source: Source::Free });
        for gate in &model.gates {
            self.nets[first_net + gate.output.net.index()].source = Source::Gate(gate);
        }
        for (cell, target) in model.cells.iter().zip(&linked.targets) {
            let Some(target) = target.as_deref().filter(|target| !target.model.is_black_box) else { continue };
            let first_inner = self.nets.len();
            self.instantiate(target, Some((frame, cell)));
            for (formal, actual) in &cell.pins {
                let Some((port, is_input)) = target.port(&formal.text) else { continue };
                let (outer, inner) = (first_net + actual.net.index(), first_inner + port.index());
                let (from, to) = if is_input { (outer, inner) } else { (inner, outer) };
                self.nets[to].source = Source::Pin(from, actual.span, cell);
            }
        }
    }

    pub fn model(&self, frame: usize) -> &'a Model {
        &self.frames[frame].linked.model
    }

    pub fn name(&self, net: usize) -> &'a str {
        let frame = self.nets[net].frame;
        &self.model(frame).nets[net - self.frames[frame].first_net].text
    }

    /// The net that `local` means in the instance of `net`.
    pub fn beside(&self, net: usize, local: NetId) -> usize {
        self.frames[self.nets[net].frame].first_net + local.index()
    }

    /// What the net's driver reads, and where.
    pub fn reads(&self, net: usize) -> Vec<(usize, Span)> {
        match self.nets[net].source {
            Source::Free => Vec::new(),
            Source::Pin(from, place, _) => vec![(from, place)],
            Source::Gate(gate) => {
                let reads = self.model(self.nets[net].frame).reads_of(gate);
                reads.iter().map(|read| (self.beside(net, read.net), read.span)).collect()
            }
        }
    }

    /// The net's driver, as written. A free net is its own value.
    pub fn build(&self, net: usize, circuit: &mut Circuit, value_of: impl Fn(usize) -> Lit) -> Lit {
        match self.nets[net].source {
            Source::Free => value_of(net),
            Source::Pin(from, ..) => value_of(from),
            Source::Gate(gate) => {
                let steps = self.model(self.nets[net].frame).steps_of(gate);
                function::build(circuit, steps, |local| value_of(self.beside(net, local)))
            }
        }
    }

    /// A gate counts as reading each net that it lists, even in vain, for other tools see it so.
    pub fn cycles(&self) -> Vec<Vec<usize>> {
        let mut graph = Circuit::default();
        let wires: Vec<Wire> = self.nets.iter().map(|_| graph.declare()).collect();
        for (net, &wire) in wires.iter().enumerate() {
            let reads = graph.all(self.reads(net).into_iter().map(|(read, _)| wires[read].lit()));
            graph.define(wire, reads);
        }
        let nets_among = |cycle: &[Wire]| cycle.iter().filter_map(|wire| wires.binary_search(wire).ok()).collect();
        cycles(&graph).iter().map(|cycle| nets_among(&cycle.wires)).collect()
    }

    /// `roots` and what they read, each after its operands, following only the reads of nets that pass `follows`.
    pub fn in_order(&self, roots: impl IntoIterator<Item = usize>, follows: impl Fn(usize) -> bool) -> Vec<usize> {
        let (mut order, mut seen) = (Vec::new(), FxHashSet::default());
        let mut pending: Vec<(usize, bool)> = roots.into_iter().map(|net| (net, false)).collect();
        pending.reverse();
        while let Some((net, is_leaving)) = pending.pop() {
            if is_leaving {
                order.push(net);
            } else if seen.insert(net) {
                pending.push((net, true));
                let reads = self.reads(net).into_iter().rev().filter(|&(read, _)| follows(read));
                pending.extend(reads.map(|(read, _)| (read, false)));
            }
        }
        order
    }
}
