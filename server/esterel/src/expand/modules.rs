//! The root's interface, and the instances that `run` makes.

use causeway_circuit::{Instance, InstanceId, SignalKind};
use causeway_source::{Connective, Formula};
use rustc_hash::FxHashMap;

use super::{Expanded, Expander, Frame, Meaning, unresolved};
use crate::ast::{Declaration, Direction, Name, SignalDeclaration};
use crate::checked::{Binding, CheckedModule, SymbolId, SymbolKind};
use crate::data::{ExpressionKind, Function};
use crate::kernel::{Claim, DeclarationId, Term, TermId};

impl Expander {
    pub(super) fn root(&mut self, module: &CheckedModule) -> Expanded<TermId> {
        let mut frame = self.frame(module, &module.syntax.name, None);
        let name = Name { text: "tick".into(), span: module.syntax.name.span };
        let tick = SignalDeclaration { name, initial: None, ty: None, combine: None };
        self.declare_signal(&frame, &tick, None, SignalKind::Input)?;
        let mut whole = Vec::new();
        for declaration in &module.syntax.declarations {
            match declaration {
                Declaration::Signal(direction, signal) => self.declare_interface(&mut frame, *direction, signal)?,
                Declaration::Variable(direction, variable) => {
                    whole.extend(self.declare_static(&mut frame, *direction, variable)?);
                }
                _ => {}
            }
        }
        for declaration in &module.syntax.declarations {
            match declaration {
                Declaration::Implication(cause, effect) => {
                    self.relation(&frame, Connective::Implies, " => ", &[cause.clone(), effect.clone()])?;
                }
                Declaration::Exclusion(names) => self.relation(&frame, Connective::AtMostOne, " # ", names)?,
                _ => {}
            }
        }
        let (body, claims) = self.module_body(&mut frame)?;
        self.kernel.claims = claims;
        whole.push(body);
        Ok(self.sequence(whole))
    }

    pub(super) fn run(&mut self, caller: &mut Frame, alias: Option<&Name>, module: &Name) -> Expanded<TermId> {
        let run = caller.module.runs.get(&module.span.start).ok_or_else(|| unresolved(module.span))?;
        let mut frame = self.frame(&run.module, alias.unwrap_or(module), Some(caller.instance));
        frame.meanings.reserve(run.bindings.len());
        for &(formal, ref binding) in &run.bindings {
            let meaning = match binding {
                Binding::Symbol(actual) => self.meaning_of(caller, *actual)?,
                Binding::Value(value) => Some(self.constant(caller, value)?),
                Binding::Operator(operator) => Some(Meaning::Function(Function::Binary(*operator))),
                Binding::UnaryOperator(operator) => Some(Meaning::Function(Function::Unary(*operator))),
            };
            let symbol = run.module.symbol(formal);
            if let (Some(Meaning::Signal(signal) | Meaning::Shared(signal)), Some(declaration)) =
                (&meaning, symbol.declaration)
            {
                self.kernel.aliases.push((declaration, *signal));
            }
            // The caller may declare a constant that only the module it runs defines.
            let keeps_own_value = matches!(symbol.kind, SymbolKind::Constant { value: Some(_), .. })
                && matches!(&meaning, Some(Meaning::Constant(ExpressionKind::HostConstant(name))) if *name == symbol.name);
            frame.meanings.extend(meaning.filter(|_| !keeps_own_value).map(|meaning| (formal, meaning)));
        }
        let is_own = |name: &Name| frame.meaning(name).is_err();
        let own = run.module.syntax.declarations.iter().filter_map(|declaration| match declaration {
            Declaration::Variable(_, variable) if is_own(&variable.name) => Some(variable),
            _ => None,
        });
        let own: Vec<_> = own.collect();
        let (signals, mut whole) = self.declare_locals(&mut frame, own, true)?;
        let (body, claims) = self.module_body(&mut frame)?;
        whole.push(body);
        let body = self.sequence(whole);
        Ok(if claims.is_empty() && signals.is_empty() {
            body
        } else {
            self.term(Term::Scope { signals, claims, body })
        })
    }

    fn frame<'a>(&mut self, module: &'a CheckedModule, name: &Name, parent: Option<InstanceId>) -> Frame<'a> {
        let instance = InstanceId(self.kernel.instances.len() as u32);
        self.kernel.instances.push(Instance { name: name.text.clone(), span: name.span, parent, number: None });
        let meanings = FxHashMap::from_iter([(SymbolId::TICK, Meaning::Signal(DeclarationId::TICK))]);
        let has_labels = module.symbols.iter().any(|symbol| matches!(symbol.kind, SymbolKind::Label));
        Frame { module, instance, meanings, claims: Vec::new(), has_labels }
    }

    /// Returns the body, and the claims that hold throughout it.
    fn module_body(&mut self, frame: &mut Frame) -> Expanded<(TermId, Vec<Claim>)> {
        let syntax = &*frame.module.syntax;
        for declaration in &syntax.declarations {
            // The outermost initial value wins.
            if let Declaration::Signal(_, SignalDeclaration { name, initial: Some(initial), .. }) = declaration {
                let signal = frame.signal(name)?.signal;
                if self.kernel.data.signals[signal.0].default.is_none() {
                    self.kernel.data.signals[signal.0].default = Some(self.expression(frame, initial)?.into());
                    self.pending_reads.clear();
                }
            }
        }
        self.read_directives(frame);
        let claims = self.claims_of(frame, None);
        Ok((self.statement(frame, &syntax.body)?, claims))
    }

    fn declare_interface(
        &mut self,
        frame: &mut Frame,
        direction: Direction,
        signal: &SignalDeclaration,
    ) -> Expanded<()> {
        let kind = match direction {
            Direction::Input | Direction::Return | Direction::Sensor => SignalKind::Input,
            Direction::Output => SignalKind::Output,
            Direction::InputOutput => SignalKind::InputOutput,
        };
        let id = self.declare_signal(frame, signal, Some(frame.symbol(&signal.name)?), kind)?;
        if direction == Direction::Sensor {
            self.kernel.data.sensors.push(id);
            frame.bind(&signal.name, Meaning::Sensor(id))
        } else {
            self.kernel.interface.push(id);
            frame.bind(&signal.name, Meaning::Signal(id))
        }
    }

    fn relation(&mut self, frame: &Frame, connective: Connective, symbol: &str, names: &[Name]) -> Expanded<()> {
        let (Some(first), Some(last)) = (names.first(), names.last()) else { return Ok(()) };
        let signals = names.iter().map(|name| Ok((name.text.to_string(), frame.signal(name)?.signal)));
        let operands = names.iter().map(|name| Formula::Name(name.text.to_string(), name.span));
        self.kernel.relations.push(Claim {
            is_assumed: true,
            formula: Formula::Join(connective, operands.collect()),
            signals: signals.collect::<Expanded<_>>()?,
            span: first.span.to(last.span),
            text: names.iter().map(|name| name.text.as_str()).collect::<Vec<_>>().join(symbol),
        });
        Ok(())
    }
}
