//! Finds an earlier gate with the same operands.
//!
//! A gate is filed under its highest operand, which is usually recent and has few readers, so the search stays in the
//! processor's cache. Only the further readers of a popular wire go into a hash table.

use std::hash::BuildHasher;

use rustc_hash::{FxBuildHasher, FxHashMap};

use crate::{Gate, Lit, Wire};

const LONGEST_LIST: usize = 6;
/// The constant is never filed, so it can end a list.
const END: Wire = Wire(0);

#[derive(Clone, Debug, Default)]
pub(super) struct Sharing {
    /// For each wire.
    links: Vec<Link>,
    overflow: FxHashMap<u64, Wire>,
}

#[derive(Clone, Copy, Debug)]
struct Link {
    /// Of the gates that are filed under this wire.
    newest: Wire,
    /// In the list that this wire is in.
    next: Wire,
}

impl Sharing {
    pub fn reserve(&mut self, wires: usize) {
        self.links.reserve(wires);
    }

    /// A gate that `is_same` accepts. If there is none, `new` is noted as having these operands, which are sorted.
    pub fn find_or_note(
        &mut self,
        gate: Gate,
        operands: &[Lit],
        new: Wire,
        is_same: impl Fn(Wire) -> bool,
    ) -> Option<Wire> {
        if self.links.len() <= new.index() {
            self.links.resize(new.index() + 64, Link { newest: END, next: END });
        }
        let highest = operands.last()?.wire().index();
        let mut candidate = self.links.get(highest)?.newest;
        for _ in 0..LONGEST_LIST {
            if candidate == END {
                self.links[new.index()].next = std::mem::replace(&mut self.links[highest].newest, new);
                return None;
            }
            if is_same(candidate) {
                return Some(candidate);
            }
            candidate = self.links[candidate.index()].next;
        }
        let known = self.overflow.entry(FxBuildHasher.hash_one((gate, operands))).or_insert(new);
        if *known != new && is_same(*known) {
            return Some(*known);
        }
        *known = new;
        None
    }
}
