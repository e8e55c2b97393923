//! Connects each model to those that it instantiates, and finds the driver of each net.

mod drivers;

use std::sync::Arc;

use causeway_source::{Code, Diagnostic, FileId, Severity, Span, nearest_name};
use rustc_hash::{FxHashMap, FxHashSet};

use crate::model::{Cell, Model, NetId};
pub use drivers::Driver;

const MAX_DEPTH: usize = 1000;

/// Where models are found.
pub trait Library {
    /// The nearest models of that name. More than one is an error.
    fn find(&self, from: FileId, name: &str) -> Vec<Arc<Model>>;
}

#[derive(Debug)]
pub struct LinkedModel {
    pub model: Arc<Model>,
    /// For each cell: its model, or `None` if that is not known.
    pub targets: Vec<Option<Arc<LinkedModel>>>,
    /// For each net.
    pub drivers: Vec<Driver>,
    pub diagnostics: Vec<Diagnostic>,
    /// Neither this model nor one that it instantiates has an error.
    pub is_valid: bool,
    /// Nets and steps, with every instance expanded.
    pub(crate) size: u64,
    /// Levels of models, with this one.
    depth: usize,
    /// For each port, whether it is an input.
    ports: FxHashMap<NetId, bool>,
}

impl LinkedModel {
    /// The net of a port, and whether it is an input.
    pub fn port(&self, name: &str) -> Option<(NetId, bool)> {
        let net = *self.model.net_named.get(name)?;
        Some((net, *self.ports.get(&net)?))
    }
}

pub struct Linker<'a> {
    library: &'a dyn Library,
    linked: FxHashMap<Span, Arc<LinkedModel>>,
    /// The models being linked, outermost first.
    open: Vec<Arc<Model>>,
}

impl<'a> Linker<'a> {
    pub fn new(library: &'a dyn Library) -> Linker<'a> {
        Linker { library, linked: FxHashMap::default(), open: Vec::new() }
    }

    pub fn link(&mut self, model: &Arc<Model>) -> Arc<LinkedModel> {
        if let Some(linked) = self.linked.get(&model.name.span) {
            return linked.clone();
        }
        let mut diagnostics = model.diagnostics.clone();
        let mut missing = FxHashSet::default();
        self.open.push(model.clone());
        let target = |cell: &'_ Cell| match self.target(cell) {
            Ok(target) => {
                diagnostics.extend(target.iter().flat_map(|target| misfits(cell, target)));
                target
            }
            Err(fault) => {
                diagnostics.extend(missing.insert(cell.model.text.clone()).then_some(*fault));
                None
            }
        };
        let targets: Vec<_> = model.cells.iter().map(target).collect();
        self.open.pop();

        let ports =
            model.outputs.iter().map(|port| (port.net, false)).chain(model.inputs.iter().map(|port| (port.net, true)));
        let own_size = (model.nets.len() + model.steps.len()) as u64;
        let mut linked = LinkedModel {
            model: model.clone(),
            drivers: drivers::find(model, &targets, &mut diagnostics),
            is_valid: !diagnostics.iter().any(Diagnostic::is_error),
            diagnostics,
            size: own_size + 1,
            depth: 1,
            ports: ports.collect(),
            targets,
        };
        for target in linked.targets.iter().flatten() {
            linked.is_valid &= target.is_valid;
            linked.depth = linked.depth.max(target.depth + 1);
            linked.size = linked.size.saturating_add(target.size);
        }
        self.linked.entry(model.name.span).or_insert(Arc::new(linked)).clone()
    }

    fn target(&mut self, cell: &Cell) -> Result<Option<Arc<LinkedModel>>, Box<Diagnostic>> {
        if cell.is_from_library {
            return Ok(None);
        }
        let name = &cell.model.text;
        let fault = |code: Code, message: String| Diagnostic::new(code, cell.model.span, message);
        Err(Box::new(match &self.library.find(cell.span.file, name)[..] {
            [] => {
                let missing = fault(
                    Code::UnknownModule,
                    format!("there is no model named `{name}`, so it is taken as an unknown cell"),
                )
                .with_help(match name.starts_with('$') {
                    true => "have Yosys run `techmap; dffunmap` before `write_blif`, and leave out `-icells`",
                    false => "define it, name its file with `.search`, or declare its ports with `.blackbox`",
                });
                Diagnostic { severity: Severity::Warning, ..missing }
            }
            [model] => match self.open.iter().position(|open| Arc::ptr_eq(open, model)) {
                Some(first) => {
                    let round: Vec<&str> = self.open[first..].iter().map(|open| open.name.text.as_str()).collect();
                    fault(
                        Code::RecursiveModule,
                        format!("`{name}` contains itself: `{}` → `{name}`", round.join("` → `")),
                    )
                }
                // A model that was linked earlier is reached without recursion, so its own depth counts too.
                None => match (self.open.len() < MAX_DEPTH).then(|| self.link(model)) {
                    Some(linked) if linked.depth < MAX_DEPTH => return Ok(Some(linked)),
                    _ => {
                        fault(Code::LimitExceeded, format!("models are nested more than {MAX_DEPTH} levels deep here"))
                    }
                },
            },
            several => several.iter().fold(
                fault(Code::AmbiguousModule, format!("`{name}` could mean any of {} models", several.len())),
                |error, candidate| error.with_related(candidate.name.span, format!("one `{name}` is defined here")),
            ),
        }))
    }
}

fn misfits(cell: &Cell, target: &LinkedModel) -> Vec<Diagnostic> {
    let (model, mut found) = (&target.model, Vec::new());
    if model.has_errors() {
        return found;
    }
    let mut connected = FxHashSet::default();
    for (formal, _) in &cell.pins {
        let error = |message: String| Diagnostic::new(Code::InterfaceMismatch, formal.span, message);
        match target.port(&formal.text) {
            Some((net, _)) if connected.insert(net) => {}
            Some(_) => found.push(error(format!("`{}` is connected twice", formal.text))),
            None => {
                let near = nearest_name(&formal.text, target.ports.keys().map(|&port| model.net(port).text.as_str()));
                let unknown = error(format!("`{}` has no port named `{}`", model.name.text, formal.text));
                found.push(Diagnostic { help: near.map(|near| format!("did you mean `{near}`?")), ..unknown });
            }
        }
    }
    let open_input = model.inputs.iter().find(|input| !connected.contains(&input.net));
    if let Some(input) = open_input.filter(|_| found.is_empty() && !model.is_black_box) {
        let (input, name) = (&model.net(input.net).text, &model.name.text);
        let message = format!("the input `{input}` of `{name}` is not connected, so it is taken as a free input");
        found.push(Diagnostic::new(Code::UndrivenNet, cell.model.span, message));
    }
    found
}
