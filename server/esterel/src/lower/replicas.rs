//! The circuit of a replica, which is copied from that of its template.
//!
//! Each piece of the template is lowered once, with free wires for all that it reads from outside. Those are never
//! compared, and none that decides the shape of a circuit can be constant. So building its gates again, from the real
//! wires, folds and shares them just as lowering the instance itself would: the circuit is the same, number for number.

use std::rc::Rc;

use causeway_circuit::{Gate, Lit, Memory, StateShape, Wire};

use super::Lowering;
use super::completion::{Code, Completion};
use super::depth::Control;
use super::state::Stored;
use crate::kernel::{DeclarationId, Kernel, Replica, TermId};

pub(super) struct Template<'a> {
    surface: Piece<'a>,
    depth: Piece<'a>,
    /// It completes with a pause if the instant before has left it paused.
    selection: Piece<'a>,
    /// In the wires of the depth.
    shape: Option<StateShape>,
}

/// Its inputs are `go`, `resume`, `hold` and `kill`, and the wires of the interface follow them.
struct Piece<'a> {
    lowered: Lowering<'a>,
    /// `tick` and the interface come first among a template's signals.
    port_count: usize,
    first_own_wire: usize,
    completion: Completion,
}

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
    fn new(kernel: &'a Kernel) -> Template<'a> {
        let (root, ports) = (kernel.root, kernel.interface.len() + 1);
        let surface = Piece::new(kernel, ports, |this, go, control| this.surface(root, go, control.kill));
        let depth = Piece::new(kernel, ports, |this, _, control| {
            this.state.take_starts_from(&surface.lowered.state);
            this.depth(root, control)
        });
        // It is asked of dead code too, where the signals around have no wires.
        let selection = Piece::new(kernel, 0, |this, _, _| Completion::with(Code::Pause, this.selected(root)));
        Template { shape: depth.lowered.shape(root), surface, depth, selection }
    }
}

impl<'a> Piece<'a> {
    fn new(
        kernel: &'a Kernel,
        port_count: usize,
        build: impl FnOnce(&mut Lowering<'a>, Lit, Control) -> Completion,
    ) -> Piece<'a> {
        let mut lowered = Lowering::new(kernel, 0);
        let [go, resume, hold, kill] = [(); 4].map(|()| lowered.circuit.add_input().lit());
        (0..port_count).for_each(|port| lowered.open_signal(DeclarationId(port), false));
        let first_own_wire = lowered.circuit.wire_count();
        let completion = build(&mut lowered, go, Control { resume, hold, kill });
        Piece { lowered, port_count, first_own_wire, completion }
    }
}

impl<'a> Lowering<'a> {
    pub(super) fn replica_surface(&mut self, id: TermId, replica: &Replica, go: Lit, kill: Lit) -> Completion {
        // The replica itself stands for the outermost statement.
        self.copy(id, replica, |template| &template.surface, [go, Lit::FALSE, Lit::FALSE, kill], 1)
    }

    pub(super) fn replica_depth(&mut self, id: TermId, replica: &Replica, control: Control) -> Completion {
        self.copy(id, replica, |template| &template.depth, [Lit::FALSE, control.resume, control.hold, control.kill], 0)
    }

    pub(super) fn replica_selected(&mut self, id: TermId, replica: &Replica) -> Lit {
        self.copy(id, replica, |template| &template.selection, [Lit::FALSE; 4], 0).take(Code::Pause, &mut self.circuit)
    }

    pub(super) fn replica_shape(&self, id: TermId, replica: &Replica) -> Option<StateShape> {
        let template = self.templates[replica.template].as_ref()?;
        let Lowering { circuit, state, .. } = &template.depth.lowered;
        template.shape.as_ref()?.moved(&|register| match circuit.gate(register) {
            Gate::Register(position) => self.replica_registers.get(&(id, state.stored[position as usize])).copied(),
            _ => None,
        })
    }

    fn copy(
        &mut self,
        id: TermId,
        replica: &Replica,
        choose: for<'t> fn(&'t Template<'a>) -> &'t Piece<'a>,
        controls: [Lit; 4],
        known_statements: usize,
    ) -> Completion {
        let kernel = &self.kernel.templates[replica.template];
        let template = self.templates[replica.template].get_or_insert_with(|| Rc::new(Template::new(kernel))).clone();
        let piece = choose(&template);
        self.has_oversized_template |= piece.lowered.is_too_large();
        if self.is_too_large() {
            return Completion::default();
        }
        let (lowered, wires_before) = (&piece.lowered, self.circuit.wire_count());
        let wiring = self.copy_gates(id, replica, piece, controls);
        self.copied_wires += self.circuit.wire_count() - wires_before;

        let statements = lowered.statements.iter().skip(known_statements);
        self.statements.extend(statements.map(|&(span, start)| (span, wiring.lit(start))));
        self.copy_signals(lowered, piece.port_count, replica, &wiring);
        self.state.copy_setters(&lowered.state, &wiring);
        self.jumps.copy_overruns(&lowered.jumps, &wiring);
        piece.completion.rewired(&wiring)
    }

    fn copy_gates(&mut self, id: TermId, replica: &Replica, piece: &Piece, controls: [Lit; 4]) -> Wiring {
        let Lowering { circuit, signals, kernel, .. } = &piece.lowered;
        let mut wiring = Wiring(Vec::with_capacity(circuit.wire_count()));
        wiring.0.extend([Lit::FALSE].into_iter().chain(controls));
        for port in (0..piece.port_count).map(DeclarationId) {
            let actual = replica.signals[port.0];
            wiring.0.extend((1..=kernel.signals[port.0].history).map(|age| self.signals.earlier(actual, age)));
            debug_assert_eq!(signals.current(port).wire.index(), wiring.0.len());
            wiring.0.push(self.signals.current(actual).wire.lit());
        }
        let mut driven_later = Vec::new();
        for wire in circuit.wires().skip(piece.first_own_wire) {
            let copy = match (circuit.gate(wire), circuit.operands(wire)) {
                (Gate::Register(position), _) => self.copy_register(id, replica, piece, position as usize).lit(),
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
    fn copy_register(&mut self, id: TermId, replica: &Replica, piece: &Piece, position: usize) -> Wire {
        let stored: Stored = piece.lowered.state.stored[position];
        if let Some(&register) = self.replica_registers.get(&(id, stored)) {
            return register;
        }
        let mut memory = piece.lowered.state.memories[position].1.clone();
        if let Memory::Pause { instance, .. } = &mut memory {
            *instance = replica.instance(*instance);
        }
        let register = self.circuit.add_register(Some(false));
        self.state.memories.push((register, memory));
        self.replica_registers.insert((id, stored), register);
        register
    }
}
