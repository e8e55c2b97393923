//! Works out which copies of its gates a loop needs.

use causeway_circuit::{Circuit, Lit};
use causeway_source::Span;
use rustc_hash::{FxHashMap, FxHashSet};

use super::flat::{Flat, Source};
use super::{Loop, Values};

const MOST_COPIES: usize = 5_000_000;

#[derive(Clone, Copy, PartialEq, Eq, Hash)]
pub(super) enum Operand {
    Constant(bool),
    /// One of the home's own, or a free one in an instance.
    Net(usize),
    /// A position in [`Plan::copies`].
    Copy(usize),
}

pub(super) struct GateCopy {
    pub net: usize,
    /// 0 for a gate in an instance that only feeds the loop.
    pub pass: usize,
    pub operands: Vec<Operand>,
    pub is_needed: bool,
}

pub(super) struct Plan {
    pub copies: Vec<GateCopy>,
    /// The places at which the loop was closed, each with what is to be read there.
    pub cuts: Vec<(Span, Operand)>,
}

struct Planner<'a> {
    flat: &'a Flat<'a>,
    copies: Vec<GateCopy>,
    known: FxHashMap<(usize, Vec<Operand>), Operand>,
}

pub(super) fn plan(flat: &Flat, cycle: &Loop) -> Result<Plan, String> {
    if cycle.nets.len().saturating_mul(cycle.passes) > MOST_COPIES {
        return Err(format!("a loop would need more than {MOST_COPIES} copies of its gates"));
    }
    let mut planner = Planner { flat, copies: Vec::new(), known: FxHashMap::default() };
    let mut hidden: Values<Operand> = Values::default();
    for net in cycle.feeders(flat) {
        let value = planner.copy(net, 0, |read| hidden.get(&read).copied());
        hidden.insert(net, value);
    }
    let last = cycle.unroll(cycle.passes, Operand::Constant(false), |net, pass, values| {
        planner.copy(net, pass, |read| values.get(&read).or(hidden.get(&read)).copied())
    });

    let (mut ahead, mut cuts) = (FxHashSet::from_iter(cycle.nets.iter().copied()), Vec::new());
    for &net in &cycle.nets {
        let closing = flat.reads(net).into_iter().filter(|(read, _)| ahead.contains(read));
        cuts.extend(closing.filter_map(|(read, place)| Some((place, *last.get(&read)?))));
        ahead.remove(&net);
    }
    let mut copies = planner.copies;
    let mut pending: Vec<Operand> = cuts.iter().map(|&(_, operand)| operand).collect();
    while let Some(operand) = pending.pop() {
        if let Operand::Copy(position) = operand
            && !std::mem::replace(&mut copies[position].is_needed, true)
        {
            pending.extend(&copies[position].operands);
        }
    }
    Ok(Plan { copies, cuts })
}

impl Planner<'_> {
    /// A gate that comes down to a constant, to one of its operands or to an earlier copy needs no copy.
    fn copy(&mut self, net: usize, pass: usize, replacement: impl Fn(usize) -> Option<Operand>) -> Operand {
        if matches!(self.flat.nets[net].source, Source::Free) {
            return Operand::Net(net);
        }
        let operand_for = |read: usize| replacement(read).unwrap_or(Operand::Net(read));
        let operands: Vec<Operand> = self.flat.reads(net).into_iter().map(|(read, _)| operand_for(read)).collect();
        let mut scratch = Circuit::default();
        let mut lits =
            FxHashMap::from_iter([false, true].map(|value| (Operand::Constant(value), Lit::constant(value))));
        for &operand in &operands {
            lits.entry(operand).or_insert_with(|| scratch.add_input().lit());
        }
        let value = self.flat.build(net, &mut scratch, |read| lits[&operand_for(read)]);
        if let Some((&operand, _)) = lits.iter().find(|&(_, &lit)| lit == value) {
            return operand;
        }
        *self.known.entry((net, operands.clone())).or_insert_with(|| {
            self.copies.push(GateCopy { net, pass, operands, is_needed: false });
            Operand::Copy(self.copies.len() - 1)
        })
    }
}
