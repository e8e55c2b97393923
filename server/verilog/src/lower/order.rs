//! Puts a cell after those that compute its nameless operands, so that constants such as indices are known in time.

use rustc_hash::FxHashMap;

use super::Frame;
use crate::json::{Bit, Cell, Direction};

pub(super) fn cells_in_order<'a>(frame: &Frame<'a>) -> Vec<(&'a str, &'a Cell)> {
    let cells: Vec<(&str, &Cell)> = frame.body.cells.iter().map(|(name, cell)| (name.as_str(), cell)).collect();
    let mut producers: FxHashMap<Bit, usize> = FxHashMap::default();
    for (position, (_, cell)) in cells.iter().enumerate() {
        let nameless = cell.bits_of(Direction::Output).filter(|bit| !frame.nets.contains_key(bit));
        producers.extend(nameless.map(|bit| (bit, position)));
    }
    let (mut order, mut is_seen) = (Vec::new(), vec![false; cells.len()]);
    let mut pending: Vec<(usize, bool)> = (0..cells.len()).rev().map(|position| (position, false)).collect();
    while let Some((position, is_ready)) = pending.pop() {
        if is_ready {
            order.push(cells[position]);
        } else if !std::mem::replace(&mut is_seen[position], true) {
            pending.push((position, true));
            let operands = cells[position].1.bits_of(Direction::Input);
            pending.extend(operands.filter_map(|bit| Some((*producers.get(&bit)?, false))));
        }
    }
    order
}
