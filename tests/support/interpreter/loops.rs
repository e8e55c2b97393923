//! The static check for instantaneous loops, in which every test can go either way.

use super::term::{Codes, PAUSED, Program, TERMINATED, Term};

impl Program {
    pub fn has_instantaneous_loop(&self) -> bool {
        codes(&self.body, Span::Anywhere).is_none()
    }

    /// Leaves out the loops that follow a statement which never terminates.
    pub fn reaches_instantaneous_loop(&self) -> bool {
        codes(&self.body, Span::Lifetime).is_none()
    }
}

/// How much of a term is looked at.
#[derive(Clone, Copy, PartialEq)]
enum Span {
    FirstInstant,
    Lifetime,
    /// Dead code too.
    Anywhere,
}

/// How the term may end an instant; `None` if a loop in it may take no time.
fn codes(term: &Term, span: Span) -> Option<Codes> {
    let (terminated, paused) = (Codes::only(TERMINATED), Codes::only(PAUSED));
    let of = |term| codes(term, span);
    let laps = |body| {
        let first = codes(body, Span::FirstInstant).filter(|first| !first.contains(TERMINATED))?;
        if span == Span::FirstInstant { Some(first) } else { Some(of(body)?.replace(TERMINATED, first)) }
    };
    let runs_if = |is_reached: bool| is_reached || span == Span::Anywhere;
    Some(match term {
        Term::Nothing | Term::Emit(..) => terminated,
        Term::Pause if span == Span::FirstInstant => paused,
        Term::Pause => paused.union(terminated),
        Term::Exit(code) => Codes::only(*code),
        Term::Branch(_, then, otherwise) => of(then)?.union(of(otherwise)?),
        Term::Sequence(first, second) => match of(first)? {
            before if runs_if(before.contains(TERMINATED)) => before.replace(TERMINATED, of(second)?),
            before => before,
        },
        Term::Parallel(left, right) => of(left)?.maxima(of(right)?),
        Term::Loop(body) => laps(body)?,
        Term::Repeat(_, body) => laps(body)?.union(terminated),
        Term::Trap(code, body) => of(body)?.replace(*code, terminated),
        Term::Declare(_, body) | Term::Suspend(body, _) => of(body)?,
        Term::Abort { body, handler, .. } => match of(body)? {
            inside if runs_if(span == Span::Lifetime && inside.contains(PAUSED)) => inside.union(of(handler)?),
            inside => inside,
        },
    })
}
