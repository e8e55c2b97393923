//! Finds the wires of an earlier cone again in a later one.
//!
//! The images are guesses, and a wrong one does no harm: a wire counts as having a twin only after a check that its image
//! does to the images of its operands what the wire did to them. An image is always read by a register or reads only
//! registers, so it has settled in any step that counts, as a lemma needs.

use std::collections::VecDeque;

use causeway_circuit::{Circuit, Gate, Lit, Wire};
use rustc_hash::FxHashMap;
use smallvec::SmallVec;

use crate::cone::Cone;

type Operands = SmallVec<[Lit; 8]>;

pub struct Matching {
    /// For each earlier wire.
    images: Vec<Option<Lit>>,
    has_twin: Vec<bool>,
}

impl Matching {
    /// `positions` are those that the earlier registers have in the later whole circuit, if they are still there.
    pub fn new(earlier: &Circuit, positions: impl Iterator<Item = Option<usize>>, cone: &Cone) -> Matching {
        let later = &cone.circuit;
        let mut matching = Matching { images: vec![None; earlier.wire_count()], has_twin: Vec::new() };
        matching.images[0] = Some(Lit::FALSE);
        let at_position: FxHashMap<_, _> = cone.origins.registers.iter().zip(later.registers()).collect();
        let mut next_values = VecDeque::new();
        for (register, position) in earlier.registers().iter().zip(positions) {
            if let Some(image) = position.and_then(|position| at_position.get(&position)) {
                matching.images[register.wire.index()] = Some(image.wire.lit());
                next_values.push_back((register.next, image.next));
            }
        }
        matching.guess_forwards(earlier, later);
        matching.guess_backwards(earlier, later, next_values);
        matching.has_twin = earlier.wires().map(|wire| matching.check(earlier, later, wire) == Some(true)).collect();
        matching
    }

    pub fn image(&self, lit: Lit) -> Option<Lit> {
        Some(self.images[lit.wire().index()]?.negate_if(lit.is_negated()))
    }

    /// The image of a gate or a register, if it does the same.
    pub fn twin(&self, wire: Wire) -> Option<Wire> {
        self.images[wire.index()].filter(|_| self.has_twin[wire.index()]).map(Lit::wire)
    }

    /// The ANDs that read nothing but registers, as hints do, are found by building them again.
    fn guess_forwards(&mut self, earlier: &Circuit, later: &Circuit) {
        let mut rebuilt = later.clone();
        for wire in earlier.wires().filter(|&wire| earlier.gate(wire) == Gate::And) {
            let image = self.images_of(earlier.operands(wire)).map(|operands| rebuilt.all(operands));
            self.images[wire.index()] = image.filter(|image| image.wire().index() < later.wire_count());
        }
    }

    /// Goes back from all registers at once, so that a wire gets its image by way of the nearest.
    fn guess_backwards(&mut self, earlier: &Circuit, later: &Circuit, mut pairs: VecDeque<(Lit, Lit)>) {
        while let Some((lit, image)) = pairs.pop_front() {
            let slot @ None = &mut self.images[lit.wire().index()] else { continue };
            *slot = Some(image.negate_if(lit.is_negated()));
            let (operands, candidates) = (earlier.operands(lit.wire()), later.operands(image.wire()));
            if operands.len() == candidates.len() {
                let mut taken: Operands = operands.iter().filter_map(|&operand| self.image(operand)).collect();
                taken.sort_unstable();
                let open = operands.iter().filter(|&&operand| self.image(operand).is_none());
                let free = candidates.iter().filter(|candidate| taken.binary_search(candidate).is_err());
                pairs.extend(open.copied().zip(free.copied()));
            }
        }
    }

    fn check(&self, earlier: &Circuit, later: &Circuit, wire: Wire) -> Option<bool> {
        let image = self.images[wire.index()].filter(|image| !image.is_negated())?.wire();
        Some(match (earlier.gate(wire), later.gate(image)) {
            (Gate::Register(old), Gate::Register(new)) => {
                self.image(earlier.registers()[old as usize].next)? == later.registers()[new as usize].next
            }
            (Gate::And, Gate::And) | (Gate::Xor, Gate::Xor) => {
                let mut operands = self.images_of(earlier.operands(wire))?;
                operands.sort_unstable();
                operands[..] == *later.operands(image)
            }
            _ => false,
        })
    }

    fn images_of(&self, operands: &[Lit]) -> Option<Operands> {
        operands.iter().map(|&operand| self.image(operand)).collect()
    }
}
