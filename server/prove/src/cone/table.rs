//! A value for each wire, at a cost that follows the wires that are used and not the whole circuit.

use causeway_circuit::Wire;
use rustc_hash::FxHashMap;

const PAGE_SIZE: usize = 128;

/// Wires that are used together have near numbers, so they are kept in pages. A hash table of single wires would miss the
/// processor's cache at each step through a large cone.
#[derive(Default)]
pub struct WireTable<T> {
    pages: FxHashMap<u32, Box<[T; PAGE_SIZE]>>,
}

impl<T: Copy + Default> WireTable<T> {
    pub fn get(&self, wire: Wire) -> T {
        self.pages.get(&(wire.0 / PAGE_SIZE as u32)).map_or_else(T::default, |page| page[wire.index() % PAGE_SIZE])
    }

    pub fn entry(&mut self, wire: Wire) -> &mut T {
        let page = self.pages.entry(wire.0 / PAGE_SIZE as u32).or_insert_with(|| Box::new([T::default(); PAGE_SIZE]));
        &mut page[wire.index() % PAGE_SIZE]
    }

    pub fn replace(&mut self, wire: Wire, value: T) -> T {
        std::mem::replace(self.entry(wire), value)
    }
}
