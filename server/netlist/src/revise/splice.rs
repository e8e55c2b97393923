//! Puts the statements of a piece in the place of some of a model's.

use std::ops::Range;

use causeway_source::{Shift, Span};

use super::nets::Naming;
use super::{Revision, places};
use crate::model::{Gate, Model};

/// Neither model has anything that is only implied.
pub(super) fn replace(model: &mut Model, place: Span, mut piece: Model, shift: Shift) -> Revision {
    let gates = within(&model.gates, place, |gate| gate.span);
    let [reads, steps] = [|gate: &Gate| gate.reads.end, |gate: &Gate| gate.steps.end].map(|end_of| {
        let before = |position: usize| model.gates[..position].last().map_or(0, end_of) as usize;
        before(gates.start)..before(gates.end)
    });
    let nets = within(&model.nets, place, |net| net.span);
    let inputs = within(&model.inputs, place, |port| port.span);
    let outputs = within(&model.outputs, place, |port| port.span);
    let latches = within(&model.latches, place, |latch| latch.output.span);
    let cells = within(&model.cells, place, |cell| cell.span);
    places::shift_from(model, shift, [nets.end, gates.end, reads.end]);

    let naming = Naming::adopt(model, nets, &mut piece);
    let (new_reads, new_steps) = (reads.start + piece.reads.len(), steps.start + piece.steps.len());
    move_operands(&mut model.gates[gates.end..], [reads.end, steps.end], [new_reads, new_steps]);
    move_operands(&mut piece.gates, [0, 0], [reads.start, steps.start]);
    let gate_count = piece.gates.len();
    model.gates.splice(gates.clone(), piece.gates);
    model.reads.splice(reads.clone(), piece.reads);
    model.steps.splice(steps, piece.steps);
    model.inputs.splice(inputs, piece.inputs);
    model.outputs.splice(outputs, piece.outputs);
    model.latches.splice(latches, piece.latches);
    model.cells.splice(cells, piece.cells);
    Revision { base: model.version_link.version, gates, reads, gate_count, shift, net_numbers: naming.finish(model) }
}

/// `items` are in the order of the text.
fn within<T>(items: &[T], place: Span, span_of: impl Fn(&T) -> Span) -> Range<usize> {
    let before = |offset: u32| items.partition_point(|item| span_of(item).start < offset);
    before(place.start)..before(place.end)
}

/// Each pair is a position among the reads and one among the steps.
fn move_operands(gates: &mut [Gate], from: [usize; 2], to: [usize; 2]) {
    let moved = |range: &Range<u32>, kind: usize| {
        let moved = |position: u32| position - from[kind] as u32 + to[kind] as u32;
        moved(range.start)..moved(range.end)
    };
    for gate in gates.iter_mut().filter(|_| from != to) {
        (gate.reads, gate.steps) = (moved(&gate.reads, 0), moved(&gate.steps, 1));
    }
}
