//! Proves that an edited program behaves like a reading of the original.
//!
//! They must agree on the outputs, on ending, and on the instants in which each simple statement starts, so that they
//! do the same to their data too. Their pauses are expected to agree as well, which lets them share their registers.

use std::collections::BTreeMap;

use causeway_circuit::{Circuit, Design, InstanceId, Lit, Memory, Miter, Wire, cycles};
use causeway_prove::{Goal, Outcome, Prover};
use causeway_source::{Edits, FileId, Span};
use rustc_hash::FxHashMap;

use super::proposal::Declined;
use super::target::{FixTarget, Trial};

type Place = (FileId, u32);

impl FixTarget<'_> {
    /// `reading` is the circuit of `trial.before`, or a variant of it. They agree for as long as both settle.
    pub fn prove_equivalent(&self, trial: &Trial, reading: &Circuit, edits: &Edits) -> Result<(), Declined> {
        let (old, new, moved) = (&trial.before.design, &trial.after.design, edits.mover());
        let (stay, differs) =
            (|_: FileId, offset: u32| offset, || "the rewritten program would behave differently".to_owned());
        let old_pauses = pauses(old, &moved);
        let pairs = pauses(new, &stay).into_iter().filter_map(|(place, wires)| Some((wires, old_pauses.get(&place)?)));
        let shared = pairs
            .filter(|(new, old)| new.len() == old.len())
            .flat_map(|(new, old)| new.into_iter().zip(old.iter().copied()));
        let mut miter = Miter::new(reading, &new.circuit, &shared.collect())
            .filter(|_| old.outputs.len() == new.outputs.len())
            .ok_or_else(differs)?;

        let mut differences = std::mem::take(&mut miter.partings);
        let outputs = old.outputs.iter().zip(&new.outputs).map(|(old, new)| (old.wire.lit(), new.wire.lit()));
        differences.extend(
            outputs.chain([(old.control.ends, new.control.ends)]).map(|(old, new)| miter.differ(&[old], &[new])),
        );
        let new_starts = starts(new, &stay, false);
        for (place, old) in starts(old, &moved, true) {
            differences.push(miter.differ(&old, new_starts.get(&place).ok_or_else(differs)?));
        }
        // What depends on a loop tends to need the same invariant, so it is one goal. The rest are mostly local.
        let found = cycles(&miter.circuit);
        let is_behind = miter.circuit.wires_behind(&found);
        let (behind, mut apart): (Vec<Lit>, Vec<Lit>) =
            differences.into_iter().partition(|lit| is_behind[lit.wire().index()]);
        apart.push(miter.circuit.any(behind));
        apart.sort_unstable();
        apart.dedup();
        let goals: Vec<Goal> = apart.into_iter().filter(|&lit| lit != Lit::FALSE).map(Goal::Never).collect();
        let budget = self.budget();
        let outcomes = Prover::new(&miter.circuit, &found, self.cache()).decide(&goals, &budget, &|_, _| {});
        match outcomes
            .iter()
            .filter(|outcome| !matches!(outcome, Outcome::Holds(_) | Outcome::Masked))
            .max_by_key(|outcome| matches!(outcome, Outcome::Fails(_)))
        {
            None => Ok(()),
            Some(Outcome::Fails(_)) => Err(differs()),
            Some(_) => Err("the rewrite was not proved in time; the `timeout` setting allows more".to_owned()),
        }
    }
}

/// The registers of each statement, in the order of its instances.
fn pauses(design: &Design, moved: &dyn Fn(FileId, u32) -> u32) -> FxHashMap<Option<Place>, Vec<Wire>> {
    let mut found: FxHashMap<Option<Place>, Vec<(InstanceId, usize, Wire)>> = FxHashMap::default();
    for (register, memory) in &design.control.memories {
        match memory {
            Memory::Start => found.entry(None).or_default().push((InstanceId::default(), 0, *register)),
            Memory::Pause { span, instance, number } => found
                .entry(Some((span.file, moved(span.file, span.start))))
                .or_default()
                .push((*instance, *number, *register)),
            Memory::Presence { .. } => {}
        }
    }
    let in_order = |mut registers: Vec<(InstanceId, usize, Wire)>| {
        registers.sort_unstable();
        registers.into_iter().map(|(_, _, register)| register).collect()
    };
    found.into_iter().map(|(place, registers)| (place, in_order(registers))).collect()
}

/// The wires that start the innermost statement at each place. A *leaf* holds no other.
fn starts(design: &Design, moved: &dyn Fn(FileId, u32) -> u32, only_leaves: bool) -> BTreeMap<Place, Vec<Lit>> {
    let mut statements = design.control.statements.clone();
    statements.sort_unstable_by_key(|(span, _)| (span.file, span.start, std::cmp::Reverse(span.end)));
    let copies: Vec<&[(Span, Lit)]> = statements.chunk_by(|(one, _), (next, _)| one == next).collect();
    let holds_next =
        |position: usize| copies.get(position + 1).is_some_and(|next| copies[position][0].0.contains(next[0].0));
    let leaves = (0..copies.len())
        .filter(|&position| !(only_leaves && holds_next(position)))
        .map(|position| (copies[position][0].0, copies[position]));
    leaves
        .map(|(span, copies)| {
            ((span.file, moved(span.file, span.start)), copies.iter().map(|(_, start)| *start).collect())
        })
        .collect()
}
