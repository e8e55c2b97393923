//! Labels, and where a `goto` may lead: within its thread, and into nothing that would have to be set up first.

use causeway_source::{Code, Diagnostic, Span};
use rustc_hash::FxHashMap;

use super::scope::{ModuleScope, Namespace};
use crate::ast::{Flavour, Name, Statement, StatementKind};
use crate::checked::SymbolKind;

/// What lies around a label or a `goto`.
#[derive(Clone, Copy)]
struct Surroundings<'a> {
    thread: Span,
    /// The innermost statement that cannot be entered by a jump, and the part of it that is meant.
    barrier: Option<(&'a Statement, Span)>,
}

impl ModuleScope<'_> {
    /// Declares every label of the module, and checks every `goto`.
    pub fn check_jumps(&mut self, body: &Statement) {
        let (mut labels, mut jumps) = (FxHashMap::default(), Vec::new());
        let mut pending = vec![(body, Surroundings { thread: body.span, barrier: None })];
        while let Some((statement, around)) = pending.pop() {
            match &statement.kind {
                StatementKind::Label(name) => {
                    labels.entry(self.declare(name, SymbolKind::Label)).or_insert(around);
                }
                StatementKind::Goto(name) => jumps.push((name, around)),
                _ => {
                    let parts = statement.parts().into_iter().enumerate().rev();
                    pending.extend(parts.map(|(index, part)| (part, inside(statement, index, part.span, around))));
                }
            }
        }
        for (name, from) in jumps {
            let Some(id) = self.resolve(Namespace::Label, name) else { continue };
            if let Some(error) = labels.get(&id).and_then(|to| self.forbidden(name, from, *to)) {
                self.report_about(id, error);
            }
        }
    }

    fn forbidden(&self, Name { text, span }: &Name, from: Surroundings, to: Surroundings) -> Option<Diagnostic> {
        let error = |message: String| Diagnostic::new(Code::InvalidJump, *span, message);
        if from.thread != to.thread {
            let help = match self.flavour {
                Flavour::Scl => "jump to the end of this thread, and go on from there after the `join`",
                _ => "to leave a parallel statement, put a `trap` around it and `exit`",
            };
            let error = error(format!("a `goto` stays in its thread, but `{text}` is in another"));
            return Some(if to.thread.contains(from.thread) { error.with_help(help) } else { error });
        }
        let (barrier, _) = to.barrier.filter(|(_, part)| !part.contains(*span))?;
        Some(match &barrier.kind {
            StatementKind::Var { variables, .. } if self.flavour == Flavour::Scl => {
                let variable = &variables.first()?.name;
                error(format!("this `goto` would skip the declaration of `{}` to reach `{text}`", variable.text))
                    .with_related(variable.span, "this is in scope at the label")
                    .with_help("declare it earlier, or end its scope with braces before the label")
            }
            _ => error(format!("`{text}` is inside a statement that a `goto` cannot enter"))
                .with_related(barrier.span, "this must be started at its beginning")
                .with_note(
                    "a `goto` may enter only sequences, brackets, plain loops and the branches of `if` and `present`",
                ),
        })
    }
}

/// The surroundings of the part of `statement` that has this index and place.
fn inside<'a>(statement: &'a Statement, index: usize, part: Span, around: Surroundings<'a>) -> Surroundings<'a> {
    use StatementKind as Kind;
    match &statement.kind {
        Kind::Sequence(_) | Kind::Block(_) | Kind::If { .. } | Kind::Present { .. } | Kind::Loop(_) => around,
        Kind::Parallel(_) => Surroundings { thread: part, barrier: None },
        // Handlers run in parallel with each other.
        Kind::Trap { handlers, .. } if index > 0 && handlers.len() > 1 => Surroundings { thread: part, barrier: None },
        _ => Surroundings { barrier: Some((statement, part)), ..around },
    }
}
