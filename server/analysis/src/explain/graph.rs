//! Chooses the nodes and the edges of a loop's picture.

use causeway_circuit::{Cycle, Design, Role, SignalId, Site, Value, Wire};
use rustc_hash::{FxHashMap, FxHashSet};

use super::facts::signal_wires;
use crate::findings::JudgedDesign;

const MOST_SITES: usize = 36;
const MOST_INPUTS: usize = 20;

/// The nodes are the sites, and then the inputs.
pub(super) struct Graph<'a> {
    pub sites: Vec<&'a Site>,
    pub inputs: Vec<SignalId>,
    pub edges: Vec<(usize, usize)>,
    /// The wires of each site's node.
    copies: Vec<(usize, Wire)>,
    pub is_cut: bool,
}

impl<'a> Graph<'a> {
    /// A small cycle is drawn whole, and of a large one only `sites`, which are one way round it.
    pub fn of(judged: &JudgedDesign<'a>, cycle: &Cycle, mut sites: Vec<&'a Site>) -> Graph<'a> {
        let place = |site: &Site| {
            (
                site.span,
                site.instance,
                site.role == Role::EmitValue,
                site.signal.0 * u32::from(site.role == Role::Drive),
            )
        };
        let count = judged.sites_on(cycle).map(place).collect::<FxHashSet<_>>().len();
        sites[1..].reverse();
        sites.extend(judged.sites_on(cycle).filter(|_| count <= MOST_SITES / 2));
        // The copies of a place, one for each way of getting there, are one node.
        let mut seen = FxHashSet::default();
        sites.retain(|site| seen.insert(place(site)));
        sites.truncate(MOST_SITES);
        let nodes: FxHashMap<_, usize> = sites.iter().enumerate().map(|(node, site)| (place(site), node)).collect();
        let node_of =
            |wire: Wire| nodes.get(&place(judged.sites.get(&wire)?)).copied().filter(|_| cycle.contains(wire));
        let mut named = signal_wires(judged.design);
        named.retain(|&wire, _| !cycle.contains(wire));
        let is_named =
            |wire: Wire| named.contains_key(&wire) || cycle.contains(wire) && judged.sites.contains_key(&wire);

        let mut graph =
            Graph { is_cut: sites.len() < count, sites, inputs: Vec::new(), edges: Vec::new(), copies: Vec::new() };
        for (wire, reader) in cycle.wires.iter().filter_map(|&wire| Some((wire, node_of(wire)?))) {
            graph.copies.push((reader, wire));
            for operand in judged.circuit.operands(wire).iter().map(|operand| operand.wire()) {
                for source in if is_named(operand) { vec![operand] } else { judged.frontier(&[operand], is_named) } {
                    let input = named.get(&source).and_then(|&signal| graph.input_node(signal));
                    graph.edges.extend(node_of(source).or(input).map(|node| (node, reader)));
                }
            }
        }
        graph.edges.sort_unstable();
        graph.edges.dedup();
        graph
    }

    /// ⊥ if any copy is, or else 1 if any is.
    pub fn value(&self, design: &Design, node: usize, values: &[Value]) -> Value {
        let input = node.checked_sub(self.sites.len()).map(|input| design.signal(self.inputs[input]).wire);
        let wires = self.copies.iter().filter(|(other, _)| *other == node).map(|(_, wire)| *wire).chain(input);
        wires.map(|wire| values[wire.index()]).max_by_key(|value| *value as u8).unwrap_or(Value::Zero)
    }

    fn input_node(&mut self, signal: SignalId) -> Option<usize> {
        if !self.inputs.contains(&signal) && self.inputs.len() < MOST_INPUTS {
            self.inputs.push(signal);
        }
        let position = self.inputs.iter().position(|&input| input == signal);
        self.is_cut |= position.is_none();
        Some(self.sites.len() + position?)
    }
}
