//! Finds loops whose body may terminate in the instant in which it starts.
//!
//! As in Esterel v5, what follows a statement that never terminates is not looked at, unless it holds a label.

use std::cmp::Reverse;
use std::collections::BTreeSet;
use std::sync::Arc;

use causeway_source::{Code, Diagnostic, Span};
use rustc_hash::FxHashMap;

use super::Callee;
use super::completion::{Completion, Completions, Path, step};
use super::flow::Flow;
use crate::ast::{Case, Delay, Name, SignalDeclaration, SignalExpression, Statement, StatementKind};
use crate::checked::{Symbol, SymbolId, SymbolKind};

/// How the body of a module may complete, and the instantaneous loops in it.
pub(super) fn check(
    body: &Statement,
    symbols: &[Symbol],
    names: &FxHashMap<u32, SymbolId>,
    callees: &FxHashMap<u32, Arc<Callee>>,
) -> (Completions, Vec<Diagnostic>) {
    let labels = symbols.iter().filter(|symbol| matches!(symbol.kind, SymbolKind::Label));
    let labels = labels.filter_map(|label| Some(label.declaration?.start)).collect();
    let mut finder = LoopFinder { labels, names, callees, diagnostics: Vec::new() };
    (finder.statement(body), finder.diagnostics)
}

struct LoopFinder<'a> {
    /// Where each label starts.
    labels: BTreeSet<u32>,
    names: &'a FxHashMap<u32, SymbolId>,
    callees: &'a FxHashMap<u32, Arc<Callee>>,
    diagnostics: Vec<Diagnostic>,
}

fn keyword(statement: &Statement, word: &str) -> Span {
    Span { end: statement.span.start + word.len() as u32, ..statement.span }
}

fn nothing() -> Completions {
    Completions::terminated(Path::new())
}

/// The path on which `delay` elapses in the first instant, if it can.
fn elapsing(delay: &Delay) -> Option<Path> {
    delay.immediate.then(|| step(delay.span, "this delay is immediate, so it can elapse at once"))
}

