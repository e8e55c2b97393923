//! The two small changes of meaning that open a loop: looking at the instant before, and aborting weakly.

use std::collections::{BTreeMap, BTreeSet};

use causeway_circuit::{Role, SignalKind, Site, TestKind};
use causeway_source::{Edits, Span};

use super::Declined;
use super::layout::Layer;
use super::program::{Draft, Program};
use crate::ast::{SignalDeclaration, Statement, StatementKind};

#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Remedy {
    Delay,
    WeakAbort,
}

pub struct Remedied {
    pub edits: Edits,
    /// The signals that had no value before their first emission, and the one that each gets. A host type has none.
    pub initial_values: BTreeMap<String, Option<&'static str>>,
}

impl Remedy {
    pub fn suits(self, program: &Program, site: &Site) -> bool {
        match (self, site.role) {
            (Remedy::Delay, Role::Test(_) | Role::Read) => program.design.signal(site.signal).kind != SignalKind::Trap,
            (Remedy::WeakAbort, role) => role == Role::Test(TestKind::StrongAbort),
            (Remedy::Delay, _) => false,
        }
    }

    /// Changes the tests and reads at `places`.
    pub fn apply(self, program: &Program, places: &BTreeSet<Span>) -> Result<Remedied, Declined> {
        let (mut draft, mut initial_values, mut done) = (Draft::new(program), BTreeMap::new(), BTreeSet::new());
        for site in program.design.sites.iter().filter(|site| places.contains(&site.span) && self.suits(program, site))
        {
            if self == Remedy::WeakAbort {
                let abort = program.statements_around(site.span).pop();
                abort.filter(|abort| done.insert(abort.span)).into_iter().for_each(|abort| draft.weaken(abort));
                continue;
            }
            let span = if site.role == Role::Read { program.read_span(site.span) } else { site.span };
            if done.insert(span) {
                draft.at(span).wrap(span, Layer::Inline, &["pre("], &[")"]);
            }
            if let Some(signal) = program.lacking_initial_value(site).filter(|signal| done.insert(signal.name.span)) {
                initial_values.insert(signal.name.text.to_string(), draft.initialise(signal));
            }
        }
        Ok(Remedied { edits: draft.finish()?, initial_values })
    }
}

impl<'a> Program<'a> {
    /// The outermost declaration of a signal that is read, if no module gives it an initial value.
    fn lacking_initial_value(&self, site: &Site) -> Option<&'a SignalDeclaration> {
        let own = self.design.signal(site.signal).declaration;
        let mut aliases =
            self.design.control.aliases.iter().filter(|(_, id)| self.design.signal(*id).declaration == own);
        let has_one = |name: Span| self.signal_declaration(name).is_some_and(|signal| signal.initial.is_some());
        let lacks_one = site.role == Role::Read && !has_one(own) && !aliases.any(|(alias, _)| has_one(*alias));
        self.signal_declaration(own).filter(|_| lacks_one)
    }
}

impl Draft<'_> {
    fn initialise(&mut self, signal: &SignalDeclaration) -> Option<&'static str> {
        let (name, ty) = (signal.name.span, signal.ty.as_ref()?);
        let value = match ty.text.as_str() {
            "integer" => "0",
            "boolean" => "false",
            "float" => "0.0f",
            "double" => "0.0",
            "string" => "\"\"",
            _ => return None,
        };
        let (text, layout) = (self.program.file_text(name.file), self.at(name));
        let at = |start: usize, length: usize| Span::new(name.file, start..start + length);
        let (name_end, type_end) = (name.end as usize, ty.span.end as usize);
        let rest = text.get(name_end..)?.trim_start();
        if rest.starts_with('(') {
            // The older `S(integer)` has no room for a value.
            let close = type_end + text.get(type_end..)?.find(')')?;
            layout.replace(at(name_end, text.len() - rest.len() + 1 - name_end), format!(" := {value} : "));
            layout.replace(at(close, 1), "");
        } else {
            let gap = if text.get(name_end..)?.starts_with(':') { " " } else { "" };
            layout.replace(at(name_end, 0), format!(" := {value}{gap}"));
        }
        Some(value)
    }

    fn weaken(&mut self, abort: &Statement) {
        let Span { file, start, end } = abort.span;
        let (text, layout) = (self.program.file_text(file), self.at(abort.span));
        let mut reword = |before: u32, old: &str, new: &str| {
            let end = layout.code_before(before as usize);
            if text.get(..end).is_some_and(|code| code.ends_with(old)) {
                layout.replace(Span::new(file, end - old.len()..end), new);
            }
        };
        let after_do = start + "do".len() as u32;
        match &abort.kind {
            StatementKind::Watching { case, .. } => {
                reword(after_do, "do", "weak abort");
                reword(case.condition.span.start, "watching", "when");
                if let Some(handler) = &case.body {
                    reword(handler.span.start, "timeout", "do");
                    reword(end, "timeout", "abort");
                }
            }
            StatementKind::Upto { body, delay } => {
                reword(after_do, "do", "weak abort");
                reword(delay.span.start, "upto", "when");
                layout.wrap(body.span, Layer::Neighbours, &[], &["halt"]);
                if matches!(body.kind, StatementKind::Parallel(_)) {
                    layout.wrap(body.span, Layer::Brackets, &["["], &["]"]);
                }
            }
            _ => layout.replace(Span { file, start, end: start }, "weak "),
        }
    }
}
