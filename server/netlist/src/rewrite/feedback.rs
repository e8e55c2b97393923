//! Chooses few nets at which to cut a loop: Levy and Low's contractions, and the busiest net when none applies.

use std::collections::{BTreeMap, BTreeSet};

use rustc_hash::FxHashSet;

use super::Loop;
use super::flat::Flat;

#[derive(Default)]
struct Node {
    reads: BTreeSet<usize>,
    readers: BTreeSet<usize>,
}

struct Graph {
    nodes: BTreeMap<usize, Node>,
    /// The nodes whose edges have changed.
    pending: Vec<usize>,
}

/// `nets` is in increasing order.
pub(super) fn cut(flat: &Flat, nets: &[usize]) -> Loop {
    let is_member = |net: usize| nets.binary_search(&net).is_ok();
    let mut graph = Graph { nodes: BTreeMap::new(), pending: nets.iter().rev().copied().collect() };
    for &net in nets {
        flat.reads(net).into_iter().filter(|&(read, _)| is_member(read)).for_each(|(read, _)| graph.join(read, net));
    }
    // A cut inside an instance would change every other instance of its model.
    nets.iter().filter(|&&net| flat.nets[net].frame != 0).for_each(|&net| graph.remove(net, true));
    let mut feedback = Vec::new();
    while let Some(net) = graph.contract().or_else(|| graph.busiest()) {
        graph.remove(net, false);
        feedback.push(net);
    }
    let cuts: FxHashSet<usize> = feedback.iter().copied().collect();
    let roots = feedback.iter().chain(nets).copied();
    let order = flat.in_order(roots, |read| is_member(read) && !cuts.contains(&read));
    Loop { nets: order, passes: feedback.len(), feedback }
}

impl Graph {
    fn join(&mut self, read: usize, reader: usize) {
        self.nodes.entry(read).or_default().readers.insert(reader);
        self.nodes.entry(reader).or_default().reads.insert(read);
    }

    fn remove(&mut self, net: usize, keeps_paths: bool) {
        let Some(Node { reads, readers }) = self.nodes.remove(&net) else { return };
        for &other in reads.iter().chain(&readers) {
            if let Some(node) = self.nodes.get_mut(&other) {
                node.reads.remove(&net);
                node.readers.remove(&net);
                self.pending.push(other);
            }
        }
        for &read in reads.iter().filter(|_| keeps_paths) {
            readers.iter().for_each(|&reader| self.join(read, reader));
        }
    }

    /// Drops the nodes for which a neighbour can stand, until it finds one that reads itself.
    fn contract(&mut self) -> Option<usize> {
        while let Some(net) = self.pending.pop() {
            match self.nodes.get(&net) {
                Some(node) if node.reads.contains(&net) => return Some(net),
                Some(node) if node.reads.len().min(node.readers.len()) <= 1 => self.remove(net, true),
                _ => {}
            }
        }
        None
    }

    fn busiest(&self) -> Option<usize> {
        self.nodes.iter().max_by_key(|(_, node)| node.reads.len() * node.readers.len()).map(|(&net, _)| net)
    }
}
