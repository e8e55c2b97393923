//! The directives in the modules' comments.

use std::rc::Rc;

use causeway_circuit::{Assumption, Check, CheckKind, Circuit, Lit, Reset, Signal, SignalId, Waiver};
use causeway_source::{Code, Diagnostic, Directive, DirectiveKind, Formula, nearest_name};
use rustc_hash::FxHashMap;

use super::{Frame, Lowering};
use crate::{Module, rtlil};

/// A wire of the user's. Its signals follow each other.
pub(super) struct Declared<'a> {
    pub wire: &'a rtlil::Wire,
    pub module: &'a Module,
    pub first: SignalId,
}

impl Declared<'_> {
    /// As if it were one plain vector.
    pub fn flat_names(&self) -> impl Iterator<Item = String> {
        (0..self.wire.width).map(|position| format!("{}[{}]", self.wire.name, self.wire.index(position)))
    }
}

/// One instance of a module that has directives, or the unit itself, which comes first.
#[derive(Clone)]
pub(super) struct Scope<'a> {
    module: &'a Module,
    /// What its names start with, if it has been dissolved into the instance around it.
    prefix: &'a str,
    pub wires: Rc<[Declared<'a>]>,
}

impl<'a> Lowering<'a> {
    pub(super) fn add_scopes(&mut self, frame: &Frame<'a>, wires: Rc<[Declared<'a>]>) {
        let first = self.scopes.len();
        if first == 0 || !frame.module.directives.is_empty() {
            self.scopes.push(Scope { module: frame.module, prefix: "", wires: wires.clone() });
        }
        let dissolved = wires
            .iter()
            .filter(|found| !found.module.directives.is_empty() && !std::ptr::eq(found.module, frame.module));
        let prefix = |name: &'a str| &name[..name.rfind('.').map_or(0, |dot| dot + 1)];
        let mut prefixes: Vec<_> = dissolved
            .filter(|found| found.wire.direction.is_none())
            .map(|found| (prefix(&found.wire.name), found.module))
            .collect();
        prefixes.sort_by_key(|(prefix, _)| *prefix);
        for (prefix, module) in prefixes {
            if !self.scopes[first..]
                .iter()
                .any(|known| std::ptr::eq(known.module, module) && prefix.starts_with(known.prefix))
            {
                self.scopes.push(Scope { module, prefix, wires: wires.clone() });
            }
        }
    }

    pub(super) fn read_waivers(&mut self) {
        for (directive, subject) in self.scopes.iter().flat_map(|scope| &scope.module.directives) {
            let waiver = Waiver { span: directive.span, subject: *subject };
            if directive.kind == DirectiveKind::Allow && !self.design.claims.waivers.contains(&waiver) {
                self.design.claims.waivers.push(waiver);
            }
        }
    }

    pub(super) fn apply_reset(&mut self) {
        let mut directives = self.unit.top.directives.iter().map(|(directive, _)| directive);
        let declared = directives.rfind(|directive| directive.kind == DirectiveKind::Reset);
        match declared.map(|directive| Reset::declared(directive, &self.design)).transpose() {
            Ok(reset) => self.design.start_after(reset.unwrap_or(Reset::Guessed)),
            Err(error) => self.errors.push(*error),
        }
    }

    pub(super) fn read_claims(&mut self) {
        let mut assumptions = Vec::new();
        for (position, scope) in self.scopes.clone().iter().enumerate() {
            for (Directive { kind, span, argument }, _) in &scope.module.directives {
                let (span, text) = (*span, argument.clone());
                match kind {
                    // A module's assumptions describe its environment, and whatever instantiates it replaces that.
                    DirectiveKind::Assume(formula) if position == 0 => {
                        assumptions.push((self.claim(scope, formula), Assumption { span, text }));
                    }
                    DirectiveKind::Assert(formula) => {
                        let violated = !self.claim(scope, formula);
                        self.design.claims.checks.push(Check { violated, kind: CheckKind::Assertion { span, text } });
                    }
                    _ => {}
                }
            }
        }
        self.design.assume(assumptions);
    }

    /// A vector, an array or a struct is true when any of its bits is.
    fn claim(&mut self, scope: &Scope, formula: &Formula) -> Lit {
        let signals_of = |found: &Declared| &self.design.signals[found.first.0 as usize..][..found.wire.width as usize];
        let own = || {
            scope.wires.iter().flat_map(signals_of).filter_map(|bit| Some((bit.name.strip_prefix(scope.prefix)?, bit)))
        };
        let mut bits_of: FxHashMap<&str, Vec<Lit>> = FxHashMap::default();
        for (name, span) in formula.names() {
            let is_meant =
                |bit: &str| bit.strip_prefix(name).is_some_and(|rest| rest.is_empty() || rest.starts_with(['[', '.']));
            let mut bits: Vec<&Signal> = own().filter(|(bit, _)| is_meant(bit)).map(|(_, signal)| signal).collect();
            if bits.is_empty() {
                let flat = scope.wires.iter().flat_map(|found| found.flat_names().zip(signals_of(found)));
                bits.extend(
                    flat.filter(|(flat, _)| flat.strip_prefix(scope.prefix) == Some(name)).map(|(_, signal)| signal),
                );
            }
            if bits.is_empty() {
                let (near, module) = (nearest_name(name, own().map(|(name, _)| name)), &scope.module.name);
                let error = Diagnostic::new(Code::UnknownName, span, format!("`{module}` has no net named `{name}`"));
                self.errors.push(Diagnostic { help: near.map(|near| format!("did you mean `{near}`?")), ..error });
            }
            bits_of.insert(name, bits.into_iter().map(|bit| bit.wire.lit()).collect());
        }
        self.design.circuit.formula(formula, 0, &mut |circuit: &mut Circuit, name, age| {
            let now =
                name.and_then(|name| bits_of.get(name)).map_or(Lit::TRUE, |bits| circuit.any(bits.iter().copied()));
            (0..age).fold(now, |later, _| circuit.delay(later))
        })
    }
}
