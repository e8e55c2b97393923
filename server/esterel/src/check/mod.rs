//! The static checks: names, types, shared variables, jumps, interfaces, recursion and instantaneous loops.
//!
//! A module is checked once, after the modules that it runs. One with a syntax error has its names resolved as far as
//! they go, but nothing is reported in it, since what recovery dropped would show up as false errors.

mod completion;
mod constants;
mod declarations;
mod expressions;
mod flow;
mod instantiation;
mod jumps;
mod loops;
mod runs;
mod scope;
mod sharing;
mod statements;
#[cfg(test)]
pub(crate) mod tests;
mod types;

use std::sync::Arc;

use causeway_source::{Code, Diagnostic, FileId};
use compact_str::CompactString;
use rustc_hash::FxHashMap;

use crate::ast::{Flavour, Module, Name};
use crate::checked::CheckedModule;
use crate::syntax::NESTING_LIMIT;
use completion::Completions;
use instantiation::Formals;
use runs::check_runnable;
pub use runs::modules_run_by;
use scope::{ModuleScope, with_suggestion};

/// How many steps of a recursion its message shows.
const CHAIN_SHOWN: usize = 20;

/// Finds modules by name.
pub trait Library {
    /// The modules called `name` at the level nearest to `from` that has any.
    fn find(&self, from: FileId, name: &str) -> Vec<Arc<Module>>;
    /// The names of all the modules that `from` could run.
    fn module_names(&self, from: FileId) -> Vec<CompactString>;
}

/// Checks modules, and remembers the results for as long as it lives.
pub struct Checker<'a> {
    library: &'a dyn Library,
    /// By address, which stays taken because the result holds the module.
    finished: FxHashMap<*const Module, Arc<Callee>>,
    /// The chain of `run`s that leads to the module being checked.
    pending: Vec<PendingRun>,
}

/// All that a caller needs to know of a module.
struct Callee {
    checked: Arc<CheckedModule>,
    formals: Formals,
    completions: Completions,
    /// The first reason why it is not valid, here or in a module that it runs.
    first_error: Option<Diagnostic>,
    /// The length of the longest chain of `run`s that starts here.
    height: usize,
}

struct PendingRun {
    caller: Arc<Module>,
    callee: Name,
    /// Set when the `run` turns out to lead back to the caller.
    recursion: Option<Diagnostic>,
}

