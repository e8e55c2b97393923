//! Single states, as rows of bits.

use causeway_circuit::Circuit;
use smallvec::SmallVec;

use crate::budget::{Attempt, Budget};
use crate::state_set::StateSet;

/// Every combination of this many inputs, or of registers that may start at either value, can be tried.
pub const MOST_FREE_BITS: usize = 12;

#[derive(Clone, PartialEq, Eq, Hash)]
pub struct State(SmallVec<[u64; 2]>);

impl State {
    pub fn new(values: impl ExactSizeIterator<Item = bool>) -> State {
        let mut words = SmallVec::from_elem(0, values.len().div_ceil(64));
        values.enumerate().for_each(|(register, value)| words[register / 64] |= u64::from(value) << (register % 64));
        State(words)
    }

    /// None if there are too many, or no registers.
    pub fn all_initial(circuit: &Circuit) -> Vec<State> {
        let registers = circuit.registers();
        let free_count = registers.iter().filter(|register| register.initial.is_none()).count();
        let count = if registers.is_empty() || free_count > MOST_FREE_BITS { 0 } else { 1u32 << free_count };
        let state = |number: u32| {
            let mut free = (0..).map(|bit| number >> bit & 1 == 1);
            State::new(registers.iter().map(|register| register.initial.unwrap_or_else(|| free.next() == Some(true))))
        };
        (0..count).map(state).collect()
    }

    pub fn value(&self, register: usize) -> bool {
        self.0[register / 64] >> (register % 64) & 1 == 1
    }

    pub fn values(&self, circuit: &Circuit) -> Vec<bool> {
        (0..circuit.registers().len()).map(|register| self.value(register)).collect()
    }
}

pub fn set_of(states: &[State], circuit: &Circuit, budget: &Budget) -> Attempt<StateSet> {
    StateSet::of(states.len(), circuit.registers().len(), |state, register| states[state].value(register), budget)
}
