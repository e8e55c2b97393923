//! The circuit of a replica, which is copied from that of its template.
//!
//! Each piece of the template is lowered once, with free wires for all that it reads from outside. Lowering asks only
//! whether a wire of control is the constant 0, and a replica is never started or resumed by that. So building the gates
//! again from the real wires folds and shares them as lowering the instance would, and gives the same circuit.

use std::cell::OnceCell;
use std::rc::Rc;

use causeway_circuit::{Gate, Lit, Memory, StateShape, Wire};

use super::Lowering;
use super::completion::Completion;
use super::depth::Control;
use super::state::State;
use crate::kernel::{DeclarationId, Kernel, Replica, TermId};

/// Each piece is lowered when it is first needed, since dead code needs only the selection.
pub(super) struct Template<'a> {
    kernel: &'a Kernel,
    surface: OnceCell<Piece<'a, Completion>>,
    depth: OnceCell<Piece<'a, (Completion, Option<StateShape>)>>,
    selection: OnceCell<Piece<'a, Lit>>,
}

/// Its first wires are `go`, `resume`, `hold` and `kill`, and then the history and the presence of each port.
struct Piece<'a, Built> {
    lowered: Lowering<'a>,
    /// `tick` and the interface come first among a template's signals.
    port_count: usize,
    first_own_wire: usize,
    built: Built,
}

const AT_REST: Control = Control { resume: Lit::FALSE, hold: Lit::FALSE, kill: Lit::FALSE };

/// Where the wires of a piece have gone.
pub(super) struct Wiring(Vec<Lit>);

impl Wiring {
    pub fn lit(&self, lit: Lit) -> Lit {
        self.0[lit.wire().index()].negate_if(lit.is_negated())
    }

    /// For a register, a buffer or a declared wire, none of which is ever folded.
    pub fn wire(&self, wire: Wire) -> Wire {
        self.0[wire.index()].wire()
    }
}

impl<'a> Template<'a> {
    pub fn new(kernel: &'a Kernel) -> Template<'a> {
        Template { kernel, surface: OnceCell::new(), depth: OnceCell::new(), selection: OnceCell::new() }
    }

    fn surface(&self) -> &Piece<'a, Completion> {
        let build = |this: &mut Lowering<'a>, go, control: Control| {
            let completion = this.surface(self.kernel.root, go, control.kill);
            // The replica itself stands for the outermost statement.
            this.statements.drain(..this.statements.len().min(1));
            completion
        };
        self.surface.get_or_init(|| Piece::new(self.kernel, self.kernel.interface.len() + 1, build))
    }

    fn depth(&self) -> &Piece<'a, (Completion, Option<StateShape>)> {
        let build = |this: &mut Lowering<'a>, _, control| {
            this.state.take_starts_from(&self.surface().lowered.state);
            (this.depth(self.kernel.root, control), this.shape(self.kernel.root))
        };
        self.depth.get_or_init(|| Piece::new(self.kernel, self.surface().port_count, build))
    }

    /// It has no ports: in dead code, the signals around it have no wires.
    fn selection(&self) -> &Piece<'a, Lit> {
        self.selection.get_or_init(|| Piece::new(self.kernel, 0, |this, _, _| this.selected(self.kernel.root)))
    }
}

impl<'a, Built> Piece<'a, Built> {
    fn new(
        kernel: &'a Kernel,
        port_count: usize,
        build: impl FnOnce(&mut Lowering<'a>, Lit, Control) -> Built,
    ) -> Self {
        let mut lowered = Lowering::new(kernel, 0);
        let [go, resume, hold, kill] = [(); 4].map(|()| lowered.circuit.add_input().lit());
        (0..port_count).for_each(|port| lowered.open_signal(DeclarationId(port), false));
        let first_own_wire = lowered.circuit.wire_count();
        let built = build(&mut lowered, go, Control { resume, hold, kill });
        Piece { lowered, port_count, first_own_wire, built }
    }
}

impl Lowering<'_> {
    pub(super) fn replica_surface(&mut self, id: TermId, replica: &Replica, go: Lit, kill: Lit) -> Completion {
        let template = Rc::clone(&self.templates[replica.template]);
        let wiring = self.copy(id, replica, template.surface(), go, Control { kill, ..AT_REST });
        wiring.map(|wiring| template.surface().built.rewired(&wiring)).unwrap_or_default()
    }

