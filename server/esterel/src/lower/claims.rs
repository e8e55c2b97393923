//! Relations, assumptions and assertions.

use std::collections::BTreeMap;

use causeway_circuit::{Assumption, Check, CheckKind, Lit};
use causeway_source::Span;
use rustc_hash::FxHashMap;

use super::Lowering;
use crate::kernel::Claim;

#[derive(Default)]
pub(super) struct Claims {
    pub assumptions: Vec<(Lit, Assumption)>,
    /// Each assertion's text, and its violation in each instance and incarnation.
    assertions: BTreeMap<Span, (String, Vec<Lit>)>,
}

impl Lowering<'_> {
    /// The claim counts in the instants in which `running` is 1. Returns the wire that is 1 when it holds.
    pub(super) fn claim(&mut self, claim: &Claim, running: Lit) -> Lit {
        let signals = &self.signals;
        let named: FxHashMap<&str, _> = claim.signals.iter().map(|(name, signal)| (name.as_str(), *signal)).collect();
        let wire_of = |name: &str, instants: usize| {
            let Some(&signal) = named.get(name) else { return Lit::FALSE };
            // An assumption about an input binds the environment, not the program's own emissions of it.
            match signals.input(signal).filter(|_| claim.is_assumed) {
                _ if instants > 0 => signals.earlier(signal, instants),
                Some(input) => input.lit(),
                None => signals.current(signal).wire.lit(),
            }
        };
        let condition =
            self.circuit.formula(&claim.formula, 0, &mut |_, name, instants| wire_of(name.unwrap_or("tick"), instants));
        let holds = self.circuit.or(!running, condition);
        if claim.is_assumed {
            self.claims.assumptions.push((holds, Assumption { span: claim.span, text: claim.text.clone() }));
        } else {
            self.claims.assertions.entry(claim.span).or_insert_with(|| (claim.text.clone(), Vec::new())).1.push(!holds);
        }
        holds
    }

    pub(super) fn assertion_checks(&mut self) -> Vec<Check> {
        let check = |(span, (text, violations)): (Span, (String, Vec<Lit>))| Check {
            violated: self.circuit.any(violations),
            kind: CheckKind::Assertion { span, text },
        };
        std::mem::take(&mut self.claims.assertions).into_iter().map(check).collect()
    }
}