impl LoopFinder<'_> {
    fn statement(&mut self, statement: &Statement) -> Completions {
        self.flow(statement).completions()
    }

    fn flow(&mut self, statement: &Statement) -> Flow {
        use StatementKind as Kind;
        let completions = match &statement.kind {
            Kind::Label(name) => {
                return self.names.get(&name.span.start).map_or_else(Flow::default, |id| Flow::label(*id));
            }
            Kind::Sequence(members) => return self.sequence(members),
            Kind::Block(body) => return self.flow(body),
            Kind::Present { cases, otherwise } => {
                return self.test(keyword(statement, "present"), cases, otherwise.as_deref());
            }
            Kind::If { cases, otherwise } => return self.test(keyword(statement, "if"), cases, otherwise.as_deref()),
            Kind::Loop(body) => {
                let flow = self.flow(body);
                let lap = self.lap(keyword(statement, "loop"), "loop", body, flow.completions());
                return flow.repeated(lap);
            }
            Kind::Nothing | Kind::Emit { .. } | Kind::Assign { .. } | Kind::Call(_) => nothing(),
            Kind::Unemit { .. } | Kind::Set { .. } => nothing(),
            Kind::Goto(label) => self.names.get(&label.span.start).map_or_else(Completions::halted, |id| {
                Completions::instantly(Completion::Jump(*id), step(statement.span, "this jump takes no time"))
            }),
            Kind::Pause | Kind::Error => Completions::delayed(),
            Kind::Halt | Kind::Sustain { .. } => Completions::halted(),
            Kind::Exit { trap, .. } => self.exit_of(trap).map_or_else(Completions::delayed, |exit| {
                Completions::instantly(exit, step(statement.span, format!("this leaves `{}` at once", trap.text)))
            }),
            Kind::Parallel(threads) => threads.iter().fold(nothing(), |all, thread| all.beside(self.statement(thread))),
            Kind::Signal { body, .. } | Kind::Var { body, .. } => self.statement(body),
            Kind::Repeat { positive: true, body, .. } => self.repeated(keyword(statement, "positive"), "repeat", body),
            Kind::Repeat { positive: false, body, .. } => {
                let place = keyword(statement, "repeat");
                let mut completions = self.repeated(place, "repeat", body);
                let skipping = step(place, "only a `positive repeat` is known to run its body");
                completions.add(Some(&skipping), &nothing());
                completions
            }
            Kind::LoopEach { body, .. } => self.never_ending(body),
            Kind::Every { delay, body } => {
                let mut completions = Completions::halted();
                completions.add(elapsing(delay).as_ref(), &self.never_ending(body));
                completions
            }
            Kind::Exec(cases) => cases.iter().fold(Completions::halted(), |mut completions, case| {
                completions.add(None, &self.optional(case.body.as_ref()));
                completions
            }),
            Kind::Await(cases) => self.preempted(Completions::halted(), false, cases),
            Kind::Abort { weak, body, cases } => {
                let body = self.statement(body);
                self.preempted(body, *weak, cases)
            }
            Kind::Watching { body, case } => {
                let body = self.statement(body);
                self.preempted(body, false, std::slice::from_ref(&**case))
            }
            Kind::Upto { body, delay } => {
                let mut completions = self.never_ending(body);
                completions.add(elapsing(delay).as_ref(), &nothing());
                completions
            }
            Kind::Suspend { body, delay } => {
                let mut completions = self.statement(body);
                completions.add(elapsing(delay).as_ref(), &Completions::halted());
                completions
            }
            Kind::Trap { traps, body, handlers } => self.trap(traps, body, handlers),
            Kind::Run { module, .. } => {
                self.callees.get(&module.span.start).map_or_else(Completions::delayed, |callee| {
                    let mut completions = Completions::default();
                    let entry = step(module.span, format!("`{}` can terminate at once", module.text));
                    completions.add(Some(&entry), &callee.completions);
                    completions
                })
            }
        };
        completions.into()
    }

    fn sequence(&mut self, members: &[Statement]) -> Flow {
        members.iter().fold(nothing().into(), |before: Flow, member| {
            let is_live =
                before.can_terminate() || self.labels.range(member.span.start..member.span.end).next().is_some();
            if is_live { before.then(self.flow(member)) } else { before }
        })
    }

    fn optional(&mut self, statement: Option<&Statement>) -> Completions {
        statement.map_or_else(nothing, |statement| self.statement(statement))
    }

    /// `body; halt`
    fn never_ending(&mut self, body: &Statement) -> Completions {
        self.statement(body).then(&Completions::halted())
    }

    fn test<Condition>(&mut self, keyword: Span, cases: &[Case<Condition>], otherwise: Option<&Statement>) -> Flow {
        let mut flow = Flow::default();
        let cases = cases.iter().map(|case| (case.body.as_ref(), "this test has a case with no statement"));
        for (branch, if_missing) in cases.chain([(otherwise, "with no `else`, this test can end at once")]) {
            let choice = match branch {
                Some(branch) => step(branch.span, "this branch can take no time"),
                None => step(keyword, if_missing),
            };
            flow.add(&choice, branch.map_or_else(|| nothing().into(), |branch| self.flow(branch)));
        }
        flow
    }

    fn repeated(&mut self, keyword: Span, noun: &str, body: &Statement) -> Completions {
        let completions = self.statement(body);
        self.lap(keyword, noun, body, completions)
    }

    /// Reports a body that can terminate at once.
    fn lap(&mut self, keyword: Span, noun: &str, body: &Statement, mut completions: Completions) -> Completions {
        let Some(mut path) = completions.at_once.remove(&Completion::Terminate) else { return completions };
        // Taken to pause from here on, so that the loops around it are not blamed too.
        completions.at_once.entry(Completion::Pause).or_default();
        if path.is_empty() {
            path = step(body.span, "nothing here takes time");
        }
        let message = format!("the body of this `{noun}` can terminate in the instant in which it starts");
        let error = Diagnostic::new(Code::InstantaneousLoop, keyword, message)
            .with_label("this would start again within the same instant")
            .with_help("put a `pause`, or another delay that is not immediate, on every path through the body");
        self.diagnostics.push(Diagnostic { related: path, ..error });
        completions
    }

    fn preempted(&mut self, mut body: Completions, weak: bool, cases: &[Case<Delay>]) -> Completions {
        // Under a weak abort, an exit from the body wins.
        let can_start = !weak || body.at_once.keys().any(|completion| *completion <= Completion::Pause);
        for case in cases {
            body.add(elapsing(&case.condition).filter(|_| can_start).as_ref(), &self.optional(case.body.as_ref()));
        }
        body
    }

    fn exit_of(&self, trap: &Name) -> Option<Completion> {
        self.names.get(&trap.span.start).map(|id| Completion::Exit(Reverse(*id)))
    }

    fn trap(
        &mut self,
        traps: &[SignalDeclaration],
        body: &Statement,
        handlers: &[Case<SignalExpression>],
    ) -> Completions {
        let mut completions = self.statement(body);
        let exits = traps.iter().filter_map(|trap| self.exit_of(&trap.name));
        let exits: Vec<Completion> = exits.filter(|exit| completions.ever.contains(exit)).collect();
        if exits.is_empty() {
            return completions;
        }
        let handled: Vec<Completions> = handlers.iter().map(|handler| self.optional(handler.body.as_ref())).collect();
        for &exit in &exits {
            let mut after = nothing();
            for (handler, handled) in handlers.iter().zip(&handled) {
                let mut outcome = handled.clone();
                match self.holds(&handler.condition, exit, &exits) {
                    Some(true) => {}
                    Some(false) => continue,
                    None => outcome.add(Some(&Path::new()), &nothing()),
                }
                after = after.beside(outcome);
            }
            let start = completions.remove(exit);
            completions.add(start.as_ref(), &after);
        }
        completions
    }

    /// Whether a handler runs when `taken` is exited, if that is certain: the other `possible` exits may come with it.
    fn holds(&self, condition: &SignalExpression, taken: Completion, possible: &[Completion]) -> Option<bool> {
        let chain = |operands: &[SignalExpression], decisive: bool| {
            let values: Vec<_> = operands.iter().map(|operand| self.holds(operand, taken, possible)).collect();
            if values.contains(&Some(decisive)) {
                Some(decisive)
            } else {
                (!values.contains(&None)).then_some(!decisive)
            }
        };
        match condition {
            SignalExpression::Signal(trap) => {
                let exit = self.exit_of(trap)?;
                (exit == taken || !possible.contains(&exit)).then_some(exit == taken)
            }
            SignalExpression::Not(operand) => self.holds(operand, taken, possible).map(|holds| !holds),
            SignalExpression::And(operands) => chain(operands, false),
            SignalExpression::Or(operands) => chain(operands, true),
            SignalExpression::Pre(_) => None,
        }
    }
}
