//! The circuit of `goto`.
//!
//! A jump forwards is picked up when the translation gets to its label. Those that are left over start another *round*:
//! a new surface of the statements around them. An instantaneous loop would need rounds without end, so they are cut
//! off, and the prover is asked whether the cut can be reached.

use std::collections::BTreeMap;

use causeway_circuit::{Check, CheckKind, Lit};
use causeway_source::Span;

use super::Lowering;
use super::completion::{Code, Completion};
use crate::kernel::{LabelId, TermId};

/// Once the circuit is this large, a loop gets only the rounds that a verdict needs.
const MOST_WIRES_FOR_SPARE_ROUNDS: usize = 1_000_000;

#[derive(Default)]
pub(super) struct Jumps {
    pending: BTreeMap<LabelId, Vec<(Lit, Span)>>,
    /// The jumps that were cut off.
    overruns: Vec<(Lit, Span)>,
    spare_rounds: usize,
    /// How many [`crate::kernel::Term::Jumps`] surround the depth being built.
    pub nesting: usize,
}

impl Jumps {
    pub fn with_spare_rounds(spare_rounds: usize) -> Jumps {
        Jumps { spare_rounds, ..Jumps::default() }
    }

    pub fn is_under_way(&self) -> bool {
        !self.pending.is_empty()
    }

    pub fn jump(&mut self, label: LabelId, go: Lit, span: Span) {
        self.pending.entry(label).or_default().push((go, span));
    }
}

impl Lowering<'_> {
    pub(super) fn arrive(&mut self, label: LabelId, go: Lit) -> Lit {
        let jumps = self.jumps.pending.remove(&label).unwrap_or_default();
        self.circuit.any(jumps.into_iter().map(|(jump, _)| jump).chain([go]))
    }

    /// A way from one statement to another passes each label at most once, so twice as many rounds as labels show every
    /// dependency that further ones would.
    pub(super) fn follow_jumps(
        &mut self,
        mut so_far: Completion,
        labels: &[LabelId],
        body: TermId,
        kill: Lit,
    ) -> Completion {
        let (needed, was_restarting) = (2 * labels.len(), std::mem::replace(&mut self.is_restarting, true));
        for round in 0..needed + self.jumps.spare_rounds {
            let is_affordable = round < needed || self.circuit.wire_count() < MOST_WIRES_FOR_SPARE_ROUNDS;
            if !is_affordable || !labels.iter().any(|label| self.jumps.pending.contains_key(label)) {
                break;
            }
            so_far.merge(self.surface(body, Lit::FALSE, kill));
        }
        self.is_restarting = was_restarting;
        let left_over = labels.iter().filter_map(|label| self.jumps.pending.remove(label)).flatten();
        self.jumps.overruns.extend(left_over);
        so_far
    }

    /// The surface of a loop's body. Without `goto`, the static checks have shown that it cannot terminate at once.
    pub(super) fn lap(&mut self, body: TermId, go: Lit, kill: Lit) -> Completion {
        let mut completion = self.surface(body, go, kill);
        if completion.allows(Code::Terminate) {
            let again = completion.take(Code::Terminate, &mut self.circuit);
            self.jumps.overruns.push((again, self.kernel.origins[body.0].span));
        }
        completion
    }

    pub(super) fn overrun_check(&mut self) -> Option<Check> {
        let span = self.jumps.overruns.iter().map(|(_, span)| *span).min()?;
        let violated = self.circuit.any(self.jumps.overruns.iter().map(|(jump, _)| *jump));
        Some(Check { violated, kind: CheckKind::Overrun(span) })
    }
}
