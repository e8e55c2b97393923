//! In Esterel, a variable that one thread writes may be neither read nor written by a thread in parallel with it.

use causeway_source::{Code, Diagnostic, Span};
use rustc_hash::{FxHashMap, FxHashSet};

use super::scope::ModuleScope;
use crate::ast::{Flavour, Statement};
use crate::checked::SymbolId;

#[derive(Clone, Copy)]
pub(super) struct Access {
    pub variable: SymbolId,
    pub span: Span,
    pub is_write: bool,
}

impl Access {
    fn verb(self) -> &'static str {
        if self.is_write { "written" } else { "read" }
    }
}

impl ModuleScope<'_> {
    /// Checks statements that run in parallel; `noun` is what a message calls one.
    pub fn threads<'s>(&mut self, threads: impl Iterator<Item = &'s Statement>, noun: &str) {
        if self.flavour != Flavour::Esterel {
            return threads.for_each(|thread| self.statement(thread));
        }
        // For each variable, its first write in the threads so far, or else its first read.
        let mut earlier: FxHashMap<SymbolId, Access> = FxHashMap::default();
        let mut reported = FxHashSet::default();
        let outer = self.accesses.len();
        for thread in threads {
            self.statement(thread);
            let accesses = self.accesses.split_off(outer);
            for access in &accesses {
                if let Some(other) = earlier.get(&access.variable)
                    && (access.is_write || other.is_write)
                    && reported.insert(access.variable)
                {
                    self.report_sharing(*access, *other, noun);
                }
            }
            for access in accesses {
                let kept = earlier.entry(access.variable).or_insert(access);
                if access.is_write && !kept.is_write {
                    *kept = access;
                }
            }
        }
        self.accesses.extend(earlier.into_values().filter(|access| !reported.contains(&access.variable)));
    }

    fn report_sharing(&mut self, access: Access, other: Access, noun: &str) {
        let name = &self.symbol(access.variable).name;
        let (here, there) = (access.verb(), other.verb());
        let message = format!("the variable `{name}` is {here} here and {there} in a parallel {noun}");
        let error = Diagnostic::new(Code::SharedVariable, access.span, message)
            .with_related(other.span, format!("`{name}` is {there} here"))
            .with_help("what runs in parallel can share a value only through a signal");
        self.diagnostics.push(error);
    }
}
