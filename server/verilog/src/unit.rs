//! A top module with all that it needs.

use std::sync::Arc;

use causeway_source::{Code, Diagnostic, Span};
use compact_str::CompactString;
use rustc_hash::{FxHashMap, FxHashSet};

use crate::outline::Range;
use crate::settings::is_plain_name;
use crate::token::Kind;
use crate::{Module, ModuleKind, Override};

#[derive(Clone)]
pub struct Unit {
    pub(crate) top: Arc<Module>,
    /// With the top. Each comes after those that it uses.
    pub(crate) parts: Vec<Arc<Module>>,
    pub(crate) parameters: Vec<Override>,
    /// The modules that cannot be read, or that several files define. Each matters only once an instance of it is part of
    /// the design, and not in a generate branch that is not taken.
    pub faults: Vec<(CompactString, Diagnostic)>,
    /// The files that `$readmemh` may read, each by the string that names it, and with its text.
    pub images: Vec<(CompactString, String)>,
    /// The modules that can change nothing where they are bound, such as checkers.
    listeners: FxHashSet<CompactString>,
    by_name: FxHashMap<CompactString, usize>,
}

impl Unit {
    pub fn new(top: Arc<Module>, mut parts: Vec<Arc<Module>>, parameters: Vec<Override>) -> Unit {
        parts.sort_by_key(|part| (part.kind != ModuleKind::Package, part.kind != ModuleKind::Declaration));
        let listeners = parts.iter().filter(|part| part.kind == ModuleKind::Module && part.only_listens);
        let listeners = listeners.map(|part| part.name.clone()).collect();
        let (faults, images, by_name) = Default::default();
        let mut unit = Unit { top, parts, parameters, faults, images, listeners, by_name };
        unit.drop_unreachable();
        unit
    }

    /// Leaves out some parts, and the modules that cannot do without them. Fails with the reason if the top is one.
    pub fn without(mut self, mut faulty: Vec<(Arc<Module>, Diagnostic)>) -> Result<Unit, Box<Diagnostic>> {
        faulty.reverse();
        while let Some((part, reason)) = faulty.pop() {
            if !self.parts.iter().any(|own| Arc::ptr_eq(own, &part)) {
                continue;
            }
            if Arc::ptr_eq(&part, &self.top) || matches!(part.kind, ModuleKind::Declaration | ModuleKind::Bind) {
                return Err(Box::new(reason));
            }
            self.parts.retain(|own| !Arc::ptr_eq(own, &part));
            match part.kind {
                ModuleKind::Package | ModuleKind::Interface => {
                    let users = self.parts.iter().filter(|user| user.uses.iter().any(|(name, _)| *name == part.name));
                    faulty.extend(users.map(|user| (user.clone(), reason.clone())));
                }
                _ => self.faults.push((part.name.clone(), reason)),
            }
            self.drop_unreachable();
        }
        Ok(self)
    }

    fn drop_unreachable(&mut self) {
        self.index();
        let is_declaration = |part: &&Arc<Module>| part.kind == ModuleKind::Declaration;
        let mut pending: Vec<&Module> =
            self.parts.iter().filter(is_declaration).chain([&self.top]).map(|part| &**part).collect();
        let binds: Vec<&Module> =
            self.parts.iter().filter(|part| part.kind == ModuleKind::Bind).map(|part| &**part).collect();
        let mut reached = FxHashSet::default();
        while let Some(part) = pending.pop() {
            if reached.insert(std::ptr::from_ref(part)) {
                let used = part
                    .uses
                    .iter()
                    .map(|(name, _)| name)
                    .filter(|name| !self.is_listener(name) || part.instantiates(name));
                pending.extend(used.filter_map(|name| self.part(name)));
                pending.extend(binds.iter().filter(|bind| bind.name == part.name));
            }
        }
        self.parts.retain(|part| reached.contains(&Arc::as_ptr(part)));
        self.index();
    }

    fn index(&mut self) {
        let named = self.parts.iter().enumerate().filter(|(_, part)| part.kind != ModuleKind::Bind);
        self.by_name = named.map(|(position, part)| (part.name.clone(), position)).collect();
    }

    pub(crate) fn is_listener(&self, name: &str) -> bool {
        self.listeners.contains(name)
    }

    pub(crate) fn fault_of(&self, name: &str) -> Option<&Diagnostic> {
        self.faults.iter().find(|(own, _)| own == name).map(|(_, reason)| reason)
    }

