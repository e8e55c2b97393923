//! The registers: one for each `pause`, and those that remember signals for `pre`.

use causeway_circuit::{Lit, Memory, StateShape, Wire};
use smallvec::SmallVec;

use super::Lowering;
use super::completion::{Code, Completion};
use crate::kernel::{Kernel, Origin, Term, TermId};

pub(super) struct State {
    terms: Vec<TermState>,
    /// A register is set when one of its wires here is 1.
    setters: Vec<(Wire, Lit)>,
    pub memories: Vec<(Wire, Memory)>,
}

#[derive(Clone, Default)]
struct TermState {
    has_pause: bool,
    /// A jump can enter it.
    has_label: bool,
    is_started: bool,
    may_terminate: bool,
    /// 1 when the statement was left paused by the instant before.
    selected: Option<Lit>,
}

impl State {
    pub fn new(kernel: &Kernel) -> State {
        let mut terms: Vec<TermState> = Vec::with_capacity(kernel.terms.len());
        for term in &kernel.terms {
            let parts = term.parts();
            let has_pause = matches!(term, Term::Pause) || parts.iter().any(|part| terms[part.0].has_pause);
            let is_flat = matches!(term, Term::Sequence(_) | Term::Branch { .. });
            let has_label =
                matches!(term, Term::Label(_)) || is_flat && parts.iter().any(|part| terms[part.0].has_label);
            terms.push(TermState { has_pause, has_label, ..TermState::default() });
        }
        State { terms, setters: Vec::new(), memories: Vec::new() }
    }

    pub fn note_started(&mut self, id: TermId, completion: &Completion) {
        self.terms[id.0].is_started = true;
        self.terms[id.0].may_terminate |= completion.allows(Code::Terminate);
    }

    /// For a statement whose first surface may still be to come: nothing is known of it.
    pub fn expect_start(&mut self, kernel: &Kernel, id: TermId) {
        let mut pending = Vec::from_iter((!self.terms[id.0].is_started).then_some(id));
        while let Some(id) = pending.pop() {
            (self.terms[id.0].is_started, self.terms[id.0].may_terminate) = (true, true);
            pending.extend(kernel.term(id).parts());
        }
    }

    pub fn has_label(&self, id: TermId) -> bool {
        self.terms[id.0].has_label
    }

    pub fn has_depth(&self, id: TermId) -> bool {
        self.terms[id.0].has_pause && self.terms[id.0].is_started
    }

    /// Only known once the statement's depth is built.
    pub fn may_terminate(&self, id: TermId) -> bool {
        self.terms[id.0].may_terminate
    }
}

impl Lowering<'_> {
    pub(super) fn new_register(&mut self, memory: Memory) -> Wire {
        let register = self.circuit.add_register(Some(false));
        self.state.memories.push((register, memory));
        register
    }

    pub(super) fn pause_register(&mut self, pause: TermId) -> Wire {
        self.selected(pause).wire()
    }

    /// It is asked before the depth shows which parts are dead, so their registers are included. Nothing sets those.
    pub(super) fn selected(&mut self, id: TermId) -> Lit {
        let state = &self.state.terms[id.0];
        let selected = match (state.selected, self.kernel.term(id)) {
            (Some(selected), _) => return selected,
            _ if !state.has_pause => Lit::FALSE,
            (None, Term::Pause) => {
                let Origin { span, instance, .. } = self.kernel.origins[id.0];
                self.new_register(Memory::Pause { span, instance, number: id.0 }).lit()
            }
            (None, term) => {
                let parts: SmallVec<[Lit; 4]> = term.parts().into_iter().map(|part| self.selected(part)).collect();
                self.circuit.any(parts)
            }
        };
        self.state.terms[id.0].selected = Some(selected);
        selected
    }

    pub(super) fn set_register(&mut self, register: Wire, when: Lit, kill: Lit) {
        let set = self.circuit.and(when, !kill);
        self.state.setters.push((register, set));
    }

    pub(super) fn hold_register(&mut self, register: Wire, hold: Lit, kill: Lit) {
        let held = self.circuit.and(register.lit(), hold);
        self.set_register(register, held, kill);
    }

    pub(super) fn connect_registers(&mut self) {
        self.state.setters.sort_by_key(|(register, _)| *register);
        for setters in self.state.setters.chunk_by(|one, other| one.0 == other.0) {
            let next = self.circuit.any(setters.iter().map(|(_, set)| *set));
            self.circuit.set_next(setters[0].0, next);
        }
    }

    /// Which pauses can be active together, as the syntax tells.
    pub(super) fn shape(&self, id: TermId) -> Option<StateShape> {
        if !self.state.has_depth(id) {
            return None;
        }
        let shapes =
            |parts: SmallVec<[TermId; 4]>| parts.into_iter().filter_map(|part| self.shape(part)).collect::<Vec<_>>();
        match self.kernel.term(id) {
            Term::Pause => self.state.terms[id.0].selected.map(|register| StateShape::Register(register.wire())),
            Term::Parallel(threads) => {
                let (ending, lasting) = threads.iter().copied().partition(|&thread| self.state.may_terminate(thread));
                Some(StateShape::Concurrent { lasting: shapes(lasting), ending: shapes(ending) })
            }
            term => {
                let mut parts = shapes(term.parts());
                if parts.len() > 1 { Some(StateShape::Exclusive(parts)) } else { parts.pop() }
            }
        }
    }
}
