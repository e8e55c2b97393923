//! The circuit of a statement's later instants.
//!
//! Every surface of a statement has the same shape, and one is always built before the depth. So a statement that was
//! never started has no depth, and dead code adds no cycles. Only a jump backwards can start a statement later.

use causeway_circuit::{Lit, RegionKind};

use super::Lowering;
use super::completion::{Code, Completion};
use crate::kernel::{Term, TermId};

#[derive(Clone, Copy)]
pub(super) struct Control {
    /// Lets the statement go on, if it is paused.
    pub resume: Lit,
    /// Keeps it paused where it is.
    pub hold: Lit,
    /// Stops it from going on in the next instant.
    pub kill: Lit,
}

impl Lowering<'_> {
    pub(super) fn depth(&mut self, id: TermId, control: Control) -> Completion {
        if self.jumps.nesting > 0 {
            self.state.expect_start(self.kernel, id);
        }
        if !self.state.has_depth(id) {
            return Completion::default();
        }
        let Control { resume, hold, kill } = control;
        let completion = match self.kernel.term(id) {
            Term::Nothing | Term::Exit(_) | Term::Act(_) | Term::Emit { .. } => Completion::default(),
            Term::Write { .. } | Term::Label(_) | Term::Goto { .. } => Completion::default(),
            Term::Jumps { labels, body } => {
                self.jumps.nesting += 1;
                let first_round = self.depth(*body, control);
                self.jumps.nesting -= 1;
                self.follow_jumps(first_round, labels, *body, kill)
            }
            Term::Pause => {
                let register = self.pause_register(id);
                self.hold_register(register, hold, kill);
                Completion::with(Code::Terminate, self.circuit.and(register.lit(), resume))
            }
            Term::Sequence(parts) => {
                let mut completion = Completion::default();
                for &part in parts {
                    let go = completion.take(Code::Terminate, &mut self.circuit);
                    completion.merge(self.surface(part, go, kill));
                    completion.merge(self.depth(part, control));
                }
                completion
            }
            Term::Parallel(threads) => self.within(RegionKind::Threads, |this| {
                let threads = threads.iter().map(|&thread| {
                    let completion = this.within(RegionKind::Part, |this| this.depth(thread, control));
                    let has_ended = if this.state.may_terminate(thread) { !this.selected(thread) } else { Lit::FALSE };
                    (completion, has_ended)
                });
                Completion::synchronise(threads.collect(), &mut this.circuit)
            }),
            Term::Loop(body) => {
                let position = self.note_loop(id);
                let lap = RegionKind::Lap(position);
                self.within(RegionKind::Laps(position), |this| {
                    let mut completion = this.within(lap, |this| this.depth(*body, control));
                    let again = completion.take(Code::Terminate, &mut this.circuit);
                    this.is_restarting = true;
                    completion.merge(this.within(lap, |this| this.lap(*body, again, kill)));
                    this.is_restarting = false;
                    completion
                })
            }
            branch @ Term::Branch { .. } => self.depths(Completion::default(), branch.parts(), control),
            Term::Abort { body, arms } => self.within(RegionKind::Choice, |this| {
                let watching = this.resumed(*body, resume);
                let (mut completion, resume) = this.take_first_arm(arms.iter(), watching, kill);
                completion
                    .merge(this.within(RegionKind::Part, |this| this.depth(*body, Control { resume, ..control })));
                this.within(RegionKind::Part, |this| this.depths(completion, arms.iter().map(|arm| arm.body), control))
            }),
            Term::Suspend { body, condition } => {
                let watching = self.resumed(*body, resume);
                let [resume, suspended] = self.test(condition, watching);
                let hold = self.circuit.or(hold, suspended);
                let mut completion = self.depth(*body, Control { resume, hold, kill });
                completion.add(Code::Pause, suspended);
                completion
            }
            Term::Trap { first_level, body, handlers } => {
                let inner_kill = self.circuit.declare();
                let completion = self.depth(*body, Control { kill: inner_kill.lit(), ..control });
                let completion = self.catch(completion, *first_level, handlers, inner_kill, kill);
                self.depths(completion, handlers.iter().copied(), control)
            }
            Term::Scope { signals, claims, body } => {
                signals.iter().for_each(|&signal| self.open_signal(signal, false));
                let mut completion = self.depth(*body, control);
                let running = self.resumed(*body, resume);
                self.hold_history(signals, hold, kill);
                self.close_scope(signals, claims, running, &mut completion, kill);
                completion
            }
        };
        self.state.note_started(id, &completion);
        completion
    }

    fn depths(
        &mut self,
        mut so_far: Completion,
        parts: impl IntoIterator<Item = TermId>,
        control: Control,
    ) -> Completion {
        parts.into_iter().for_each(|part| so_far.merge(self.depth(part, control)));
        so_far
    }

    /// 1 when `body` was paused and goes on.
    fn resumed(&mut self, body: TermId, resume: Lit) -> Lit {
        let selected = self.selected(body);
        self.circuit.and(resume, selected)
    }
}
