//! Turns the front end's [`StateShape`] into hints on a cone's registers, with a number of gates linear in the cone.

use std::collections::BTreeMap;

use causeway_circuit::{Circuit, Lit, StateShape};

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
    /// Whether each part is active, for the lasting parts that lie wholly in the cone.
    lasting: Vec<Lit>,
    others: Vec<Lit>,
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

    /// Builds the hints in `cone`, whose registers are at `positions` in the whole circuit.
    pub fn hints(&self, cone: &mut Circuit, positions: &[usize]) -> Vec<Lit> {
        let mut pending = BTreeMap::new();
        for (register, &position) in cone.registers().iter().zip(positions) {
            let parts = Parts { lasting: Vec::new(), others: vec![register.wire.lit()], register_count: 1 };
            pending.extend(self.leaves[position].map(|leaf| (leaf, parts)));
        }
        let mut hints = Vec::new();
        while let Some((index, Parts { lasting, others, register_count })) = pending.pop_last() {
            let node = &self.nodes[index];
            if node.is_exclusive {
                hints.push(!cone.at_least_two(&others));
            }
            let mut active = cone.any(others);
            if let Some(&first) = lasting.first() {
                // Each lasting part implies the next, all the way round, so the first stands for them all.
                hints.push(cone.or(!active, first));
                let pairs = lasting.iter().zip(lasting.iter().cycle().skip(1)).filter(|(part, next)| part != next);
                hints.extend(pairs.map(|(&part, &next)| cone.or(!part, next)));
                active = first;
            }
            if let Some(parent) = node.parent {
                let siblings: &mut Parts = pending.entry(parent).or_default();
                siblings.register_count += register_count;
                let is_whole = register_count == node.register_count || !lasting.is_empty();
                if node.is_lasting && is_whole { &mut siblings.lasting } else { &mut siblings.others }.push(active);
            }
        }
        hints.retain(|hint| !hint.is_constant());
        hints
    }
}
