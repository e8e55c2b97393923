//! A module that is run again and again is expanded once more, on its own, and its further instances refer to that.
//!
//! This is done only where all instances must come out alike: for pure Esterel without `assume` or `assert`.

use causeway_circuit::{Instance, InstanceId};
use rustc_hash::FxHashMap;

use super::{Expanded, Expander, Frame, Meaning, unresolved};
use crate::ast::{self, Name};
use crate::checked::{Binding, CheckedModule, Instantiation, Symbol, SymbolId, SymbolKind};
use crate::data::SignalData;
use crate::kernel::{Declaration, DeclarationId, Kernel, Replica, Term, TermId};

/// A template costs about as much as this many instances. The first of them shows whether the module is suitable.
pub const RUNS_BEFORE_TEMPLATE: usize = 3;

pub(super) struct Replicas {
    runs_before_template: usize,
    modules: FxHashMap<*const CheckedModule, Usage>,
    /// For each template, the symbols of its interface.
    formals: Vec<Vec<SymbolId>>,
    /// Of the directives that have been read, in any instance.
    pub claim_count: usize,
}

#[derive(Clone, Copy)]
enum Usage {
    Runs(usize),
    Template(usize),
    Unsuitable,
}

impl Replicas {
    pub fn after(runs_before_template: usize) -> Replicas {
        Replicas { runs_before_template, modules: FxHashMap::default(), formals: Vec::new(), claim_count: 0 }
    }
}

impl Expander {
    /// Counts a run of the module, and returns its template if it has one by now.
    pub(super) fn template_for(&mut self, module: &CheckedModule) -> Option<usize> {
        let usage = match self.replicas.modules.get(&std::ptr::from_ref(module)).copied().unwrap_or(Usage::Runs(0)) {
            Usage::Runs(count) if count < self.replicas.runs_before_template => Usage::Runs(count + 1),
            Usage::Runs(_) => self.new_template(module).map_or(Usage::Unsuitable, Usage::Template),
            settled => settled,
        };
        self.replicas.modules.insert(module, usage);
        if let Usage::Template(template) = usage { Some(template) } else { None }
    }

    /// It rises with each thing that a template cannot hold.
    pub(super) fn obstacle_count(&self) -> usize {
        self.kernel.data.actions.len() + self.replicas.claim_count
    }

    /// For an instance that has just been written out.
    pub(super) fn note_obstacles(&mut self, module: &CheckedModule, count_before: usize) {
        if self.obstacle_count() > count_before {
            self.replicas.modules.insert(module, Usage::Unsuitable);
        }
    }

    /// Its errors and its waivers are those of the instances before.
    fn new_template(&mut self, module: &CheckedModule) -> Option<usize> {
        // A module that it runs can have a value only through one of these, or through an action.
        let is_valued = |symbol: &Symbol| matches!(symbol.kind, SymbolKind::Signal { ty: Some(_), .. });
        if self.kernel.data.is_sequential || module.symbols.iter().any(is_valued) {
            return None;
        }
        let template = Expander::new(module, Replicas::after(usize::MAX)).finish(module).ok()?;
        let formals = module.syntax.declarations.iter().filter_map(|declaration| match declaration {
            ast::Declaration::Signal(_, signal) => module.resolve(&signal.name),
            _ => None,
        });
        self.replicas.formals.push(formals.collect());
        self.kernel.templates.push(template);
        Some(self.kernel.templates.len() - 1)
    }

    pub(super) fn replica(
        &mut self,
        caller: &Frame,
        run: &Instantiation,
        name: &Name,
        position: usize,
    ) -> Expanded<TermId> {
        let Kernel { templates, signals: declarations, instances, aliases, data, .. } = &mut self.kernel;
        let template = &templates[position];
        let mut signals = Vec::with_capacity(template.signals.len());
        signals.push(DeclarationId::TICK);
        for formal in &self.replicas.formals[position] {
            let Some(Binding::Symbol(actual)) = run.binding(*formal) else { return Err(unresolved(name.span)) };
            let Some(&Meaning::Signal(signal)) = caller.meanings.get(actual) else { return Err(unresolved(name.span)) };
            aliases.push((template.signals[signals.len()].span, signal));
            signals.push(signal);
        }
        for (inner, outer) in template.signals.iter().zip(&signals) {
            declarations[outer.0].history = declarations[outer.0].history.max(inner.history);
        }

        let mut replica = Replica { template: position, first_instance: InstanceId(instances.len() as u32), signals };
        instances.push(Instance {
            name: name.text.clone(),
            span: name.span,
            parent: Some(caller.instance),
            number: None,
        });
        instances.extend(
            template
                .instances
                .iter()
                .skip(1)
                .map(|inner| Instance { parent: inner.parent.map(|parent| replica.instance(parent)), ..inner.clone() }),
        );
        for local in &template.signals[replica.signals.len()..] {
            replica.signals.push(DeclarationId(declarations.len()));
            declarations.push(Declaration { instance: replica.instance(local.instance), ..local.clone() });
            data.signals.push(SignalData::pure(local.name.clone()));
        }
        aliases.extend(template.aliases.iter().map(|&(alias, signal)| (alias, replica.signals[signal.0])));

        let mut origin = template.origins[template.root.0];
        origin.instance = replica.instance(origin.instance);
        let term = self.term(Term::Replica(replica));
        self.kernel.origins[term.0] = origin;
        Ok(term)
    }
}
