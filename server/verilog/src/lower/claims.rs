//! The directives in the modules' comments.

use causeway_circuit::{Assumption, Check, CheckKind, Circuit, InstanceId, Lit, Reset, Waiver};
use causeway_source::{Code, Diagnostic, Directive, DirectiveKind, Formula, nearest_name};
use rustc_hash::FxHashMap;

use super::Lowering;

impl Lowering<'_> {
    pub(super) fn read_waivers(&mut self) {
        for (directive, subject) in self.scopes.iter().flat_map(|(module, _)| &module.directives) {
            let waiver = Waiver { span: directive.span, subject: *subject };
            if directive.kind == DirectiveKind::Allow && !self.design.waivers.contains(&waiver) {
                self.design.waivers.push(waiver);
            }
        }
    }

    pub(super) fn apply_reset(&mut self) {
        let mut directives = self.sources.top.directives.iter().map(|(directive, _)| directive);
        let declared = directives.rfind(|directive| directive.kind == DirectiveKind::Reset);
        match declared.map(|directive| Reset::declared(directive, &self.design)).transpose() {
            Ok(reset) => self.design.start_after(reset.unwrap_or(Reset::Guessed)),
            Err(error) => self.errors.push(*error),
        }
    }

    pub(super) fn read_claims(&mut self) {
        let mut assumptions = Vec::new();
        for (scope, (module, _)) in self.scopes.clone().into_iter().enumerate() {
            for (Directive { kind, span, argument }, _) in &module.directives {
                let (span, text) = (*span, argument.clone());
                match kind {
                    // A module's assumptions describe its environment, and whatever instantiates it replaces that.
                    DirectiveKind::Assume(formula) if scope == 0 => {
                        assumptions.push((self.condition(scope, formula), Assumption { span, text }));
                    }
                    DirectiveKind::Assert(formula) => {
                        let violated = !self.condition(scope, formula);
                        self.design.checks.push(Check { violated, kind: CheckKind::Assertion { span, text } });
                    }
                    _ => {}
                }
            }
        }
        self.design.assume(assumptions);
    }

    /// A vector is true when any of its bits is.
    fn condition(&mut self, scope: usize, formula: &Formula) -> Lit {
        let (module, first) = self.scopes[scope];
        let own =
            || self.design.signals[first..].iter().take_while(|signal| signal.instance == InstanceId(scope as u32));
        let mut bits_of: FxHashMap<&str, Vec<Lit>> = FxHashMap::default();
        for (name, span) in formula.names() {
            let is_meant = |bit: &str| bit == name || bit.rsplit_once('[').is_some_and(|(vector, _)| vector == name);
            let bits: Vec<Lit> = own().filter(|bit| is_meant(&bit.name)).map(|bit| bit.wire.lit()).collect();
            if bits.is_empty() {
                let near = nearest_name(name, own().map(|signal| signal.name.as_str()));
                let error =
                    Diagnostic::new(Code::UnknownName, span, format!("`{}` has no net named `{name}`", module.name));
                self.errors.push(Diagnostic { help: near.map(|near| format!("did you mean `{near}`?")), ..error });
            }
            bits_of.insert(name, bits);
        }
        self.design.circuit.formula(formula, 0, &mut |circuit: &mut Circuit, name, age| {
            let now =
                name.and_then(|name| bits_of.get(name)).map_or(Lit::TRUE, |bits| circuit.any(bits.iter().copied()));
            (0..age).fold(now, |later, _| circuit.delay(later))
        })
    }
}
