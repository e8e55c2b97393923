//! What a place in the text stands for in a design.

use causeway_circuit::{Cycle, Design, Gate, Role, Signal, SignalId, Site, Wire};
use causeway_source::Span;
use rustc_hash::FxHashSet;

use crate::findings::{Examination, GoalResult, JudgedDesign};
use crate::names::Symbol;

pub(super) struct Focus<'a> {
    pub design: &'a Design,
    pub span: Span,
    /// What it is called there.
    pub name: String,
    /// One for each instance and incarnation.
    pub signals: Vec<SignalId>,
    /// All their sites, with those at the place first.
    pub sites: Vec<&'a Site>,
    /// How many of them are at the place.
    pub here: usize,
}

pub(super) fn wires_of(signal: &Signal) -> impl Iterator<Item = Wire> + use<> {
    [signal.wire].into_iter().chain(signal.ready)
}

impl<'a> Focus<'a> {
    /// With no name at `place`, the focus is on the emission around it.
    pub fn find(design: &'a Design, symbol: Option<&Symbol>, place: Span) -> Option<Focus<'a>> {
        let identity = |id: SignalId| (design.signal(id).declaration, design.signal(id).instance);
        let (span, name, declaration, others): (_, _, _, FxHashSet<_>) = match symbol {
            Some(symbol) => {
                let aliases = design.control.aliases.iter().filter(|(alias, _)| Some(*alias) == symbol.declaration);
                (
                    symbol.span,
                    symbol.name.to_string(),
                    symbol.declaration,
                    aliases.map(|&(_, id)| identity(id)).collect(),
                )
            }
            None => {
                let around = design.sites.iter().filter(|site| site.role != Role::Drive && site.span.contains(place));
                let inner = around.min_by_key(|site| site.span.range().len())?;
                let copies = design.sites.iter().filter(|site| site.span == inner.span);
                (inner.span, inner.name.to_string(), None, copies.map(|site| identity(site.signal)).collect())
            }
        };
        let is_meant = |&id: &SignalId| {
            let signal = design.signal(id);
            // The nets of a state table share places.
            Some(signal.declaration) == declaration && signal.name == name || others.contains(&identity(id))
        };
        let mut signals: Vec<SignalId> = (0..design.signals.len() as u32).map(SignalId).filter(is_meant).collect();
        // A field or an element has the declaration of the whole.
        let is_part = |id: &SignalId| {
            let after = design.signal(*id).name.split_once(name.as_str()).map(|(_, after)| after);
            after.is_some_and(|after| after.is_empty() || after.starts_with(['.', '[']))
        };
        if name.contains(['.', '[']) && signals.iter().any(is_part) {
            signals.retain(is_part);
        }
        let own = design.sites.iter().filter(|site| signals.binary_search(&site.signal).is_ok());
        let (mut sites, elsewhere): (Vec<&Site>, Vec<&Site>) = own.partition(|site| site.span.contains(span));
        // A read inside an emission of the same signal is the nearer of the two.
        sites.sort_by_key(|site| site.span.range().len());
        let here = sites.len();
        sites.extend(elsewhere);
        (!signals.is_empty()).then_some(Focus { design, span, name, signals, sites, here })
    }

    pub fn wires(&self) -> impl Iterator<Item = Wire> {
        self.signals.iter().flat_map(|&id| wires_of(self.design.signal(id)))
    }

    /// The cycles that it lies on. Failing ones come first, and of those the ones through this very place.
    pub fn loops(&self, cycles: &[Cycle], results: &[GoalResult]) -> Vec<usize> {
        let mut found: Vec<usize> =
            (0..cycles.len()).filter(|&cycle| self.wires().any(|wire| cycles[cycle].contains(wire))).collect();
        found.sort_by_key(|&cycle| {
            let passes_here = self.sites[..self.here].iter().any(|site| cycles[cycle].contains(site.wire));
            (results[cycle].witness().is_none(), !passes_here, results[cycle].instants())
        });
        found
    }

    /// Whether a cycle tests or reads it.
    pub fn feeds(&self, judged: &JudgedDesign, cycle: usize) -> bool {
        let wires = &judged.cycles[cycle].wires;
        judged.inputs_of(wires).iter().any(|input| self.signals.binary_search(input).is_ok())
    }

    /// The least is the most telling, among the units that share the place.
    pub fn interest(&self, examination: &Examination) -> u8 {
        match self.loops(&examination.cycles, &examination.results).first() {
            Some(&cycle) if examination.results[cycle].witness().is_some() => 0,
            Some(_) => 1,
            None => 2,
        }
    }
}

impl JudgedDesign<'_> {
    /// The nearest signals that these wires, which are in order, read from outside.
    pub(super) fn inputs_of(&self, wires: &[Wire]) -> Vec<SignalId> {
        let named = super::facts::signal_wires(self.design);
        let frontier = self.frontier(wires, |wire| named.contains_key(&wire));
        let mut inputs: Vec<SignalId> = frontier.iter().filter_map(|wire| named.get(wire).copied()).collect();
        inputs.sort_unstable();
        inputs.dedup();
        inputs
    }

    /// Where the walk back from these wires, which are in order, meets a named wire, an input or a register.
    pub(super) fn frontier(&self, wires: &[Wire], is_named: impl Fn(Wire) -> bool) -> Vec<Wire> {
        let (mut pending, mut seen, mut found) = (wires.to_vec(), FxHashSet::default(), Vec::new());
        while let Some(wire) = pending.pop() {
            for operand in self.circuit.operands(wire).iter().map(|operand| operand.wire()) {
                if wires.binary_search(&operand).is_err() && seen.insert(operand) {
                    let is_source = matches!(self.circuit.gate(operand), Gate::Input(_) | Gate::Register(_));
                    if is_source || operand != Wire(0) && is_named(operand) { &mut found } else { &mut pending }
                        .push(operand);
                }
            }
        }
        found.sort_unstable();
        found
    }
}
