//! The circuit that every language becomes: gates that may form cycles, registers, and their ternary meaning.

mod circuit;
mod cycles;
mod simulate;
mod wire;

pub use circuit::{Circuit, Gate, Register, StateShape};
pub use cycles::{Cycle, cycles, cycles_among};
pub use simulate::{Fanout, Simulator};
pub use wire::{Lit, Value, Wire};
