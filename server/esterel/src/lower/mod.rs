//! From the kernel to the circuit, after Berry's constructive semantics.
//!
//! A statement's first instant (its *surface*) and its later ones (its *depth*) are translated apart. The depth is built
//! once, and the surface once for each way of starting the statement. So when a loop starts again, the old and the new
//! incarnations of its signals, threads and traps have different wires, and the circuit is at worst quadratic.

mod actions;
mod claims;
mod completion;
mod depth;
mod jumps;
mod protocol;
mod regions;
mod signals;
mod state;
mod surface;
mod writes;

use std::sync::{Arc, OnceLock};

use causeway_circuit::{Circuit, Claims, Control, Design, Lit, Memory, SignalId, StateShape, Wire};
use causeway_source::{Code, Diagnostic, Span};
use rustc_hash::FxHashMap;

use crate::checked::CheckedModule;
use crate::data::{Program, Trigger};
use crate::kernel::{Kernel, Nature};
use crate::wording::ProgramWording;

const MAX_WIRES: usize = 20_000_000;

struct Lowering<'a> {
    kernel: &'a Kernel,
    circuit: Circuit,
    state: state::State,
    signals: signals::Signals,
    claims: claims::Claims,
    regions: regions::Regions,
    jumps: jumps::Jumps,
    writes: Vec<writes::Write>,
    statements: Vec<(Span, Lit)>,
    choices: Vec<causeway_circuit::Choice>,
    triggers: FxHashMap<Wire, Trigger>,
    /// The surface being built is that of a loop that starts again.
    is_restarting: bool,
}

pub fn lower(kernel: Kernel, root: &Arc<CheckedModule>, spare_rounds: usize) -> Result<Design, Box<Diagnostic>> {
    let (span, is_sequential) = (root.syntax.name.span, kernel.data.is_sequential);
    let mut lowering = Lowering::new(&kernel, spare_rounds);
    let statements = kernel.origins.iter().filter(|origin| origin.is_whole);
    lowering.statements.extend(statements.map(|origin| (origin.span, Lit::FALSE)));
    let boot = lowering.circuit.add_register(Some(true));
    lowering.state.memories.push((boot, Memory::Start));
    lowering.open_interface();
    let relations =
        kernel.relations.iter().map(|relation| (lowering.claim(relation, Lit::TRUE), relation.text.clone()));
    let relations = relations.collect();
    for claim in &kernel.claims {
        lowering.claim(claim, Lit::TRUE);
    }
    let mut completion = lowering.surface(kernel.root, boot.lit(), Lit::FALSE);
    completion
        .merge(lowering.depth(kernel.root, depth::Control { resume: Lit::TRUE, hold: Lit::FALSE, kill: Lit::FALSE }));
    let ends = completion.take(completion::Code::Terminate, &mut lowering.circuit);
    let name = kernel.instances.first().map(|root| root.name.clone()).unwrap_or_default();
    if lowering.is_too_large() {
        let message = format!("the circuit of `{name}` needs more than {MAX_WIRES} wires");
        return Err(Box::new(Diagnostic::new(Code::LimitExceeded, span, message)));
    }
    let outputs = lowering.close_interface();
    let mut checks = lowering.single_writer_checks();
    checks.extend(lowering.assertion_checks());
    let overrun = lowering.overrun_check();
    let looping = overrun.is_some().then(|| (root.clone(), spare_rounds));
    checks.extend(overrun);
    let shapes = [Some(StateShape::Register(boot)), lowering.shape(kernel.root)];
    lowering.circuit.set_state_shape(StateShape::Exclusive(shapes.into_iter().flatten().collect()));
    lowering.connect_registers();

    let Lowering { circuit, state, signals, claims, regions, statements, choices, triggers, writes, .. } = lowering;
    let inputs = signals.ports.iter().map(|(declaration, port)| (*declaration, port.wire)).collect();
    let output_wires = outputs.iter().map(|(declaration, port)| (*declaration, port.wire)).collect();
    let program = Program {
        definitions: kernel.data,
        triggers,
        inputs,
        outputs: output_wires,
        relations,
        looping,
        unrolled: OnceLock::new(),
    };
    let aliases = kernel
        .aliases
        .iter()
        .filter_map(|&(alias, signal)| Some((alias, signals.first_incarnation(signal)?)))
        .collect();
    let mut design = Design {
        control: Control {
            aliases,
            regions: regions.all,
            loops: regions.loops,
            ends,
            statements,
            memories: state.memories,
            choices,
            protocol: None,
        },
        circuit,
        instances: kernel.instances,
        signals: signals.incarnations,
        sites: signals.sites,
        inputs: signals.ports.into_iter().map(|(_, port)| port).collect(),
        outputs: outputs.into_iter().map(|(_, port)| port).collect(),
        claims: Claims { checks, waivers: kernel.waivers, ..Claims::default() },
        ..Design::new(name, span, &ProgramWording, Box::new(program))
    };
    if is_sequential {
        protocol::connect(&mut design, &signals.starts, &writes)?;
        let variables = signals.starts.iter().zip(0..).filter(|(start, _)| start.nature != Nature::Signal);
        design.control.protocol.get_or_insert_default().variables =
            variables.map(|(start, id)| (SignalId(id), start.nature == Nature::Flag)).collect();
    }
    design.circuit.fold_constants();
    design.assume(claims.assumptions);
    Ok(design)
}

impl<'a> Lowering<'a> {
    fn new(kernel: &'a Kernel, spare_rounds: usize) -> Lowering<'a> {
        Lowering {
            kernel,
            circuit: Circuit::default(),
            state: state::State::new(kernel),
            signals: signals::Signals::new(kernel),
            claims: claims::Claims::default(),
            statements: Vec::new(),
            regions: regions::Regions::default(),
            jumps: jumps::Jumps::with_spare_rounds(spare_rounds),
            writes: Vec::new(),
            choices: Vec::new(),
            triggers: FxHashMap::default(),
            is_restarting: false,
        }
    }

    fn is_too_large(&self) -> bool {
        self.circuit.wire_count() > MAX_WIRES
    }
}
