//! The circuit of a statement's first instant.

use causeway_circuit::{Lit, RegionKind, Wire};

use super::Lowering;
use super::completion::{Code, Completion};
use crate::kernel::{Arm, Term, TermId};

impl Lowering<'_> {
    /// `go` starts the statement. `kill` stops it from going on in the next instant.
    pub(super) fn surface(&mut self, id: TermId, go: Lit, kill: Lit) -> Completion {
        let has_label = self.state.has_label(id);
        if go == Lit::FALSE && !(has_label && self.jumps.is_under_way()) || self.is_too_large() {
            return Completion::default();
        }
        let origin = self.kernel.origins[id.0];
        self.statements.extend(origin.is_whole.then_some((origin.span, if has_label { Lit::TRUE } else { go })));
        let completion = match self.kernel.term(id) {
            Term::Nothing => Completion::with(Code::Terminate, go),
            Term::Pause => {
                let register = self.pause_register(id);
                self.set_register(register, go, kill);
                Completion::with(Code::Pause, go)
            }
            Term::Exit(level) => Completion::with(Code::exit(*level), go),
            Term::Act(action) => Completion::with(Code::Terminate, self.act(*action, go)),
            Term::Emit { signal, value, effect } if self.kernel.data.is_sequential => {
                Completion::with(Code::Terminate, self.emit_in_turn(signal, *value, effect, go))
            }
            Term::Emit { signal, value, .. } => Completion::with(Code::Terminate, self.emit(signal, *value, go)),
            Term::Write { signal, effect, action } => {
                Completion::with(Code::Terminate, self.write(signal, effect, *action, go))
            }
            Term::Label(label) => Completion::with(Code::Terminate, self.arrive(*label, go)),
            Term::Goto { label, span } => {
                self.jumps.jump(*label, go, *span);
                Completion::default()
            }
            Term::Jumps { labels, body } => {
                let first_round = self.surface(*body, go, kill);
                self.follow_jumps(first_round, labels, *body, kill)
            }
            Term::Sequence(parts) => {
                let mut completion = Completion::with(Code::Terminate, go);
                for &part in parts {
                    let go = completion.take(Code::Terminate, &mut self.circuit);
                    if go == Lit::FALSE && !has_label {
                        break;
                    }
                    completion.merge(self.surface(part, go, kill));
                }
                completion
            }
            Term::Parallel(threads) => self.within(RegionKind::Threads, |this| {
                let threads = threads
                    .iter()
                    .map(|&thread| (this.within(RegionKind::Part, |this| this.surface(thread, go, kill)), Lit::FALSE))
                    .collect();
                Completion::synchronise(threads, &mut this.circuit)
            }),
            Term::Loop(body) => {
                let lap = RegionKind::Lap(self.note_loop(id));
                self.within(lap, |this| this.lap(*body, go, kill))
            }
            Term::Suspend { body, .. } => self.surface(*body, go, kill),
            Term::Branch { arms, otherwise: body } | Term::Abort { body, arms } => {
                // A jump can lead from one branch into another.
                self.within(if has_label { RegionKind::Part } else { RegionKind::Choice }, |this| {
                    let (mut completion, go) =
                        this.take_first_arm(arms.iter().filter(|arm| arm.is_immediate), go, kill);
                    completion.merge(this.within(RegionKind::Part, |this| this.surface(*body, go, kill)));
                    completion
                })
            }
            Term::Trap { first_level, body, handlers } => {
                let inner_kill = self.circuit.declare();
                let completion = self.surface(*body, go, inner_kill.lit());
                self.catch(completion, *first_level, handlers, inner_kill, kill)
            }
            Term::Scope { signals, claims, body } => {
                signals.iter().for_each(|&signal| self.open_signal(signal, true));
                let mut completion = self.surface(*body, go, kill);
                self.close_scope(signals, claims, go, &mut completion, kill);
                completion
            }
        };
        self.state.note_started(id, &completion);
        completion
    }

    /// Starts the first arm whose condition holds. The wire returned is 1 when none does.
    pub(super) fn take_first_arm<'a>(
        &mut self,
        arms: impl Iterator<Item = &'a Arm>,
        mut go: Lit,
        kill: Lit,
    ) -> (Completion, Lit) {
        let mut completion = Completion::default();
        for arm in arms {
            let [no, yes] = self.test(&arm.condition, go);
            completion.merge(self.within(RegionKind::Part, |this| this.surface(arm.body, yes, kill)));
            go = no;
        }
        (completion, go)
    }

    /// Turns the exits of a trap's body into the starts of its handlers, and drives the wire that kills the body.
    pub(super) fn catch(
        &mut self,
        mut body: Completion,
        first_level: u32,
        handlers: &[TermId],
        inner_kill: Wire,
        kill: Lit,
    ) -> Completion {
        let exits: Vec<Lit> =
            (first_level..).take(handlers.len()).map(|level| body.take(Code::exit(level), &mut self.circuit)).collect();
        let killed = self.circuit.any(exits.iter().copied().chain([kill]));
        self.circuit.define(inner_kill, killed);
        for (&handler, exit) in handlers.iter().zip(exits) {
            body.merge(self.surface(handler, exit, kill));
        }
        body
    }
}
