//! Directives, external don't-cares, and what is assumed of clocks.

use causeway_circuit::{
    Assumption, Check, CheckKind, Circuit, Instance, InstanceId, Lit, Reset, Signal, SignalKind, Waiver,
};
use causeway_source::{Code, Diagnostic, Directive, DirectiveKind, Formula, Span, nearest_name};
use compact_str::CompactString;
use rustc_hash::FxHashSet;

use super::{Frame, Lowering};
use crate::model::{Mention, NetId};

#[derive(Default)]
pub(super) struct Claims {
    assumptions: Vec<(Lit, Assumption)>,
    waivers: FxHashSet<Span>,
    clocks: FxHashSet<(CompactString, CompactString)>,
}

impl<'a> Lowering<'a> {
    pub(super) fn read_claims(&mut self, frame: Frame) {
        let (model, is_root) = (frame.model, frame.instance == InstanceId::default());
        let controls = model.latches.iter().filter_map(|latch| latch.control.as_ref());
        self.claims.clocks.extend(controls.map(|(kind, clock)| (kind.clone(), model.net(clock.net).text.clone())));
        for (Directive { kind, span, argument }, subject) in &model.directives {
            let (span, text) = (*span, argument.clone());
            match kind {
                DirectiveKind::Allow if self.claims.waivers.insert(span) => {
                    // A comment on a row of a cover speaks of its gate.
                    let gate = model.gates.iter().map(|gate| gate.span).find(|gate| gate.contains(*subject));
                    self.design.claims.waivers.push(Waiver { span, subject: gate.unwrap_or(*subject) });
                }
                // A model's assumptions describe its environment, and whatever instantiates it replaces that.
                DirectiveKind::Assume(formula) if is_root => {
                    let holds = self.condition(frame, formula);
                    self.claims.assumptions.push((holds, Assumption { span, text }));
                }
                DirectiveKind::Assert(formula) => {
                    let violated = !self.condition(frame, formula);
                    self.design.claims.checks.push(Check { violated, kind: CheckKind::Assertion { span, text } });
                }
                _ => {}
            }
        }
    }

    /// A pattern is excluded only if it is a don't-care of every output.
    pub(super) fn exclude_dont_cares(&mut self, root: Frame<'a>) {
        let Some(network) = root.model.dont_cares.as_deref() else { return };
        let driven: FxHashSet<_> = network.gates.iter().map(|gate| gate.output.net).collect();
        let of_output = |output: &Mention| {
            network.net_named.get(&root.model.net(output.net).text).copied().filter(|net| driven.contains(net))
        };
        let outputs: Option<Vec<_>> = root.model.outputs.iter().map(of_output).collect();
        let Some(outputs) = outputs.filter(|outputs| !outputs.is_empty()) else { return };

        let name = network.name.clone();
        let frame = self
            .frame(network, Instance { name: name.text, span: name.span, parent: Some(root.instance), number: None });
        for (net, id) in network.nets.iter().zip((0..).map(NetId)) {
            let wire = self.design.circuit.declare();
            match root.model.net_named.get(&net.text) {
                _ if driven.contains(&id) => {}
                Some(&shared) => self.design.circuit.define(wire, self.wire(root, shared).lit()),
                None => self.errors.push(unknown_net(root, &net.text, net.span)),
            }
            let (name, kind) = (net.text.clone(), SignalKind::Local);
            self.design.signals.push(Signal {
                name,
                declaration: net.span,
                instance: frame.instance,
                kind,
                wire,
                ready: None,
                alive: Lit::TRUE,
            });
        }
        for gate in &network.gates {
            self.gate(frame, gate, None);
        }
        let outputs: Vec<Lit> = outputs.into_iter().map(|net| self.wire(frame, net).lit()).collect();
        let matters = !self.design.circuit.all(outputs);
        self.claims.assumptions.push((matters, Assumption { span: name.span, text: "not .exdc".to_owned() }));
    }

    pub(super) fn finish_claims(&mut self, root: Frame) {
        let declared = root
            .model
            .directives
            .iter()
            .map(|(directive, _)| directive)
            .rfind(|directive| directive.kind == DirectiveKind::Reset);
        match declared.map(|directive| Reset::declared(directive, &self.design)).transpose() {
            Ok(reset) => self.design.start_after(reset.unwrap_or(Reset::Guessed)),
            Err(error) => self.errors.push(*error),
        }
        if self.claims.clocks.len() > 1 {
            self.design
                .claims
                .premises
                .push("all latches step together, although they differ in their clocks or types".to_owned());
        }
        self.design.assume(std::mem::take(&mut self.claims.assumptions));
    }

    fn condition(&mut self, frame: Frame, formula: &Formula) -> Lit {
        for (name, span) in formula.names().into_iter().filter(|(name, _)| !frame.model.net_named.contains_key(*name)) {
            self.errors.push(unknown_net(frame, name, span));
        }
        let signals = &self.design.signals;
        let wire_of =
            |name: &str| frame.model.net_named.get(name).map(|&net| signals[frame.signal(net).0 as usize].wire.lit());
        self.design.circuit.formula(formula, 0, &mut |circuit: &mut Circuit, name, age| {
            (0..age).fold(name.and_then(wire_of).unwrap_or(Lit::TRUE), |later, _| circuit.delay(later))
        })
    }
}

fn unknown_net(frame: Frame, name: &str, span: Span) -> Diagnostic {
    let near = nearest_name(name, frame.model.nets.iter().map(|net| net.text.as_str()));
    let message = format!("`{}` has no net named `{name}`", frame.model.name.text);
    Diagnostic {
        help: near.map(|near| format!("did you mean `{near}`?")),
        ..Diagnostic::new(Code::UnknownName, span, message)
    }
}
