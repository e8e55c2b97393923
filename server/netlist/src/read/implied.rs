//! What a model has although no statement says it: the constants that nothing drives, and the ports that are not listed.

use super::Format;
use crate::model::{Gate, Mention, Model, NetId, Step};

pub(crate) fn add_implied(model: &mut Model, format: Format) {
    let constants: &[(&str, bool)] = match format {
        Format::Bench => &[("vdd", true), ("VDD", true), ("gnd", false), ("GND", false)],
        // Yosys can leave its constants undefined.
        Format::Blif => &[("$true", true), ("$false", false)],
        Format::Eqn => &[],
    };
    constants.iter().for_each(|&(name, value)| tie_off(model, name, value));
    // As in SIS, a list that is left out holds the nets that nothing drives, or that nothing reads.
    if model.lists_no_inputs {
        model.inputs = all_but(model, model.gates.iter().map(|gate| &gate.output));
    }
    if model.lists_no_outputs {
        model.outputs = all_but(model, model.reads.iter().chain(&model.inputs));
    }
}

pub(crate) fn remove_implied(model: &mut Model) {
    while let Some(tied_off) = model.gates.pop_if(|gate| gate.is_tied_off()) {
        model.steps.truncate(tied_off.steps.start as usize);
    }
    if model.lists_no_inputs {
        model.inputs.clear();
    }
    if model.lists_no_outputs {
        model.outputs.clear();
    }
}

/// Drives a net with its constant, if it is mentioned and nothing else drives it.
fn tie_off(model: &mut Model, name: &str, value: bool) {
    let Some(&net) = model.net_named.get(name) else { return };
    let gates = model.gates.iter().map(|gate| &gate.output);
    let mut driven = gates.chain(&model.inputs).chain(model.latches.iter().map(|latch| &latch.output));
    if !driven.any(|mention| mention.net == net) {
        let (span, read, step) = (model.net(net).span, model.reads.len() as u32, model.steps.len() as u32);
        model.steps.push(Step::constant(value));
        let output = Mention { net, span };
        model.gates.push(Gate { output, span, reads: read..read, steps: step..step + 1, is_atomic: false });
    }
}

fn all_but<'a>(model: &Model, taken: impl Iterator<Item = &'a Mention>) -> Vec<Mention> {
    let mut mentions: Vec<_> =
        model.nets.iter().zip(0..).map(|(net, id)| Some(Mention { net: NetId(id), span: net.span })).collect();
    taken.for_each(|mention| mentions[mention.net.index()] = None);
    mentions.into_iter().flatten().collect()
}
