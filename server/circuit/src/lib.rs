//! The circuit that every language becomes: gates that may form cycles, registers, and their ternary meaning.

mod circuit;
mod cycles;
mod derived;
mod design;
mod machine;
mod simulate;
#[cfg(test)]
mod tests;
mod waive;
mod wire;

pub use circuit::{Circuit, Gate, Register, StateShape};
pub use cycles::{Cycle, cycles, cycles_among};
pub use design::{
    Assumption, Check, CheckKind, Choice, Design, Instance, InstanceId, Port, Role, Signal, SignalId, SignalKind, Site,
    TestKind, Waiver,
};
pub use machine::{Answer, Data, Event, Follow, Machine, Stop};
pub use simulate::{Fanout, Simulator};
pub use wire::{Lit, Value, Wire};
