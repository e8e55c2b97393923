//! A top module with all that it needs.

use std::sync::Arc;

use causeway_source::{Code, Diagnostic, Span};
use compact_str::CompactString;
use rustc_hash::FxHashMap;

use crate::token::Kind;
use crate::{Module, ModuleKind, Override};

pub struct Unit {
    pub top: Arc<Module>,
    /// With the top. Each comes after those that it uses.
    pub parts: Vec<Arc<Module>>,
    pub parameters: Vec<Override>,
    /// The names that several modules have. That is an error once an instance of one is part of the design.
    pub ambiguities: Vec<(CompactString, Diagnostic)>,
    /// The files that `$readmemh` may read, each by the string that names it, and with its text.
    pub images: Vec<(CompactString, String)>,
    by_name: FxHashMap<CompactString, usize>,
}

impl Unit {
    pub fn new(top: Arc<Module>, mut parts: Vec<Arc<Module>>, parameters: Vec<Override>) -> Unit {
        parts.sort_by_key(|part| (part.kind != ModuleKind::Package, part.kind != ModuleKind::Declaration));
        let named = parts.iter().enumerate().filter(|(_, part)| part.kind != ModuleKind::Bind);
        let by_name = named.map(|(position, part)| (part.name.clone(), position)).collect();
        Unit { top, parts, parameters, ambiguities: Vec::new(), images: Vec::new(), by_name }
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

    pub(crate) fn part(&self, name: &str) -> Option<&Module> {
        self.by_name.get(name).map(|&position| &*self.parts[position])
    }

    /// The last that is given for a parameter of the top.
    pub(crate) fn value_of(&self, parameter: &str) -> Option<&Override> {
        self.parameters.iter().rfind(|given| given.name == parameter)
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

    /// Whether the readers are given its text, and can make sense of an instance of it.
    pub(crate) fn has_text_of(&self, name: &str) -> bool {
        self.part(name).is_some_and(|part| matches!(part.kind, ModuleKind::Module | ModuleKind::Interface))
    }

    pub(crate) fn not_analysed(&self, span: Span, reason: &str) -> Diagnostic {
        Diagnostic::new(Code::Undecided, span, format!("`{}` is not analysed: {reason}", self.top.name))
    }
}
