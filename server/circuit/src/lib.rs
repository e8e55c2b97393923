//! The circuit that every language becomes: gates that may form cycles, registers, and their ternary meaning.

mod circuit;
mod claims;
mod constants;
mod cycles;
mod derived;
mod design;
mod export;
mod fanout;
mod machine;
mod miter;
mod net_machine;
mod order;
mod origins;
mod protocol;
mod rails;
mod reach;
mod reset;
mod simulate;
#[cfg(test)]
mod tests;
mod wire;
mod wording;

pub use circuit::{Circuit, Gate, Register, StateShape};
pub use claims::{Assumption, Check, CheckKind, Waiver};
pub use cycles::{Cycle, cycles, cycles_among, short_unordered_ranges};
pub use design::{Claims, Control, Design, Nets, Observe, Patching};
pub use export::{
    AigerForm, Picture, PictureNode, PicturePlace, Waveform, write_aiger, write_blif, write_dot, write_svg,
};
pub use fanout::Fanout;
pub use machine::{Answer, Data, Event, Follow, Machine, Quantity, Stop};
pub use miter::Miter;
pub use net_machine::NetData;
pub use order::{Emissions, LoopId, Region, RegionId, RegionKind, Standing};
pub use origins::{
    Choice, Instance, InstanceId, Memory, Pin, Port, Role, Signal, SignalId, SignalKind, Site, TestKind, UnknownKind,
    UnknownOutput, Vector,
};
pub use protocol::{Protocol, Race, Turn};
pub use rails::TwoRail;
pub use reach::Lookback;
pub use reset::{AppliedReset, Reset, reset_level_by_name};
pub use simulate::{COUNTING, Simulator};
pub use wire::{Lit, Value, Wire};
pub use wording::{CircuitWording, Curable, Dialect, Wording};
