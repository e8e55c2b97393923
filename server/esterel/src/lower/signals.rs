//! The wires of signals. Each incarnation has its own, driven once all its emissions are known.

use causeway_circuit::{Check, CheckKind, Lit, Memory, Port, Role, Signal, SignalId, SignalKind, Site, Wire};
use smallvec::SmallVec;

use super::Lowering;
use super::completion::{Code, Completion};
use super::protocol::Start;
use crate::kernel::{Claim, DeclarationId, Kernel, Nature, Use};

pub(super) struct Signals {
    /// By declaration.
    declared: Vec<Declared>,
    pub incarnations: Vec<Signal>,
    /// One for each incarnation.
    pub starts: Vec<Start>,
    pub sites: Vec<Site>,
    pub ports: Vec<(DeclarationId, Port)>,
}

#[derive(Default)]
struct Declared {
    /// All so far. The last is the one being built.
    incarnations: SmallVec<[SignalId; 4]>,
    is_fresh: bool,
    /// The wire that the environment drives.
    input: Option<Wire>,
    emissions: SmallVec<[Emission; 2]>,
    /// Its presence one instant ago, two instants ago, and so on.
    history: Vec<Wire>,
    conflicts: Vec<Lit>,
}

#[derive(Clone, Copy)]
pub(super) struct Emission {
    pub runs: Lit,
    pub has_value: Lit,
}

impl Signals {
    pub fn new(kernel: &Kernel) -> Signals {
        let declared = kernel.signals.iter().map(|_| Declared::default()).collect();
        Signals { declared, incarnations: Vec::new(), starts: Vec::new(), sites: Vec::new(), ports: Vec::new() }
    }

    /// A use lies inside its declaration, so that has been opened.
    fn current_id(&self, signal: DeclarationId) -> SignalId {
        self.declared[signal.0].incarnations.last().copied().unwrap_or(SignalId(0))
    }

    pub fn first_incarnation(&self, signal: DeclarationId) -> Option<SignalId> {
        self.declared[signal.0].incarnations.first().copied()
    }

    pub fn current(&self, signal: DeclarationId) -> &Signal {
        &self.incarnations[self.current_id(signal).0 as usize]
    }

    pub fn input(&self, signal: DeclarationId) -> Option<Wire> {
        self.declared[signal.0].input
    }

    pub fn earlier(&self, signal: DeclarationId, instants: usize) -> Lit {
        let declared = &self.declared[signal.0];
        if declared.is_fresh { Lit::FALSE } else { declared.history[instants - 1].lit() }
    }

    pub fn add_emission(&mut self, signal: DeclarationId, emission: Emission) {
        self.declared[signal.0].emissions.push(emission);
    }
}

