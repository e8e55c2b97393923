//! Trees of multiplexers that pick bits by a number. A selected bit reads only those that the number can reach.

use causeway_circuit::{Circuit, Lit};
use rustc_hash::FxHashMap;

use super::arithmetic::choose;

/// Past this, a bit of an amount moves everything out of any vector.
const HIGHEST_WEIGHT: usize = 80;

/// One wire for each value of the number, which is 1 at that value.
pub(super) fn decode(circuit: &mut Circuit, number: &[Lit]) -> Vec<Lit> {
    number.iter().fold(vec![Lit::TRUE], |lower, &bit| {
        [!bit, bit]
            .into_iter()
            .flat_map(|on| lower.iter().map(move |&rest| (on, rest)))
            .map(|(on, rest)| circuit.and(on, rest))
            .collect()
    })
}

/// `words` has one for each value of the number.
pub(super) fn select_word(circuit: &mut Circuit, words: &[Lit], number: &[Lit]) -> Vec<Lit> {
    number.iter().rev().fold(words.to_vec(), |words, &bit| {
        let (low, high) = words.split_at(words.len() / 2);
        low.iter().zip(high).map(|(&low, &high)| choose(circuit, bit, high, low)).collect()
    })
}

/// `width` bits, from the position `amount` on. `outside` gives, for each of them, what it is beyond either end.
pub(super) fn select(
    circuit: &mut Circuit,
    bits: &[Lit],
    amount: &[Lit],
    is_signed: bool,
    width: usize,
    outside: &mut dyn FnMut(&mut Circuit) -> Lit,
) -> Vec<Lit> {
    let weight = |position: usize| match is_signed && position + 1 == amount.len() {
        true => -(1_i128 << position.min(HIGHEST_WEIGHT)),
        false => 1_i128 << position.min(HIGHEST_WEIGHT),
    };
    let known: i128 = (0..amount.len()).filter(|&position| amount[position] == Lit::TRUE).map(weight).sum();
    // A sign that is extended is one choice, with the sum of its weights.
    let mut stages: Vec<(Lit, i128)> = Vec::new();
    for (position, &bit) in amount.iter().enumerate().filter(|(_, bit)| bit.wire() != Lit::FALSE.wire()) {
        match stages.last_mut().filter(|(last, _)| *last == bit) {
            Some((_, sum)) => *sum += weight(position),
            None => stages.push((bit, weight(position))),
        }
    }
    let mut tree = Tree { circuit, bits, stages, known: FxHashMap::default() };
    let mut bit = |position: usize| {
        let (value, is_outside) = tree.node(tree.stages.len(), known + position as i128);
        let fill = if is_outside == Lit::FALSE { Lit::FALSE } else { outside(tree.circuit) };
        let filled = tree.circuit.and(is_outside, fill);
        tree.circuit.or(value, filled)
    };
    (0..width).map(&mut bit).collect()
}

struct Tree<'a> {
    circuit: &'a mut Circuit,
    bits: &'a [Lit],
    stages: Vec<(Lit, i128)>,
    known: FxHashMap<(usize, i128), (Lit, Lit)>,
}

impl Tree<'_> {
    /// With the first so many stages still to choose: the bit, or 0 outside; and whether it is outside.
    fn node(&mut self, stages: usize, position: i128) -> (Lit, Lit) {
        let weights = || self.stages[..stages].iter().map(|&(_, weight)| weight);
        let (least, most): (i128, i128) =
            (weights().filter(|&weight| weight < 0).sum(), weights().filter(|&weight| weight > 0).sum());
        if position + most < 0 || position + least >= self.bits.len() as i128 {
            return (Lit::FALSE, Lit::TRUE);
        }
        let Some(&(select, weight)) = self.stages[..stages].last() else {
            return (self.bits[position as usize], Lit::FALSE);
        };
        if let Some(&known) = self.known.get(&(stages, position)) {
            return known;
        }
        let (moved, kept) = (self.node(stages - 1, position + weight), self.node(stages - 1, position));
        let node = (choose(self.circuit, select, moved.0, kept.0), choose(self.circuit, select, moved.1, kept.1));
        self.known.insert((stages, position), node);
        node
    }
}
