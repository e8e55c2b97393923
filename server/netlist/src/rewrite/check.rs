//! Confirms that the edited text, parsed again, is the unrolled original.
//!
//! Both are built into one circuit that shares identical gates, so each net must come out as the very same wire.

use causeway_circuit::{Circuit, Lit};
use rustc_hash::FxHashMap;

use super::flat::{Flat, Source};
use super::{CyclicModel, Unrolling, Values};
use crate::LinkedModel;
use crate::model::{Mention, Model};

impl Unrolling<'_> {
    pub fn is_written_in(&self, edited: &LinkedModel) -> bool {
        let (old, new) = (&self.unit, Flat::new(edited));
        let twin = |home: &CyclicModel| {
            let name = home.flat.model(0).name.span;
            new.frames.get(old.frames.iter().position(|frame| frame.linked.model.name.span == name)?)
        };
        old.frames.len() == new.frames.len()
            && interface(old.model(0)) == interface(new.model(0))
            && self.homes.iter().all(|home| twin(home).is_some_and(|twin| home.is_written_in(&Flat::new(twin.linked))))
    }
}

fn interface(model: &Model) -> [Vec<&str>; 3] {
    let stored: Vec<Mention> = model.latches.iter().flat_map(|latch| [latch.input, latch.output]).collect();
    [&model.inputs, &model.outputs, &stored]
        .map(|nets| nets.iter().map(|net| model.net(net.net).text.as_str()).collect())
}

impl CyclicModel<'_> {
    fn is_written_in(&self, new: &Flat) -> bool {
        let (old, mut circuit) = (&self.flat, Circuit::default());
        let expected = self.unrolled(&mut circuit);
        let mut by_name: FxHashMap<(usize, &str), Lit> = expected
            .into_iter()
            .enumerate()
            .map(|(net, value)| ((old.nets[net].frame, old.name(net)), value))
            .collect();
        let mut found = vec![Lit::FALSE; new.nets.len()];
        for net in new.in_order(0..new.nets.len(), |_| true) {
            let expected = by_name.remove(&(new.nets[net].frame, new.name(net)));
            found[net] = match new.nets[net].source {
                Source::Free => expected.unwrap_or_else(|| circuit.add_input().lit()),
                _ => new.build(net, &mut circuit, |read| found[read]),
            };
            if expected.is_some_and(|expected| expected != found[net]) {
                return false;
            }
        }
        by_name.is_empty() && new.cycles().is_empty()
    }

    /// The value of each net. The original gates are one more pass.
    fn unrolled(&self, circuit: &mut Circuit) -> Vec<Lit> {
        let flat = &self.flat;
        let mut values: Vec<Lit> = flat.nets.iter().map(|_| circuit.add_input().lit()).collect();
        let mut is_built = vec![false; flat.nets.len()];
        // Each loop comes after those that it reads.
        for cycle in self.loops.iter().map(Some).chain([None]) {
            let roots = cycle.map_or_else(|| (0..flat.nets.len()).collect(), |cycle| cycle.nets.clone());
            roots.iter().filter(|_| cycle.is_some()).for_each(|&net| is_built[net] = true);
            for net in flat.in_order(roots, |read| !is_built[read]) {
                if !std::mem::replace(&mut is_built[net], true) {
                    values[net] = flat.build(net, circuit, |read| values[read]);
                }
            }
            let Some(cycle) = cycle else { break };
            let mut hidden: Values<Lit> = Values::default();
            for net in cycle.feeders(flat) {
                let copy = flat.build(net, circuit, |read| hidden.get(&read).copied().unwrap_or(values[read]));
                hidden.insert(net, copy);
            }
            let last: Values<Lit> = cycle.unroll(cycle.passes + 1, Lit::FALSE, |net, pass, own| {
                let copy = |read: usize| own.get(&read).or(hidden.get(&read).filter(|_| pass <= cycle.passes));
                flat.build(net, circuit, |read| copy(read).copied().unwrap_or(values[read]))
            });
            last.into_iter().for_each(|(net, value)| values[net] = value);
        }
        values
    }
}
