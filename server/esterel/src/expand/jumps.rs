//! Labels and `goto`.
//!
//! Control can jump about freely among sequences, branches and loops, which are *flat*. A jump leaves any other
//! statement as an exit does.

use super::{Expanded, Expander, Frame, Meaning, unresolved};
use crate::ast::{Name, Statement, StatementKind};
use crate::kernel::{LabelId, Term, TermId};

#[derive(Default)]
pub(super) struct Jumps {
    count: usize,
    /// Those of the flat statements around the one being expanded. `None` right inside any other statement.
    labels: Option<Vec<LabelId>>,
}

fn is_flat(statement: &Statement) -> bool {
    use StatementKind as Kind;
    let has_flat_parts = matches!(statement.kind, Kind::Sequence(_) | Kind::Block(_) | Kind::Loop(_));
    has_flat_parts || matches!(statement.kind, Kind::If { .. } | Kind::Present { .. } | Kind::Label(_) | Kind::Goto(_))
}

/// A statement and all within it, passing only through those that `enters` accepts.
fn within(statement: &Statement, enters: fn(&Statement) -> bool) -> impl Iterator<Item = &Statement> {
    let mut pending = vec![statement];
    std::iter::from_fn(move || {
        let next = pending.pop()?;
        pending.extend(enters(next).then(|| next.parts()).into_iter().flatten());
        Some(next)
    })
}

fn labels_in(statement: &Statement) -> impl Iterator<Item = &Name> {
    within(statement, is_flat)
        .filter_map(|inner| if let StatementKind::Label(name) = &inner.kind { Some(name) } else { None })
}

impl Expander {
    /// [`Expander::reduce`], for a module that has labels.
    pub(super) fn reduce_with_jumps(&mut self, frame: &mut Frame, statement: &Statement) -> Expanded<TermId> {
        if !is_flat(statement) {
            let outer = self.jumps.labels.take();
            let term = self.leave_by_exits(frame, statement);
            self.jumps.labels = outer;
            return term;
        }
        if self.jumps.labels.is_some() {
            return self.reduce(frame, statement);
        }
        self.jumps.labels = Some(Vec::new());
        for name in labels_in(statement) {
            frame.bind(name, Meaning::Label(self.new_label()))?;
        }
        let body = self.reduce(frame, statement)?;
        for name in labels_in(statement) {
            frame.meanings.remove(&frame.symbol(name)?);
        }
        let labels = self.jumps.labels.take().unwrap_or_default();
        Ok(if labels.is_empty() { body } else { self.term(Term::Jumps { labels, body }) })
    }

    fn leave_by_exits(&mut self, frame: &mut Frame, statement: &Statement) -> Expanded<TermId> {
        let (first_level, mut handlers, mut outer) = (self.exit_levels, Vec::new(), Vec::new());
        for inner in within(statement, |_| true) {
            if let StatementKind::Goto(name) = &inner.kind
                && let Ok(meaning) = frame.meaning(name).cloned()
                && !matches!(meaning, Meaning::Trap { level, .. } if level >= first_level)
            {
                handlers.push(self.goto(frame, name)?);
                frame.bind(name, Meaning::Trap { level: self.exit_levels, signal: None })?;
                self.exit_levels += 1;
                outer.push((name, meaning));
            }
        }
        let body = self.reduce(frame, statement)?;
        self.exit_levels = first_level;
        outer.into_iter().try_for_each(|(name, meaning)| frame.bind(name, meaning))?;
        Ok(if handlers.is_empty() { body } else { self.term(Term::Trap { first_level, body, handlers }) })
    }

    pub(super) fn goto(&mut self, frame: &Frame, name: &Name) -> Expanded<TermId> {
        match *frame.meaning(name)? {
            Meaning::Label(label) => Ok(self.term(Term::Goto { label, span: name.span })),
            Meaning::Trap { level, .. } => Ok(self.term(Term::Exit(level))),
            _ => Err(unresolved(name.span)),
        }
    }

    pub(super) fn label(&mut self, frame: &Frame, name: &Name) -> Expanded<TermId> {
        let Meaning::Label(label) = *frame.meaning(name)? else { return Err(unresolved(name.span)) };
        Ok(self.term(Term::Label(label)))
    }

    /// A loop that is entered in its middle can end its first lap at once, so it jumps back like a `goto`.
    pub(super) fn repeat_forever(&mut self, frame: &mut Frame, body: &Statement) -> Expanded<TermId> {
        let is_entered = frame.has_labels && labels_in(body).next().is_some();
        let body = self.statement(frame, body)?;
        if !is_entered {
            return Ok(self.term(Term::Loop(body)));
        }
        let (label, span) = (self.new_label(), self.current.span);
        let lap = vec![self.term(Term::Label(label)), body, self.term(Term::Goto { label, span })];
        Ok(self.sequence(lap))
    }

    fn new_label(&mut self) -> LabelId {
        self.jumps.count += 1;
        let label = LabelId(self.jumps.count);
        self.jumps.labels.get_or_insert_default().push(label);
        label
    }
}
