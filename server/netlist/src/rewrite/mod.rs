//! Removes safe loops by unrolling them.
//!
//! A loop is cut at its feedback nets, and its gates are copied for some passes, the first of which reads 0 at the cuts.
//! With ⊥ in place of 0, each pass settles one more feedback net or is the last that changes anything. Whatever has
//! settled then has the loop's own value, and gates are monotone, so it has that value with 0 too.

mod check;
mod copies;
mod feedback;
mod flat;
mod names;
mod passes;
mod text;

use causeway_source::{Edits, FileId};
use rustc_hash::FxHashSet;

use crate::{Format, LinkedModel};
use flat::Flat;

/// The loops of the innermost models that have any. Those of the models around them are left for a later round.
pub struct Unrolling<'a> {
    unit: Flat<'a>,
    homes: Vec<CyclicModel<'a>>,
}

/// A model with loops, none of which lies wholly in one of its instances.
struct CyclicModel<'a> {
    flat: Flat<'a>,
    loops: Vec<Loop>,
}

struct Loop {
    /// Each comes after those that it reads, unless they are feedback nets.
    nets: Vec<usize>,
    /// They are all the home's own.
    feedback: Vec<usize>,
    passes: usize,
}

impl<'a> Unrolling<'a> {
    /// Each loop gets as many passes as it has feedback nets, which always suffices. `None` if there is no loop.
    pub fn new(root: &'a LinkedModel) -> Option<Unrolling<'a>> {
        let unit = Flat::new(root);
        let (mut seen, mut cyclic, mut homes) = (FxHashSet::default(), FxHashSet::default(), Vec::new());
        for linked in unit.frames.iter().rev().map(|frame| frame.linked) {
            let name = linked.model.name.span;
            if !seen.insert(name) {
                continue;
            }
            if linked.targets.iter().flatten().any(|target| cyclic.contains(&target.model.name.span)) {
                cyclic.insert(name);
                continue;
            }
            let flat = Flat::new(linked);
            let loops: Vec<Loop> = flat.cycles().iter().map(|nets| feedback::cut(&flat, nets)).collect();
            if !loops.is_empty() {
                cyclic.insert(name);
                homes.push(CyclicModel { flat, loops });
            }
        }
        (!homes.is_empty()).then_some(Unrolling { unit, homes })
    }

    /// The error is a clause for the user.
    pub fn edits<'t>(&self, format: Format, text_of: &dyn Fn(FileId) -> &'t str) -> Result<Edits, String> {
        let mut writer = text::Writer::new(&self.unit, format, text_of);
        for home in &self.homes {
            for cycle in &home.loops {
                writer.write(&home.flat, cycle, &copies::plan(&home.flat, cycle)?)?;
            }
            writer.pin_outputs(home.flat.model(0));
        }
        Edits::new(writer.edits).ok_or_else(|| "a loop has gates with no text of their own".to_owned())
    }
}

impl Loop {
    /// The nets inside instances that the loop needs but the home cannot name, each after those that it reads.
    fn feeders(&self, flat: &Flat) -> Vec<usize> {
        let members: FxHashSet<&usize> = self.nets.iter().collect();
        let mut nets = flat.in_order(self.nets.iter().copied(), |read| flat.nets[read].frame != 0);
        nets.retain(|net| !members.contains(net));
        nets
    }

    /// Runs the passes. `evaluate` gets a net, a pass counted from 1, and the values of the loop's nets so far.
    /// Returns the last value of each net.
    fn unroll<Value: Copy>(
        &self,
        passes: usize,
        seed: Value,
        mut evaluate: impl FnMut(usize, usize, &Values<Value>) -> Value,
    ) -> Values<Value> {
        let mut values: Values<Value> = self.feedback.iter().map(|&net| (net, seed)).collect();
        for pass in 1..=passes {
            for &net in &self.nets {
                let value = evaluate(net, pass, &values);
                values.insert(net, value);
            }
        }
        values
    }
}

type Values<Value> = rustc_hash::FxHashMap<usize, Value>;
