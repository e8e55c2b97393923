//! The logic that computes a loop's signals ahead of it (after Lukoschus), from what does not depend on the loop.
//!
//! The loop is cut at some tests, which first find their signals absent, and then find what the pass before computed.
//! A constructive loop settles from ⊥ in as many passes as it has cuts, and so it does from any other start.

use causeway_circuit::{Circuit, Design, Gate, Lit, Simulator, Value, Wire};
use rand::rngs::SmallRng;
use rand::{Rng, SeedableRng};
use rustc_hash::FxHashMap;

use super::Declined;

/// How much of what random runs suggest is taken on trust. The proof may refuse the bolder ones.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Effort {
    Simplest,
    /// Only registers that seem to agree are merged.
    Plain,
    Literal,
}

const MOST_WIRES: usize = 500_000;
const SAMPLE_RUNS: usize = 16;

/// One bit for each of 64 instants, in each of some random runs.
type Signature = [u64; SAMPLE_RUNS];

/// What an input of the logic stands for.
#[derive(Clone)]
pub(super) enum Atom {
    Signal(String),
    /// 1 in all instants but the first.
    Started,
    /// The value of a register of the design.
    Stored(Wire),
}

pub(super) struct Logic<'a> {
    pub circuit: Circuit,
    pub atoms: FxHashMap<Wire, Atom>,
    started: Lit,
    design: &'a Design,
    /// The wires of the signals that the new thread can name, each with its name and whether it is a fresh incarnation.
    visible: &'a FxHashMap<Wire, (String, Option<bool>)>,
    /// For each cut test, its signal.
    cuts: &'a FxHashMap<Wire, Wire>,
    is_behind: Vec<bool>,
    effort: Effort,
    samples: Vec<Signature>,
    signatures: FxHashMap<Wire, Signature>,
    by_signature: FxHashMap<Signature, Lit>,
    named: FxHashMap<String, Lit>,
    built: FxHashMap<(Wire, Option<usize>), Lit>,
}