impl<'a> Checker<'a> {
    pub fn new(library: &'a dyn Library) -> Checker<'a> {
        Checker { library, finished: FxHashMap::default(), pending: Vec::new() }
    }

    pub fn check(&mut self, module: &Arc<Module>) -> Arc<CheckedModule> {
        Arc::clone(&self.callee(module).checked)
    }

    fn callee(&mut self, module: &Arc<Module>) -> Arc<Callee> {
        if let Some(finished) = self.finished.get(&Arc::as_ptr(module)) {
            return Arc::clone(finished);
        }
        let mut callees = FxHashMap::default();
        let mut errors = Vec::new();
        let mut inherited_error = None;
        for name in modules_run_by(module) {
            match self.follow_run(module, name) {
                Ok(callee) => {
                    errors.extend(invalid_elsewhere(name, &callee));
                    inherited_error = inherited_error.or_else(|| callee.first_error.clone());
                    callees.insert(name.span.start, callee);
                }
                Err(error) => errors.push(*error),
            }
        }
        let finished = Arc::new(check_module(module, &callees, errors, inherited_error));
        self.finished.insert(Arc::as_ptr(module), Arc::clone(&finished));
        finished
    }

    fn follow_run(&mut self, caller: &Arc<Module>, name: &Name) -> Result<Arc<Callee>, Box<Diagnostic>> {
        let module = self.find(name)?;
        check_runnable(caller, name, &module)?;
        let too_deep = || {
            let message = format!("modules run each other more than {NESTING_LIMIT} levels deep, which is the limit");
            Box::new(Diagnostic::new(Code::LimitExceeded, name.span, message))
        };
        if self.pending.len() >= NESTING_LIMIT {
            return Err(too_deep());
        }
        self.pending.push(PendingRun { caller: Arc::clone(caller), callee: name.clone(), recursion: None });
        let callee = match self.pending.iter().position(|run| Arc::ptr_eq(&run.caller, &module)) {
            Some(start) => Err(mark_recursion(&mut self.pending[start..]).into()),
            None => Some(self.callee(&module)).filter(|callee| callee.height < NESTING_LIMIT).ok_or_else(too_deep),
        };
        self.pending.pop().and_then(|run| run.recursion).map_or(callee, |recursion| Err(recursion.into()))
    }

    fn find(&self, name: &Name) -> Result<Arc<Module>, Box<Diagnostic>> {
        let Name { text, span } = name;
        let error = match &self.library.find(span.file, text)[..] {
            [only] => return Ok(Arc::clone(only)),
            [] => {
                let known = self.library.module_names(span.file);
                let error = Diagnostic::new(Code::UnknownModule, *span, format!("there is no module named `{text}`"));
                with_suggestion(error, text, known.iter().map(CompactString::as_str))
            }
            several => several.iter().fold(
                Diagnostic::new(Code::AmbiguousModule, *span, format!("{} modules are named `{text}`", several.len())),
                |error, candidate| error.with_related(candidate.name.span, format!("one `{text}` is defined here")),
            ),
        };
        Err(error.into())
    }
}

/// Gives each `run` of the cycle an error, so that it shows in whichever file is open. Returns that of the last.
fn mark_recursion(cycle: &mut [PendingRun]) -> Diagnostic {
    let last = cycle.len() - 1;
    for index in 0..last {
        if cycle[index].recursion.is_none() {
            cycle[index].recursion = Some(recursion_error(cycle, index));
        }
    }
    recursion_error(cycle, last)
}

fn recursion_error(cycle: &[PendingRun], index: usize) -> Diagnostic {
    let PendingRun { caller, callee, .. } = &cycle[index];
    let through = if cycle.len() > 1 { format!(" through `{}`", callee.text) } else { String::new() };
    let error =
        Diagnostic::new(Code::RecursiveModule, callee.span, format!("`{}` runs itself{through}", caller.name.text))
            .with_note("`run` puts a copy of the module in its place, so there can be no recursion");
    cycle[index..].iter().chain(&cycle[..index]).take(CHAIN_SHOWN).fold(error, |error, run| {
        error.with_related(run.callee.span, format!("`{}` runs `{}`", run.caller.name.text, run.callee.text))
    })
}

/// A broken module in the same file shows its own error; one in another file might go unseen.
fn invalid_elsewhere(name: &Name, callee: &Callee) -> Option<Diagnostic> {
    let cause = callee.first_error.as_ref().filter(|_| callee.checked.syntax.span.file != name.span.file)?;
    let error = Diagnostic::new(Code::InvalidModule, name.span, format!("the module `{}` has errors", name.text));
    Some(error.with_related(cause.span, cause.message.clone()))
}

fn check_module(
    module: &Arc<Module>,
    callees: &FxHashMap<u32, Arc<Callee>>,
    run_errors: Vec<Diagnostic>,
    inherited_error: Option<Diagnostic>,
) -> Callee {
    let mut scope = ModuleScope::new(module.flavour, callees);
    scope.reserve_for(module);
    scope.declare_interface(&module.declarations);
    scope.check_jumps(&module.body);
    scope.statement(&module.body);
    let ModuleScope { symbols, names, runs, mut diagnostics, .. } = scope;

    // Paths cannot be followed while it is unclear what an `exit` means. SCL has no `loop`, and is never run.
    let mut completions = Completions::delayed();
    if diagnostics.is_empty() && !module.has_syntax_error && module.flavour != Flavour::Scl {
        (completions, diagnostics) = loops::check(&module.body, &symbols, &names, callees);
    }
    diagnostics.extend(run_errors);
    diagnostics.sort_by_key(|diagnostic| diagnostic.span);
    // Names that share a type share its errors.
    diagnostics.dedup();
    if module.has_syntax_error {
        diagnostics.clear();
    }

    let own_error = diagnostics.iter().find(|diagnostic| diagnostic.code != Code::InvalidModule);
    let first_error = module.syntax_error.as_ref().or(own_error).cloned().or(inherited_error);
    let is_valid = first_error.is_none();
    let checked = CheckedModule { syntax: Arc::clone(module), symbols, names, runs, diagnostics, is_valid };
    let height = callees.values().map(|callee| callee.height + 1).max().unwrap_or(0);
    Callee { formals: Formals::of(&checked), checked: Arc::new(checked), completions, first_error, height }
}
