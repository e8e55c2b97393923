//! A design as one flat BLIF model, gate for gate, so that its loops settle exactly when the design's do.

use std::io::{self, Write};

use causeway_source::is_hidden;
use rustc_hash::{FxHashMap, FxHashSet};

use crate::{Design, Gate, Lit, SignalId, Wire};

#[derive(Default)]
struct Names {
    of_wire: FxHashMap<Wire, String>,
    taken: FxHashSet<String>,
    last_suffix: usize,
}

impl Names {
    /// The interface comes first, so that it keeps its names.
    fn new(design: &Design) -> Names {
        let mut names = Names::default();
        let ports = design.inputs.iter().chain(&design.outputs).map(|port| (port.wire, port.signal));
        let signals = design.signals.iter().zip(0..).map(|(signal, id)| (signal.wire, SignalId(id)));
        ports.chain(signals).for_each(|(wire, signal)| names.give(wire, &design.full_name(signal)));
        design.control.choices.iter().for_each(|choice| names.give(choice.input, "choice"));
        design.circuit.wires().for_each(|wire| names.give(wire, &format!("w{}", wire.0)));
        names
    }

    fn give(&mut self, wire: Wire, wish: &str) {
        if !self.of_wire.contains_key(&wire) {
            let name = self.fresh(wish);
            self.of_wire.insert(wire, name);
        }
    }

    fn fresh(&mut self, wish: &str) -> String {
        let wish = legal(wish);
        let mut name = wish.clone();
        while !self.taken.insert(name.clone()) {
            self.last_suffix += 1;
            name = format!("{wish}_{}", self.last_suffix);
        }
        name
    }

    fn list(&self, wires: impl IntoIterator<Item = Wire>) -> String {
        wires.into_iter().flat_map(|wire| [" ", &self.of_wire[&wire]]).collect()
    }

    /// The name of a net that carries `lit`, which may take a new gate.
    fn carry(&mut self, lit: Lit, output: &mut impl Write) -> io::Result<String> {
        let plain = self.of_wire[&lit.wire()].clone();
        if !lit.is_negated() {
            return Ok(plain);
        }
        let negated = self.fresh(&format!("not_{plain}"));
        writeln!(output, ".names {plain} {negated}\n0 1")?;
        Ok(negated)
    }
}

fn legal(name: &str) -> String {
    let name = name.replace(|letter: char| letter.is_whitespace() || is_hidden(letter) || "#=\"".contains(letter), "_");
    if name.ends_with('\\') || name.is_empty() { name + "_" } else { name }
}

/// Tests on data become inputs. Assumptions, waivers and the reset become directives.
pub fn write_blif(design: &Design, output: &mut impl Write) -> io::Result<()> {
    let (circuit, mut names) = (&design.circuit, Names::new(design));
    let unknown: FxHashMap<Wire, String> =
        design.nets.unknown_outputs.iter().map(|cell| (cell.free, names.fresh(&cell.cell))).collect();
    writeln!(output, ".model {}", legal(&design.name))?;
    writeln!(
        output,
        ".inputs{}",
        names.list(circuit.inputs().iter().copied().filter(|input| !unknown.contains_key(input)))
    )?;
    let outputs = design.outputs.iter().map(|port| port.wire).chain(design.nets.repeated_outputs.iter().copied());
    writeln!(output, ".outputs{}", names.list(outputs))?;
    write_registers(design, &mut names, output)?;
    for &assumption in circuit.assumptions() {
        let net = names.carry(assumption, output)?;
        writeln!(output, "# causeway: assume \"{net}\"")?;
    }

    let is_waived = |span| design.claims.waivers.iter().any(|waiver| waiver.subject.overlaps(span));
    let waived: FxHashSet<Wire> =
        design.sites.iter().filter(|site| is_waived(site.span)).map(|site| site.wire).collect();
    for wire in circuit.wires().filter(|&wire| matches!(circuit.gate(wire), Gate::And | Gate::Xor)) {
        if waived.contains(&wire) {
            writeln!(output, "# causeway: allow as in the source")?;
        }
        write_gate(circuit.gate(wire), circuit.operands(wire), wire, &names, output)?;
    }
    let cells = design.nets.unknown_outputs.iter().map(|cell| (&unknown[&cell.free], &names.of_wire[&cell.free]));
    cells.clone().try_for_each(|(cell, net)| writeln!(output, ".subckt {cell} out={net}"))?;
    writeln!(output, ".end")?;
    cells.clone().try_for_each(|(cell, _)| writeln!(output, "\n.model {cell}\n.outputs out\n.blackbox\n.end"))
}

fn write_registers(design: &Design, names: &mut Names, output: &mut impl Write) -> io::Result<()> {
    let after_reset: FxHashSet<&Wire> = design.nets.reset.iter().flat_map(|reset| &reset.registers).collect();
    for register in design.circuit.registers() {
        let next = names.carry(register.next, output)?;
        let initial = register.initial.filter(|_| !after_reset.contains(&register.wire)).map_or(3, u8::from);
        writeln!(output, ".latch {next} {} {initial}", names.of_wire[&register.wire])?;
    }
    match &design.nets.reset {
        Some(reset) => writeln!(
            output,
            "# causeway: reset {}{}",
            if reset.level { "" } else { "!" },
            names.of_wire[&reset.input.wire]
        ),
        None if design.circuit.registers().iter().any(|register| register.initial.is_none()) => {
            writeln!(output, "# causeway: reset none")
        }
        None => Ok(()),
    }
}

/// A circuit's XORs have two operands or none. Their two cubes are as strict as they are.
fn write_gate(gate: Gate, operands: &[Lit], wire: Wire, names: &Names, output: &mut impl Write) -> io::Result<()> {
    writeln!(output, ".names{}", names.list(operands.iter().map(|operand| operand.wire()).chain([wire])))?;
    let cube = |flipped: Option<usize>| -> String {
        operands
            .iter()
            .enumerate()
            .map(|(at, lit)| if lit.is_negated() != (flipped == Some(at)) { '0' } else { '1' })
            .collect()
    };
    match gate {
        Gate::And => writeln!(output, "{} 1", cube(None)),
        _ => (0..operands.len()).try_for_each(|flipped| writeln!(output, "{} 1", cube(Some(flipped)))),
    }
}
