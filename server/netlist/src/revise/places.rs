//! Visits the mentions and the places of a model.

use causeway_source::Shift;

use crate::model::{Mention, Model};

pub(super) fn each_mention(model: &mut Model, mut visit: impl FnMut(&mut Mention)) {
    model.gates.iter_mut().for_each(|gate| visit(&mut gate.output));
    model.reads.iter_mut().for_each(&mut visit);
    each_mention_outside_gates(model, visit);
}

fn each_mention_outside_gates(model: &mut Model, mut visit: impl FnMut(&mut Mention)) {
    model.inputs.iter_mut().chain(&mut model.outputs).for_each(&mut visit);
    for latch in &mut model.latches {
        let clock = latch.control.as_mut().map(|(_, clock)| clock);
        [&mut latch.input, &mut latch.output].into_iter().chain(clock).for_each(&mut visit);
    }
    model.cells.iter_mut().flat_map(|cell| &mut cell.pins).for_each(|(_, actual)| visit(actual));
}

pub(super) fn shift_all(model: &mut Model, shift: Shift) {
    shift_from(model, shift, [0; 3]);
}

/// The nets, the gates and the reads before these positions are known to stay where they are.
pub(super) fn shift_from(model: &mut Model, shift: Shift, [nets, gates, reads]: [usize; 3]) {
    if shift.from == shift.to {
        return;
    }
    shift.apply(&mut model.name.span);
    shift.apply(&mut model.span);
    model.nets[nets..].iter_mut().for_each(|net| shift.apply(&mut net.span));
    for gate in &mut model.gates[gates..] {
        shift.apply(&mut gate.span);
        shift.apply(&mut gate.output.span);
    }
    model.reads[reads..].iter_mut().for_each(|read| shift.apply(&mut read.span));
    each_mention_outside_gates(model, |mention| shift.apply(&mut mention.span));
    for cell in &mut model.cells {
        let formals = cell.pins.iter_mut().map(|(formal, _)| &mut formal.span);
        formals.chain([&mut cell.span, &mut cell.model.span]).for_each(|span| shift.apply(span));
    }
    for (directive, subject) in &mut model.directives {
        directive.shift(shift);
        shift.apply(subject);
    }
    if let Some(network) = &mut model.dont_cares {
        shift_all(network, shift);
    }
}