    /// The strings, without their quotes, that may be given to `$readmemh` or `$readmemb`, each with its place.
    pub fn image_names(&self) -> Vec<(CompactString, Span)> {
        let images = || {
            self.parts
                .iter()
                .flat_map(|part| part.blocks.iter().flat_map(|block| &block.images).map(move |image| (part, image)))
        };
        let mut tokens: Vec<_> = images().flat_map(|(part, image)| &part.tokens[image.file.clone()]).cloned().collect();
        if tokens.iter().any(|token| token.kind != Kind::String) {
            let is_passed_on =
                |part: &Module, at: usize| matches!(part.text(at.wrapping_sub(1)), "=" | "(" | "," | "?" | ":");
            for part in &self.parts {
                let strings = part.tokens.iter().enumerate().filter(|(_, token)| token.kind == Kind::String);
                tokens.extend(strings.filter(|(at, _)| is_passed_on(part, *at)).map(|(_, token)| token.clone()));
            }
            let given = self.parameters.iter().flat_map(Override::tokens);
            tokens.extend(given.map(|token| crate::token::Token { span: self.top.name_span, ..token }));
        }
        let strings = tokens.iter().filter(|token| token.kind == Kind::String && token.text.len() > 2);
        strings.map(|token| (token.text.trim_matches('"').into(), token.span)).collect()
    }

    /// It stands in a script, where an escaped name could end the command.
    pub(crate) fn name_for_yosys(&self) -> &str {
        if is_plain_name(&self.top.name) { &self.top.name } else { "causeway$top" }
    }

    pub(crate) fn part(&self, name: &str) -> Option<&Module> {
        self.by_name.get(name).map(|&position| &*self.parts[position])
    }

    /// The last that is given for a parameter of the top.
    pub(crate) fn value_of(&self, parameter: &str) -> Option<&Override> {
        self.parameters.iter().rfind(|given| given.name == parameter)
    }

    /// How many instances it has whatever the parameters are: those outside generate constructs.
    pub(crate) fn fewest_instances(&self) -> usize {
        let mut counts = FxHashMap::<&str, usize>::default();
        for part in &self.parts {
            let fixed = part.instantiations.iter().filter(|found| !found.is_generated && found.bind.is_none());
            let inner = fixed.filter_map(|found| {
                Some(counts.get(part.text(found.range.start))?.saturating_mul(found.instances.len()))
            });
            counts.insert(&part.name, inner.fold(1, usize::saturating_add));
        }
        counts.get(self.top.name.as_str()).copied().unwrap_or(1)
    }

    pub(crate) fn is_interface(&self, name: &str) -> bool {
        self.part(name).is_some_and(|part| part.kind == ModuleKind::Interface)
    }

    /// By their names.
    pub(crate) fn interface_ports<'a>(&self, module: &'a Module) -> impl Iterator<Item = &'a str> {
        let ports =
            module.ports.iter().filter(|port| port.interface.is_some_and(|at| self.is_interface(module.text(at))));
        ports.map(|port| module.text(port.name))
    }

    /// The name of the instance or the port, if an expression is a whole interface or a modport of one.
    pub(crate) fn interface_at<'a>(&self, module: &'a Module, expression: &Range) -> Option<&'a str> {
        let interfaces = || self.parts.iter().filter(|part| part.kind == ModuleKind::Interface);
        interfaces().next()?;
        let (name, last) = (module.text(expression.start), expression.end.checked_sub(1)?);
        let is_modport = |part: &Arc<Module>| {
            part.mentions(module.text(last))
                .any(|word| part.text(word.statement.start) == "modport" && part.text(word.at + 1) == "(")
        };
        let has_dot = expression.clone().any(|at| module.text(at) == ".");
        let found = module.instantiations.iter().filter(|found| self.is_interface(module.text(found.range.start)));
        let mut names = found
            .flat_map(|found| &found.instances)
            .map(|instance| module.text(instance.range.start))
            .chain(self.interface_ports(module));
        ((!has_dot || interfaces().any(is_modport)) && names.any(|own| own == name)).then_some(name)
    }

    /// Whether the readers are given its text, and can make sense of an instance of it.
    pub(crate) fn has_text_of(&self, name: &str) -> bool {
        self.part(name).is_some_and(|part| matches!(part.kind, ModuleKind::Module | ModuleKind::Interface))
    }

    pub(crate) fn not_analysed(&self, span: Span, reason: &str) -> Diagnostic {
        Diagnostic::new(Code::Undecided, span, format!("`{}` is not analysed: {reason}", self.top.name))
    }
}