impl<'a> Logic<'a> {
    pub fn new(
        design: &'a Design,
        visible: &'a FxHashMap<Wire, (String, Option<bool>)>,
        cuts: &'a FxHashMap<Wire, Wire>,
        is_behind: Vec<bool>,
        effort: Effort,
    ) -> Logic<'a> {
        let nothing = [0; SAMPLE_RUNS];
        let mut logic = Logic {
            started: Lit::TRUE,
            circuit: Circuit::default(),
            atoms: FxHashMap::default(),
            design,
            visible,
            cuts,
            is_behind,
            effort,
            samples: sample(&design.circuit),
            signatures: FxHashMap::from_iter([(Wire(0), nothing)]),
            by_signature: FxHashMap::from_iter([(nothing, Lit::FALSE), (nothing.map(|bits| !bits), Lit::TRUE)]),
            named: FxHashMap::default(),
            built: FxHashMap::default(),
        };
        let first = design.circuit.registers().first().map_or(nothing, |start| logic.samples[start.wire.index()]);
        logic.started = logic.atom(Atom::Started, first.map(|bits| !bits), false);
        logic
    }

    /// Whether a literal of the logic agrees with a wire of the design in all the random runs.
    pub fn seems_like(&self, lit: Lit, wire: Wire) -> bool {
        self.signature(lit) == self.samples[wire.index()]
    }

    /// A literal of the design after some passes. With `None` it is the final value, for which any signal may be read.
    pub fn value(&mut self, lit: Lit, passes: Option<usize>) -> Result<Lit, Declined> {
        let wire = lit.wire();
        let passes = passes.map(|passes| if self.is_behind[wire.index()] { passes } else { 0 });
        if !self.built.contains_key(&(wire, passes)) {
            let value = self.build(wire, passes)?;
            self.built.insert((wire, passes), value);
        }
        Ok(self.built[&(wire, passes)].negate_if(lit.is_negated()))
    }

    /// From now on the final value of a cut test's signal is `value`.
    pub fn settle(&mut self, signal: Wire, value: Lit) {
        self.built.insert((signal, None), value);
    }

    pub fn any(&mut self, operands: Vec<Lit>) -> Lit {
        !self.all(operands.into_iter().map(|operand| !operand).collect())
    }

    fn build(&mut self, wire: Wire, passes: Option<usize>) -> Result<Lit, Declined> {
        let original = &self.design.circuit;
        if self.built.len() > MOST_WIRES {
            return Err("the logic that would replace the loop is too large".to_owned());
        }
        if let Some((name, is_fresh)) =
            self.visible.get(&wire).filter(|_| passes.is_none() || !self.is_behind[wire.index()])
        {
            let signal = self.signal(name);
            let is_current = is_fresh.map_or(Lit::TRUE, |is_fresh| self.started.negate_if(is_fresh));
            return Ok(self.all(vec![signal, is_current]));
        }
        match (original.gate(wire), self.cuts.get(&wire), passes) {
            (_, Some(_), Some(0)) => Ok(Lit::FALSE),
            (_, Some(signal), Some(passes)) => self.value(signal.lit(), Some(passes - 1)),
            // The first register of a program is 1 in its first instant alone.
            (Gate::Register(0), ..) => Ok(!self.started),
            (Gate::Register(_), ..) => {
                Ok(self.atom(Atom::Stored(wire), self.samples[wire.index()], self.effort != Effort::Literal))
            }
            (Gate::And, ..) => {
                let operands = original
                    .operands(wire)
                    .iter()
                    .map(|&operand| self.value(operand, passes))
                    .collect::<Result<_, _>>()?;
                Ok(self.all(operands))
            }
            _ if wire == Wire(0) => Ok(Lit::FALSE),
            _ => Err("the loop depends on a count, on a test of data, or on an input whose name is hidden".to_owned()),
        }
    }

    fn signal(&mut self, name: &str) -> Lit {
        if !self.named.contains_key(name) {
            let incarnations =
                self.visible.iter().filter(|(_, (other, _))| other == name).map(|(wire, _)| self.samples[wire.index()]);
            let signature =
                incarnations.fold([0; SAMPLE_RUNS], |any, one| std::array::from_fn(|run| any[run] | one[run]));
            let atom = self.atom(Atom::Signal(name.to_owned()), signature, self.effort == Effort::Simplest);
            self.named.insert(name.to_owned(), atom);
        }
        self.named[name]
    }

    fn atom(&mut self, atom: Atom, signature: Signature, may_merge: bool) -> Lit {
        self.by_signature.get(&signature).copied().filter(|_| may_merge).unwrap_or_else(|| {
            let wire = self.circuit.add_input();
            self.atoms.insert(wire, atom);
            self.note(wire.lit(), signature)
        })
    }

    /// What no random run tells from something simpler is replaced by that, for the proof to confirm.
    fn all(&mut self, mut operands: Vec<Lit>) -> Lit {
        let conjunction = |this: &Self, operands: &[Lit]| {
            let signatures = operands.iter().map(|&operand| this.signature(operand));
            signatures.fold([!0; SAMPLE_RUNS], |all, one| std::array::from_fn(|run| all[run] & one[run]))
        };
        let signature = conjunction(self, &operands);
        if self.effort == Effort::Simplest {
            if let Some(&same) = self.by_signature.get(&signature) {
                return same;
            }
            for position in (0..operands.len()).rev() {
                let dropped = operands.remove(position);
                operands.extend((conjunction(self, &operands) != signature).then_some(dropped));
            }
        }
        // This logic has no cycle, so the excluded middle holds.
        let is_void = operands.iter().any(|&operand| operands.contains(&!operand));
        let gate = if is_void { Lit::FALSE } else { self.circuit.all(operands) };
        self.note(gate, signature)
    }

    fn note(&mut self, lit: Lit, signature: Signature) -> Lit {
        let inverse = signature.map(|bits| !bits);
        self.signatures.insert(lit.wire(), if lit.is_negated() { inverse } else { signature });
        self.by_signature.entry(signature).or_insert(lit);
        self.by_signature.entry(inverse).or_insert(!lit);
        lit
    }

    fn signature(&self, lit: Lit) -> Signature {
        self.signatures[&lit.wire()].map(|bits| if lit.is_negated() { !bits } else { bits })
    }
}

/// The signature of each wire. Where inputs break an assumption, the instant has none instead.
fn sample(circuit: &Circuit) -> Vec<Signature> {
    let (mut random, fresh) = (SmallRng::seed_from_u64(0), Simulator::new(circuit));
    let mut signatures = vec![[0; SAMPLE_RUNS]; circuit.wire_count()];
    // A design with many registers may take as many instants to show what it can do.
    let (mut simulator, joined) = (fresh.clone(), circuit.registers().len().div_ceil(u64::BITS as usize).max(1));
    for run in 0..SAMPLE_RUNS {
        if run.is_multiple_of(joined) {
            simulator = fresh.clone();
        }
        for instant in 0..u64::BITS {
            simulator.react(
                &circuit.inputs().iter().map(|_| random.random_range(0..=SAMPLE_RUNS) <= run).collect::<Vec<bool>>(),
            );
            if circuit.assumptions().iter().any(|&assumption| simulator.value(assumption) == Value::Zero) {
                simulator.react(&vec![false; circuit.inputs().len()]);
            }
            signatures
                .iter_mut()
                .zip(simulator.values())
                .for_each(|(bits, &value)| bits[run] |= u64::from(value == Value::One) << instant);
            simulator.clock();
        }
    }
    signatures
}