    pub(super) fn replica_depth(&mut self, id: TermId, replica: &Replica, control: Control) -> Completion {
        let template = Rc::clone(&self.templates[replica.template]);
        let wiring = self.copy(id, replica, template.depth(), Lit::FALSE, control);
        wiring.map(|wiring| template.depth().built.0.rewired(&wiring)).unwrap_or_default()
    }

    pub(super) fn replica_selected(&mut self, id: TermId, replica: &Replica) -> Lit {
        let template = Rc::clone(&self.templates[replica.template]);
        let wiring = self.copy(id, replica, template.selection(), Lit::FALSE, AT_REST);
        wiring.map_or(Lit::FALSE, |wiring| wiring.lit(template.selection().built))
    }

    pub(super) fn replica_shape(&self, id: TermId, replica: &Replica) -> Option<StateShape> {
        let Piece { lowered: Lowering { circuit, state, .. }, built: (_, shape), .. } =
            self.templates[replica.template].depth();
        shape.as_ref()?.moved(&|register| match circuit.gate(register) {
            Gate::Register(position) => self.replica_registers.get(&(id, state.stored[position as usize])).copied(),
            _ => None,
        })
    }

    /// `None` once the circuit is too large.
    fn copy<Built>(
        &mut self,
        id: TermId,
        replica: &Replica,
        piece: &Piece<Built>,
        go: Lit,
        control: Control,
    ) -> Option<Wiring> {
        self.has_oversized_template |= piece.lowered.is_too_large();
        if self.is_too_large() {
            return None;
        }
        let (lowered, wires_before) = (&piece.lowered, self.circuit.wire_count());
        let wiring = self.copy_gates(id, replica, piece, [go, control.resume, control.hold, control.kill]);
        self.copied_wires += self.circuit.wire_count() - wires_before;

        self.statements.extend(lowered.statements.iter().map(|&(span, start)| (span, wiring.lit(start))));
        self.copy_signals(lowered, piece.port_count, replica, &wiring);
        self.state.copy_setters(&lowered.state, &wiring);
        self.jumps.copy_overruns(&lowered.jumps, &wiring);
        Some(wiring)
    }

    fn copy_gates<Built>(&mut self, id: TermId, replica: &Replica, piece: &Piece<Built>, controls: [Lit; 4]) -> Wiring {
        let Lowering { circuit, signals, kernel, state, .. } = &piece.lowered;
        let mut wiring = Wiring(Vec::with_capacity(circuit.wire_count()));
        wiring.0.extend([Lit::FALSE].into_iter().chain(controls));
        for port in (0..piece.port_count).map(DeclarationId) {
            let actual = replica.signals[port.0];
            wiring.0.extend((1..=kernel.signals[port.0].history).map(|age| self.signals.earlier(actual, age)));
            debug_assert_eq!(signals.current(port).wire.index(), wiring.0.len());
            wiring.0.push(self.signals.current(actual).wire.lit());
        }
        // Only data and conditions of directives make XORs, so all other gates are ANDs.
        let mut driven_later = Vec::new();
        for wire in circuit.wires().skip(piece.first_own_wire) {
            let copy = match (circuit.gate(wire), circuit.operands(wire)) {
                (Gate::Register(position), _) => self.copy_register(id, replica, state, position as usize).lit(),
                (_, &[left, right]) => self.circuit.and(wiring.lit(left), wiring.lit(right)),
                (_, &[only]) if only.wire() < wire => self.circuit.buffer(wiring.lit(only)).lit(),
                (_, operands @ ([] | [_])) => {
                    driven_later.extend(operands.first().map(|&value| (wire, value)));
                    self.circuit.declare().lit()
                }
                (_, operands) => self.circuit.all(operands.iter().map(|&operand| wiring.lit(operand))),
            };
            wiring.0.push(copy);
        }
        driven_later.into_iter().for_each(|(wire, value)| self.circuit.define(wiring.wire(wire), wiring.lit(value)));
        wiring
    }

    /// Whichever piece needs it first makes it.
    fn copy_register(&mut self, id: TermId, replica: &Replica, piece: &State, position: usize) -> Wire {
        let stored = piece.stored[position];
        if let Some(&register) = self.replica_registers.get(&(id, stored)) {
            return register;
        }
        let mut memory = piece.memories[position].1.clone();
        if let Memory::Pause { instance, .. } = &mut memory {
            *instance = replica.instance(*instance);
        }
        let register = self.circuit.add_register(Some(false));
        self.state.memories.push((register, memory));
        self.replica_registers.insert((id, stored), register);
        register
    }
}
