//! Turns the front end's [`StateShape`] into hints on a cone's registers, with a number of gates linear in the cone.

use std::collections::BTreeMap;

use causeway_circuit::{Circuit, Lit, StateShape};
use smallvec::{SmallVec, smallvec};

use super::register_position;

/// The shape with its nodes numbered so that a parent comes before its parts.
pub struct ShapeTree {
    nodes: Vec<Node>,
    /// For each register of the whole circuit, its node.
    leaves: Vec<Option<usize>>,
}

struct Node {
    parent: Option<usize>,
    is_exclusive: bool,
    is_lasting: bool,
    register_count: usize,
}

/// What a cone holds of a node's parts.
#[derive(Default)]
struct Parts {
    /// For each lasting part whose activity the cone can tell: its number of registers, and whether it is active.
    lasting: SmallVec<[(usize, Lit); 2]>,
    /// For each other part, whether a register of it in the cone is 1.
    others: SmallVec<[Lit; 4]>,
    register_count: usize,
}

impl ShapeTree {
    pub fn new(circuit: &Circuit) -> ShapeTree {
        let mut tree = ShapeTree { nodes: Vec::new(), leaves: vec![None; circuit.registers().len()] };
        let mut pending = Vec::from_iter(circuit.state_shape().map(|root| (root, None, false)));
        while let Some((shape, parent, is_lasting)) = pending.pop() {
            let this = Some(tree.nodes.len());
            let mut node = Node { parent, is_exclusive: false, is_lasting, register_count: 0 };
            match shape {
                StateShape::Register(wire) => {
                    node.register_count = 1;
                    if let Some(position) = register_position(circuit, *wire) {
                        tree.leaves[position] = this;
                    }
                }
                StateShape::Exclusive(parts) => {
                    node.is_exclusive = true;
                    pending.extend(parts.iter().map(|part| (part, this, false)));
                }
                StateShape::Concurrent { lasting, ending } => {
                    pending.extend(lasting.iter().map(|part| (part, this, true)));
                    pending.extend(ending.iter().map(|part| (part, this, false)));
                }
            }
            tree.nodes.push(node);
        }
        for index in (0..tree.nodes.len()).rev() {
            if let Node { parent: Some(parent), register_count, .. } = tree.nodes[index] {
                tree.nodes[parent].register_count += register_count;
            }
        }
        tree
    }

    /// Builds the hints in `cone`, given the position in the whole circuit and the value of each register that it reads.
    pub fn hints(&self, cone: &mut Circuit, registers: &[(usize, Lit)]) -> Vec<Lit> {
        let mut pending = BTreeMap::new();
        for &(position, value) in registers {
            let parts = Parts { lasting: SmallVec::new(), others: smallvec![value], register_count: 1 };
            pending.extend(self.leaves[position].map(|leaf| (leaf, parts)));
        }
        let mut hints = Vec::new();
        while let Some((index, Parts { lasting, others, register_count })) = pending.pop_last() {
            let node = &self.nodes[index];
            if node.is_exclusive {
                hints.push(!cone.at_least_two(&others));
            }
            // The smallest lasting part stands for the whole node, which keeps each hint small.
            let smallest = lasting.iter().min_by_key(|(register_count, _)| register_count).map(|&(_, part)| part);
            let active = smallest.unwrap_or_else(|| cone.any(others.iter().copied()));
            if smallest.is_some() {
                hints.extend(others.iter().map(|&part| cone.or(!part, active)));
                for &(_, part) in lasting.iter().filter(|&&(_, part)| part != active) {
                    hints.extend([cone.or(!part, active), cone.or(!active, part)]);
                }
            }
            if let Some(parent) = node.parent {
                let siblings: &mut Parts = pending.entry(parent).or_default();
                siblings.register_count += register_count;
                let is_whole = register_count == node.register_count || !lasting.is_empty();
                if node.is_lasting && is_whole {
                    siblings.lasting.push((register_count, active));
                } else {
                    siblings.others.push(active);
                }
            }
        }
        hints.retain(|hint| !hint.is_constant());
        hints
    }
}