impl Lowering<'_> {
    pub(super) fn open_interface(&mut self) {
        self.open_signal(DeclarationId::TICK, false);
        self.signals.add_emission(DeclarationId::TICK, Emission { runs: Lit::TRUE, has_value: Lit::TRUE });
        self.signals.starts[0].value = Lit::TRUE;
        for &signal in &self.kernel.interface {
            self.open_signal(signal, false);
            let declaration = &self.kernel.signals[signal.0];
            if matches!(declaration.kind, SignalKind::Input | SignalKind::InputOutput)
                && declaration.nature != Nature::Data
            {
                let (wire, id) = (self.circuit.add_input(), self.signals.current_id(signal));
                self.signals.starts[id.0 as usize].value = wire.lit();
                self.signals.declared[signal.0].input = Some(wire);
                self.signals.ports.push((signal, Port { signal: id, wire }));
            }
        }
    }

    /// Returns the outputs.
    pub(super) fn close_interface(&mut self) -> Vec<(DeclarationId, Port)> {
        let interface = self.kernel.interface.iter().copied();
        interface
            .clone()
            .chain([DeclarationId::TICK])
            .for_each(|signal| self.close_signal(signal, Lit::TRUE, Lit::FALSE));
        let outputs = interface.filter(|signal| {
            matches!(self.kernel.signals[signal.0].kind, SignalKind::Output | SignalKind::InputOutput)
        });
        outputs
            .map(|signal| {
                (signal, Port { signal: self.signals.current_id(signal), wire: self.signals.current(signal).wire })
            })
            .collect()
    }

    /// An incarnation is fresh in the instant in which its declaration is entered.
    pub(super) fn open_signal(&mut self, signal: DeclarationId, is_fresh: bool) {
        let declaration = &self.kernel.signals[signal.0];
        while self.signals.declared[signal.0].history.len() < declaration.history {
            let age = self.signals.declared[signal.0].history.len() + 1;
            let register =
                self.new_register(Memory::Presence { name: self.kernel.signals[signal.0].name.clone(), age });
            self.signals.declared[signal.0].history.push(register);
        }
        let declared = &mut self.signals.declared[signal.0];
        declared.incarnations.push(SignalId(self.signals.incarnations.len() as u32));
        declared.is_fresh = is_fresh;
        let value = if declaration.nature == Nature::Flag { self.signals.earlier(signal, 1) } else { Lit::FALSE };
        self.signals.starts.push(Start { nature: declaration.nature, value });
        self.signals.incarnations.push(Signal {
            name: declaration.name.clone(),
            declaration: declaration.span,
            instance: declaration.instance,
            kind: if is_fresh && declaration.kind == SignalKind::Local {
                SignalKind::FreshLocal
            } else {
                declaration.kind
            },
            wire: self.circuit.declare(),
            ready: declaration.is_valued.then(|| self.circuit.declare()),
            alive: Lit::TRUE,
        });
    }

    /// `running` is 1 when this incarnation of the scope takes part in the instant.
    pub(super) fn close_scope(
        &mut self,
        signals: &[DeclarationId],
        claims: &[Claim],
        running: Lit,
        body: &mut Completion,
        kill: Lit,
    ) {
        for &signal in signals {
            let current = self.signals.current_id(signal);
            self.signals.incarnations[current.0 as usize].alive = running;
        }
        for claim in claims {
            self.claim(claim, running);
        }
        let remembers = signals.iter().any(|signal| self.kernel.signals[signal.0].history > 0);
        let survives = if remembers { body.get(Code::Pause, &mut self.circuit) } else { Lit::FALSE };
        signals.iter().for_each(|&signal| self.close_signal(signal, survives, kill));
    }

    /// A suspended declaration sees no instants pass.
    pub(super) fn hold_history(&mut self, signals: &[DeclarationId], hold: Lit, kill: Lit) {
        for signal in signals {
            for register in self.signals.declared[signal.0].history.clone() {
                self.hold_register(register, hold, kill);
            }
        }
    }

    fn drive_signal(&mut self, signal: DeclarationId) {
        let Signal { wire, ready, .. } = *self.signals.current(signal);
        let emissions = std::mem::take(&mut self.signals.declared[signal.0].emissions);
        let runs: SmallVec<[Lit; 4]> = emissions.iter().map(|emission| emission.runs).collect();
        let present = self.circuit.any(runs.iter().copied().chain(self.signals.input(signal).map(Wire::lit)));
        self.circuit.define(wire, present);
        if let Some(ready) = ready {
            let settled: Vec<Lit> =
                emissions.iter().map(|emission| self.circuit.has_settled(emission.has_value)).collect();
            let all_settled = self.circuit.all(settled);
            self.circuit.define(ready, all_settled);
            if !self.kernel.signals[signal.0].is_combined {
                let conflict = self.circuit.at_least_two(&runs);
                self.signals.declared[signal.0].conflicts.push(conflict);
            }
        }
    }

    fn close_signal(&mut self, signal: DeclarationId, survives: Lit, kill: Lit) {
        if !self.kernel.data.is_sequential {
            self.drive_signal(signal);
        }
        let wire = self.signals.current(signal).wire;
        for (age, register) in self.signals.declared[signal.0].history.clone().into_iter().enumerate() {
            let value = if age == 0 { wire.lit() } else { self.signals.earlier(signal, age) };
            let remembered = self.circuit.and(value, survives);
            self.set_register(register, remembered, kill);
        }
    }

    /// Gives a use a wire of its own, so that a cycle can be traced back to it.
    pub(super) fn site(&mut self, at: &Use, role: Role, value: Lit, reached: Lit) -> Lit {
        let wire = self.circuit.buffer(value);
        self.signals.sites.push(Site {
            wire,
            role,
            span: at.span,
            signal: self.signals.current_id(at.signal),
            name: at.name.clone(),
            instance: at.instance,
            reached,
            after_restart: self.is_restarting,
            region: self.regions.current,
        });
        wire.lit()
    }

    pub(super) fn single_writer_checks(&mut self) -> Vec<Check> {
        let checks = self.signals.declared.iter().map(|declared| Check {
            violated: self.circuit.any(declared.conflicts.iter().copied()),
            kind: CheckKind::SingleWriter(declared.incarnations.to_vec()),
        });
        checks.filter(|check| check.violated != Lit::FALSE).collect()
    }
}
